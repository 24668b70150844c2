#include "models/edp/frame_assembler.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "models/core/text.h"

namespace panelsim {
namespace {

constexpr std::uint8_t vb_id_blanking = 1 << 0;
/// A BS follows the last pixel of a line, so its place may vary by a transfer unit.
constexpr int marker_wander = 64;

std::string gigabits(double bps) { return format_quantity(bps, Unit::bit_rate, 3); }

std::size_t symbols_for(int width, int lanes, int bpc) {
    return static_cast<std::size_t>(((width + lanes - 1) / lanes * 3 * bpc + 7) / 8);
}

}  // namespace

void FrameAssembler::configure(const StreamSetup& setup) {
    m_setup = setup;
    m_checker.use_variable_refresh(setup.ignore_msa_timing);
}

void FrameAssembler::set_video(Time time, bool on, bool announced) {
    if (on == m_video) return;
    m_video = on;
    m_ever_video = true;
    if (on_video) on_video(time, on, announced);
    if (on) return;
    m_checker.abandon_frame();
    m_packets.video_ended();
    m_msa.reset();
    m_awaiting_colour.reset();
    m_last_active.reset();
    m_blanking = false;
}

void FrameAssembler::end_video(Time time, bool announced) {
    set_video(time, false, announced);
    m_line_had_pixels = false;
}

void FrameAssembler::header(const SymbolMark& marker, std::uint8_t vb_id, std::uint8_t mvid) {
    const bool had_pixels = std::exchange(m_line_had_pixels, false);
    if ((vb_id & vb_id_no_video) != 0 && m_blanking) finish(marker.time);
    set_video(marker.time, (vb_id & vb_id_no_video) == 0, true);
    if (!m_video) return;
    m_header_mvids.set(m_header_mvid = mvid);
    const bool judged = m_checker.in_frame();
    if (judged) check_line_spacing(marker);
    m_last = {marker, m_last.line + 1};
    if (judged && !m_blanking) {
        m_checker.check_line_period(m_frame_msa.h_total, marker.time);
        m_checker.findings().require(Rule::edp_framing, had_pixels, m_checker.place(marker.time), [] {
            return "a line without pixels follows a VB-ID whose vertical blanking flag is clear";
        });
    }
    if (had_pixels) m_last_active = m_last;
    if ((vb_id & vb_id_blanking) == 0 || m_blanking) return;
    m_blanking = true;
    if (!judged) return;
    m_checker.end_active_lines(marker.time);
    on_step(marker.time, FrameStep::last_line);
}

void FrameAssembler::check_line_spacing(const SymbolMark& marker) {
    const std::int64_t spacing = marker.index - m_last.marker.index;
    // Sources differ in where they put the BS of a blank line, so only lines of pixels are compared.
    if (m_blanking || m_checker.lines() < 2) {
        m_spacing.reset();
        return;
    }
    const std::int64_t before = m_spacing.value_or(spacing);
    const bool steady = std::abs(spacing - before) <= 2 * marker_wander + spacing / 150;
    m_checker.findings().require(Rule::timing_line_stable, steady, m_checker.place(marker.time), [&] {
        return fmt::format("a line of {} symbols follows one of {}", spacing, before);
    });
    m_spacing = spacing;
}

void FrameAssembler::attributes(const Msa& msa, Time time, double symbol_seconds) {
    if (!m_video) return;
    m_checker.end_start_up(time);
    const Place place = m_checker.place(time);
    m_checker.findings().require(Rule::edp_msa, m_blanking, place, [] {
        return "an MSA comes between lines of pixels, not in vertical blanking";
    });
    ++m_msa_since_frame_start;
    m_awaiting_colour.reset();
    if (!check_attributes(msa, place)) {
        m_msa.reset();
    } else if (msa.colour_by_packet) {
        m_awaiting_colour = {msa, place, symbol_seconds};
    } else {
        adopt({msa, place, symbol_seconds}, Rule::edp_msa);
    }
}

void FrameAssembler::adopt(const ReceivedMsa& received, Rule colour_rule) {
    const auto& [msa, place, symbol_seconds] = received;
    const bool usable = check_colour(msa, colour_rule, place) && check_bandwidth(msa, place, symbol_seconds);
    if (usable && m_msa) check_header_mvid(msa, place);
    m_header_mvids.reset().set(m_header_mvid);
    m_msa = usable ? std::optional{msa} : std::nullopt;
}

/// A measured Mvid varies from line to line, so the headers between two MSAs must stay near one of them, and
/// meet one at least once.
void FrameAssembler::check_header_mvid(const Msa& next, const Place& place) {
    const double wander = 2 + next.mvid * (m_setup.may_spread ? 0.005 : 0.0003);
    const auto distance = [&](int byte) {
        const auto from = [&](const Msa& msa) { return std::abs(static_cast<std::int8_t>(byte - msa.mvid)); };
        return std::min(from(*m_msa), from(next));
    };
    std::vector<int> bytes;
    for (int byte = 0; byte < 256; ++byte) {
        if (m_header_mvids[byte]) bytes.push_back(byte);
    }
    const auto [nearest, farthest] = std::minmax_element(
        bytes.begin(), bytes.end(), [&](int a, int b) { return distance(a) < distance(b); });
    const int worst = *farthest;
    m_checker.findings().require(
        Rule::edp_mvid, distance(*nearest) <= 1 && distance(worst) <= wander, place, [&] {
            return fmt::format("a header's Mvid byte is {:02X}, but the MSA's Mvid is {:06X}", worst,
                               next.mvid);
        });
}

bool FrameAssembler::check_attributes(const Msa& msa, const Place& place) {
    m_refusal.clear();
    if (msa.mvid == 0 || msa.nvid == 0) {
        m_refusal = fmt::format("the MSA gives Mvid {} and Nvid {}", msa.mvid, msa.nvid);
    } else if (msa.width == 0 || msa.height == 0 || msa.width > max_active_size || msa.h_total <= msa.width) {
        m_refusal =
            fmt::format("the MSA gives {}x{} pixels in lines of {}", msa.width, msa.height, msa.h_total);
    } else if (msa.colour_by_packet && !msa.mvid_copies_agree) {
        m_refusal = "the MSA is garbled: its copies of Mvid differ, and it gives no colour format";
    }
    Findings& findings = m_checker.findings();
    if (!findings.require(Rule::edp_msa, m_refusal.empty(), place, [&] { return m_refusal; })) return false;
    findings.require(Rule::edp_mvid, msa.mvid_copies_agree, place,
                     [] { return "the MSA's four copies of Mvid differ"; });
    const bool inside = msa.h_sync <= msa.h_start && msa.h_start + msa.width <= msa.h_total &&
                        msa.v_sync <= msa.v_start && msa.v_start + msa.height <= msa.v_total;
    findings.require(Rule::edp_msa, inside || m_setup.ignore_msa_timing, place, [&] {
        return fmt::format(
            "the MSA puts {}x{} pixels at ({}, {}), after syncs of {} and {}, in a raster of {}x{}",
            msa.width, msa.height, msa.h_start, msa.v_start, msa.h_sync, msa.v_sync, msa.h_total,
            msa.v_total);
    });
    return true;
}

bool FrameAssembler::check_colour(const Msa& msa, Rule rule, const Place& place) {
    if (msa.rgb && msa.bpc != 0 && msa.bpc <= m_panel.bpc) return true;
    m_refusal = fmt::format(
        "the {} gives {} at {}; this panel takes RGB at up to {}",
        rule == Rule::edp_sdp ? "VSC packet" : "MSA", msa.rgb ? "RGB" : "YCbCr or another non-RGB format",
        msa.bpc == 0 ? "a reserved depth" : fmt::format("{} bits a colour", msa.bpc), m_panel.bpc);
    m_checker.findings().breach(rule, place, [&] { return m_refusal; });
    return false;
}

bool FrameAssembler::check_bandwidth(const Msa& msa, const Place& place, double symbol_seconds) {
    const double need = msa.clock_ratio() / symbol_seconds * 3 * msa.bpc;
    const Limit capacity{{}, {}, std::round(8e-3 * m_setup.lanes / symbol_seconds) * 1e3, "protocol"};
    Findings& findings = m_checker.findings();
    if (need <= *capacity.max) return findings.check(Rule::edp_bandwidth, capacity, need, place);

    std::vector<std::string> remedies;
    const std::set<double> rates = m_panel.edp.rates_bps();
    for (int lanes = m_setup.lanes; lanes <= m_panel.edp.lanes && remedies.empty(); lanes *= 2) {
        const auto rate =
            std::find_if(rates.begin(), rates.end(), [&](double r) { return 0.8 * r * lanes >= need; });
        if (rate == rates.end()) continue;
        remedies.push_back(fmt::format("{} x {}", lanes, gigabits(*rate)));
    }
    int bpc = msa.bpc;
    while (bpc >= 6 && need / msa.bpc * bpc > *capacity.max) bpc -= 2;
    if (bpc >= 6) remedies.push_back(fmt::format("{} bits a colour", bpc));
    remedies.push_back("a pixel clock of up to " +
                       format_quantity(std::floor(*capacity.max / 3e4 / msa.bpc) * 1e4, Unit::hertz));
    m_refusal = "the mode does not fit the link";
    findings.evaluated(Rule::edp_bandwidth);
    findings.observed(Rule::edp_bandwidth, capacity, need);
    findings.add(
        {Rule::edp_bandwidth, Severity::error, place,
         fmt::format("the mode needs {} but {} x {} carries {}; {} would fit", gigabits(need), m_setup.lanes,
                     gigabits(10 / symbol_seconds), gigabits(*capacity.max), join(remedies, ", or ")),
         capacity, need});
    return false;
}

std::optional<double> FrameAssembler::payload_share() const {
    if (!m_msa) return std::nullopt;
    return m_msa->clock_ratio() * 3 * m_msa->bpc / (8 * m_setup.lanes);
}

void FrameAssembler::begin_pixels(Time time) {
    m_checker.findings().require(Rule::edp_framing, m_video, m_checker.place(time),
                                 [] { return "pixels follow a VB-ID whose no-video flag is set"; });
    m_line_had_pixels = m_video;
    m_pixels_start = time;
    if (!std::exchange(m_blanking, false)) return;
    if (m_checker.in_frame()) {
        m_checker.findings().require(Rule::edp_msa, m_msa_since_frame_start == 1, m_checker.place(time), [&] {
            return fmt::format("{} MSAs came in one frame", m_msa_since_frame_start);
        });
        close_frame(m_frame_start, m_last, time);
    }
    m_msa_since_frame_start = 0;
    if (std::optional<ReceivedMsa> received = std::exchange(m_awaiting_colour, std::nullopt)) {
        const bool by_packet = m_packets.give_colour(received->msa, time);
        adopt(*received, by_packet ? Rule::edp_sdp : Rule::edp_msa);
    }
    if (!m_msa) return;
    m_frame_msa = *m_msa;
    m_frame_start = m_last;
    m_previous_last_active = m_last_active;
    m_checker.begin_frame(time, m_msa->bpc);
    on_step(time, FrameStep::first_line);
}

void FrameAssembler::unpack(const SymbolSet* symbols, int width) {
    const int lanes = m_setup.lanes;
    const int bpc = m_frame_msa.bpc;
    const int groups = (width + lanes - 1) / lanes;
    m_line.resize(static_cast<std::size_t>(groups) * lanes + edp_max_lanes);
    Pixel* out = m_line.data();
    if (bpc == 8) {
        // Each lane's byte is moved to its colour's place in two pixels at a time.
        constexpr SymbolSet even_lanes = 0x000000ff000000ff;
        for (int group = 0; group < groups; ++group, symbols += 3, out += lanes) {
            const auto pair = [&](int shift) {
                return (symbols[0] >> shift & even_lanes) << 22 | (symbols[1] >> shift & even_lanes) << 12 |
                       (symbols[2] >> shift & even_lanes) << 2;
            };
            const SymbolSet even = pair(0);
            const SymbolSet odd = pair(16);
            out[0] = static_cast<Pixel>(even);
            out[1] = static_cast<Pixel>(odd);
            out[2] = static_cast<Pixel>(even >> 32);
            out[3] = static_cast<Pixel>(odd >> 32);
        }
        return;
    }
    for (int lane = 0; lane < lanes; ++lane) {
        const SymbolSet* next = symbols;
        std::uint64_t bits = 0;
        int held = 0;
        for (int group = 0; group < groups; ++group) {
            for (; held < 3 * bpc; held += 8) bits = bits << 8 | (lane_symbol(*next++, lane) & 0xff);
            held -= 3 * bpc;
            const auto colour = [&](int n) {
                return static_cast<unsigned>(bits >> (held + n * bpc) << (10 - bpc)) & 0x3ff;
            };
            out[group * lanes + lane] = make_pixel(colour(2), colour(1), colour(0));
        }
    }
}

void FrameAssembler::end_pixels(const SymbolSet* symbols, std::size_t count, Time time) {
    if (!m_checker.in_frame() || !m_line_had_pixels) return;
    const Msa& msa = m_frame_msa;
    const std::size_t expected = symbols_for(msa.width, m_setup.lanes, msa.bpc);
    m_checker.findings().require(Rule::edp_msa, count == expected, m_checker.place(time), [&] {
        return fmt::format(
            "a line has {} data symbols on each lane; the MSA's {} pixels of {} bits a colour{} need {}",
            count, msa.width, msa.bpc, msa.colour_by_packet ? ", by the VSC packet," : "", expected);
    });
    const int width =
        count == expected ? msa.width : static_cast<int>(count * 8 / 3 / msa.bpc) * m_setup.lanes;
    unpack(symbols, width);
    m_checker.add_line(m_line.data(), width, m_pixels_start);
}

void FrameAssembler::close_frame(const LineMark& from, const LineMark& to, Time end) {
    const Msa& msa = m_frame_msa;
    const Place place = m_checker.place(end);
    const auto symbols = static_cast<double>(to.marker.index - from.marker.index);
    FramePeriod period;
    period.end = end;
    period.duration = to.marker.time - from.marker.time;
    period.uncertainty = from_seconds(to_seconds(period.duration) / symbols * marker_wander);
    period.h_total = msa.h_total;
    period.v_total = static_cast<int>(to.line - from.line);
    period.clocks = std::int64_t{period.h_total} * period.v_total;

    Findings& findings = m_checker.findings();
    const bool as_announced =
        m_checker.lines() == msa.height && (period.v_total == msa.v_total || m_setup.ignore_msa_timing);
    findings.require(Rule::edp_msa, as_announced, place, [&] {
        return fmt::format("the frame has {} lines of pixels in {}; the MSA says {} in {}", m_checker.lines(),
                           period.v_total, msa.height, msa.v_total);
    });
    // Mvid is a whole number, and follows a spread link clock only on average.
    const double tolerance =
        std::min(1.5 / msa.mvid, 0.005) + marker_wander / symbols + (m_setup.may_spread ? 0.003 : 0.0001);
    const double from_lines = static_cast<double>(period.clocks) / to_seconds(period.duration);
    const double from_mvid = msa.clock_ratio() * symbols / to_seconds(period.duration);
    findings.require(Rule::edp_mvid, std::abs(from_mvid / from_lines - 1) <= tolerance, place, [&] {
        return fmt::format(
            "Mvid {} over Nvid {} gives a pixel clock of {}, but the line rate and the MSA's {} clocks a "
            "line give {}",
            msa.mvid, msa.nvid, format_quantity(from_mvid, Unit::hertz, 6), msa.h_total,
            format_quantity(from_lines, Unit::hertz, 6));
    });
    m_packets.frame_ended(period);
    m_checker.end_frame(period);
    on_step(end, FrameStep::closed);
}

void FrameAssembler::finish(Time time) {
    if (!m_checker.in_frame() || !m_blanking || !m_previous_last_active) return;
    if (m_msa) check_header_mvid(*m_msa, m_checker.place(time));
    // All of this frame's lines are here but its blanking has no end, so the blanking before it stands in.
    m_checker.check_open_blanking(static_cast<int>(m_last.line - m_last_active->line), time);
    close_frame(*m_previous_last_active, *m_last_active, m_last_active->marker.time);
}

std::string FrameAssembler::no_video_reason() const {
    if (!m_ever_video) return "the source sent only the idle pattern";
    if (!m_refusal.empty()) return m_refusal;
    return m_checker.starting_up() ? "no MSA came" : "no frame ended after the first MSA";
}

}  // namespace panelsim
