#include "models/edp/manchester.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/quantity.h"

namespace panelsim {
namespace {

constexpr int fewest_precharge_zeros = 10;
constexpr int most_precharge_zeros = 16;
/// Both the end of sync and the stop are four half-bits high, then four low.
constexpr int mark_level_halves = 4;
/// In half-bits: more than a sample at 4 MS/s, and less than a mark of the wrong length.
constexpr double mark_tolerance = 0.75;
/// A level of so many half-bits is no part of a bit.
constexpr double shortest_mark = 2.8;
constexpr std::size_t fewest_zeros_to_lock = 6;
constexpr std::size_t most_zeros_counted = 80;
constexpr std::size_t most_frame_edges = 400;
/// Longer than any level within a frame, even at half the bit rate.
constexpr Time line_at_rest = 12us;

/// Reads the frame whose sync end rises at edge `sync`, if there is one. High and low are as the sender means
/// them.
class FrameReading {
public:
    FrameReading(const std::vector<Time>& edges, std::size_t sync) : m_edges(edges), m_sync(sync) {}

    /// Takes the rate from the opening zeros. False if no zeros and no long level meet here.
    bool lock() {
        if (m_sync < 2 * (fewest_zeros_to_lock - 1)) return false;
        const double period = span(m_sync - 8, m_sync) / 4;
        if (period <= 0 || length(m_sync) < shortest_mark * period / 2) return false;
        while (m_zeros < most_zeros_counted && 2 * m_zeros <= m_sync &&
               std::abs(span(rise(m_zeros), rise(m_zeros - 1)) / period - 1) <= 0.35)
            ++m_zeros;
        if (m_zeros < fewest_zeros_to_lock) return false;
        // The first zeros may be spoilt while the pair charges.
        m_timed_bits = std::min<std::size_t>(m_zeros, aux_sync_zeros) - 1;
        m_half = span(rise(m_timed_bits), m_sync) / static_cast<double>(2 * m_timed_bits);
        for (std::size_t bit = 1; bit <= m_timed_bits; ++bit)
            m_high_excess += (length(rise(bit)) - m_half) / static_cast<double>(m_timed_bits);
        m_stop = m_sync + 2;
        while (m_stop < m_sync + most_frame_edges && halves(m_stop) < shortest_mark) ++m_stop;
        return true;
    }

    AuxFrame frame() const {
        AuxFrame frame;
        frame.half_bit = Time{std::llround(m_half)};
        frame.precharge_zeros = static_cast<int>(m_zeros) - aux_sync_zeros;
        frame.start = m_edges[rise(m_zeros - 1)] - frame.half_bit;
        frame.end = m_edges[std::min(m_stop + 1, m_edges.size() - 1)] + mark_level_halves * frame.half_bit;
        frame.fault = fmt::format("opens with {} zeros and no sync end", m_zeros);
        if (!lasts(m_sync, mark_level_halves + 1)) return frame;
        // A first bit of 0 lengthens the sync end's low. Coarse samples leave that open, and the bits settle
        // it.
        const bool likely_zero = halves(m_sync + 1) > mark_level_halves + 0.5;
        for (const bool zero_first : {!likely_zero, likely_zero}) {
            if (lasts(m_sync + 1, mark_level_halves + int{zero_first}) && read_bits(zero_first, frame)) break;
        }
        return frame;
    }

    /// Noise may look like zeros for a moment, but does not keep to a clock near AUX's.
    bool keeps_time() const {
        const Time half{std::llround(m_half)};
        bool steady = m_timed_bits >= 12 && half > 300ns && half < 800ns;
        for (std::size_t bit = 1; steady && bit < m_timed_bits; ++bit)
            steady = std::abs(span(rise(bit), m_sync) / m_half - 2 * static_cast<double>(bit)) < 0.65;
        return steady;
    }
    std::size_t stop() const { return m_stop; }

private:
    std::size_t rise(std::size_t bits_before_sync) const { return m_sync - 2 * bits_before_sync; }
    bool is_high(std::size_t edge) const { return (edge - m_sync) % 2 == 0; }
    double span(std::size_t from, std::size_t to) const {
        return static_cast<double>((m_edges[to] - m_edges[from]).count());
    }
    double length(std::size_t edge) const {
        return edge + 1 < m_edges.size() ? span(edge, edge + 1) : HUGE_VAL;
    }
    /// A receiver whose threshold is off centre lengthens one level and shortens the other.
    double halves(std::size_t edge) const {
        return (length(edge) + (is_high(edge) ? -m_high_excess : m_high_excess)) / m_half;
    }
    bool lasts(std::size_t edge, int count) const { return std::abs(halves(edge) - count) < mark_tolerance; }

    bool read_bits(bool zero_first, AuxFrame& frame) const {
        std::vector<bool> levels(zero_first ? 1 : 0, false);
        double scatter = 0;
        for (std::size_t edge = m_sync + 2; edge < m_stop; ++edge) {
            const std::size_t count = halves(edge) < 1.5 ? 1 : 2;
            scatter = std::max(scatter, std::abs(halves(edge) - static_cast<double>(count)));
            levels.insert(levels.end(), count, is_high(edge));
        }
        const bool zero_last = levels.size() % 2 == 1;
        if (zero_last) levels.push_back(is_high(m_stop));
        frame.bytes.clear();
        std::size_t bits = 0;
        for (; 2 * bits < levels.size() && levels[2 * bits] != levels[2 * bits + 1]; ++bits) {
            if (bits % 8 == 0) frame.bytes.push_back(0);
            frame.bytes.back() |= static_cast<std::uint8_t>(levels[2 * bits] << (7 - bits % 8));
        }
        if (bits == 0 || bits % 8 != 0 || 2 * bits != levels.size() || !is_high(m_stop) ||
            !lasts(m_stop, mark_level_halves + int{zero_last})) {
            frame.fault = fmt::format("breaks off after {} bits", bits);
            return false;
        }
        const auto count = static_cast<double>(levels.size() + std::size_t{2} * mark_level_halves);
        frame.half_bit = Time{std::llround(span(m_sync + 1, m_stop + 1) / count)};
        frame.half_bit_doubt = Time{std::llround(2 * scatter * m_half / count)};
        frame.end = m_edges[m_stop + 1] + mark_level_halves * frame.half_bit;
        frame.fault.clear();
        return true;
    }

    const std::vector<Time>& m_edges;
    std::size_t m_sync;
    std::size_t m_stop = 0;  ///< the edge at which the next long level begins
    std::size_t m_zeros = 1;
    std::size_t m_timed_bits = 0;
    double m_half = 0;
    double m_high_excess = 0;
};

}  // namespace

void ManchesterDecoder::edge(Time time, bool level) {
    m_edges.push_back(time);
    m_last_level = level;
}

void ManchesterDecoder::take_frames(Time now, std::vector<AuxFrame>& frames) {
    const bool at_rest = m_edges.empty() || now - m_edges.back() > line_at_rest;
    for (; m_next + (at_rest ? 0 : most_frame_edges + 2) < m_edges.size(); ++m_next) {
        FrameReading reading(m_edges, m_next);
        if (!reading.lock()) continue;
        AuxFrame frame = reading.frame();
        frame.inverted = m_last_level == ((m_edges.size() - m_next) % 2 == 0);
        if (frame.fault.empty()) {
            m_next = reading.stop();
        } else if (!reading.keeps_time() || frame.start < m_last_frame_end) {
            continue;
        }
        m_last_frame_end = frame.end;
        frames.push_back(std::move(frame));
    }
    const std::size_t used = at_rest ? m_next : m_next - std::min(m_next, 2 * most_zeros_counted);
    m_edges.erase(m_edges.begin(), m_edges.begin() + static_cast<std::ptrdiff_t>(used));
    m_next -= used;
}

Time ManchesterDecoder::settled(Time now) const {
    return (m_edges.empty() ? now : m_edges.front()) - line_at_rest;
}

AuxFrame decode_manchester(const std::vector<Time>& edges) {
    for (std::size_t sync = 0; sync < edges.size(); sync += 2) {
        FrameReading reading(edges, sync);
        if (!reading.lock()) continue;
        AuxFrame frame = reading.frame();
        const std::size_t after_stop = reading.stop() + 2;
        if (frame.start > edges.front()) frame.fault = "does not open with even zeros";
        if (frame.fault.empty() && after_stop < edges.size() &&
            edges[after_stop] < frame.end - frame.half_bit / 2)
            frame.fault = "breaks off in its stop";
        frame.fault = frame.fault.empty() ? preamble_fault(frame) : "a request " + frame.fault;
        return frame;
    }
    AuxFrame frame;
    frame.start = frame.end = edges.empty() ? Time{} : edges.front();
    frame.fault = "a burst on AUX is no request: it lacks the opening zeros or the sync end";
    return frame;
}

std::string preamble_fault(const AuxFrame& request) {
    if (request.precharge_zeros >= 0 && request.precharge_zeros <= most_precharge_zeros) return "";
    return fmt::format("a request opens with {} zeros; it needs 26 to 32",
                       request.precharge_zeros + aux_sync_zeros);
}

void check_request_timing(const AuxFrame& request, Findings& findings) {
    const Place place{request.start};
    if (request.half_bit > Time{}) {
        // A simulated source's clock period is rounded to the kernel's resolution.
        findings.check(Rule::aux_bit_time, {0.4e-6, {}, 0.6e-6, "protocol"}, to_seconds(request.half_bit),
                       place, 1e-11 + to_seconds(request.half_bit_doubt));
    }
    if (!request.fault.empty() || request.precharge_zeros < 0 ||
        request.precharge_zeros >= fewest_precharge_zeros)
        return;
    const auto message = [&] {
        return fmt::format("a request has {} precharge zeros ahead of the 16 of its sync, not 10 to 16",
                           request.precharge_zeros);
    };
    findings.breach(Rule::aux_request, place, message, "advised: cores that work with monitors send none");
}

void check_reply_delay(Time delay, const Place& place, Findings& findings) {
    const Limit timeout{{}, {}, to_seconds(aux_source_timeout), "protocol"};
    if (!findings.check(Rule::aux_timeout, timeout, to_seconds(delay), place) || delay <= aux_latest_reply)
        return;
    findings.breach(
        Rule::aux_timeout, place,
        [&] {
            return fmt::format("the panel replies after {}; a sink should within 300 us", format_time(delay));
        },
        "unconfirmed");
}

std::vector<bool> encode_manchester(const std::vector<std::uint8_t>& bytes, int zeros,
                                    std::size_t bits_missing) {
    std::vector<bool> halves;
    const auto add_bit = [&](bool bit) { halves.insert(halves.end(), {bit, !bit}); };
    const auto add_mark = [&] {
        halves.insert(halves.end(), {true, true, true, true, false, false, false, false});
    };
    for (int i = 0; i < zeros; ++i) add_bit(false);
    add_mark();
    for (const std::uint8_t byte : bytes) {
        for (int bit = 7; bit >= 0; --bit) add_bit((byte >> bit & 1) != 0);
    }
    halves.resize(halves.size() - 2 * bits_missing);
    add_mark();
    return halves;
}

}  // namespace panelsim
