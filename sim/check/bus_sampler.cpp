#include "sim/check/bus_sampler.h"

#include <array>

#include "models/edp/burst.h"

namespace panelsim {

BusSampler::BusSampler(const WaveHeader& header, const EdpLinkSignals& signals,
                       std::vector<WaveWatch>& watches)
    : m_clock(add_watch(header, signals.clock, watches)),
      m_encoders(signals.k_flags.empty() ? 0 : signals.lanes.size()),
      m_symbols_per_clock(signals.lanes[0].size() / (m_encoders.empty() ? 10 : 8)) {
    const std::size_t width = signals.lanes[0].size() / m_symbols_per_clock;
    const auto add = [&](SignalBit bit, std::size_t symbol, std::size_t place) {
        const WatchedBit from = add_watch(header, bit, watches);
        const int to = static_cast<int>(place);
        if (!m_runs.empty()) {
            Run& last = m_runs.back();
            if (last.watch == from.watch && last.from + last.length == from.shift && last.symbol == symbol &&
                last.to + last.length == to && to % field_bits != 0) {
                ++last.length;
                return;
            }
        }
        m_runs.push_back({from.watch, from.shift, 1, symbol, to});
    };
    for (std::size_t lane = 0; lane < signals.lanes.size(); ++lane) {
        for (std::size_t bit = 0; bit < signals.lanes[lane].size(); ++bit)
            add(signals.lanes[lane][bit], bit / width, field_bits * lane + bit % width);
    }
    for (const auto& [flags, place] : {std::pair{&signals.k_flags, k_flag_bit},
                                       {&signals.force_disparity, force_bit},
                                       {&signals.disparity, disparity_bit}}) {
        for (std::size_t n = 0; n < flags->size(); ++n)
            add((*flags)[n], n % m_symbols_per_clock, field_bits * (n / m_symbols_per_clock) + place);
    }
    m_now.resize(watches.size());
}

bool BusSampler::take(const WaveChange& change, std::vector<std::uint64_t>& symbols) {
    if (change.watch >= m_now.size()) return false;
    if (change.time != m_time) m_before = m_now;
    m_time = change.time;
    const auto clock_high = [&] { return (m_now[m_clock.watch].value >> m_clock.shift & 1) != 0; };
    const bool was_high = clock_high();
    m_now[change.watch] = change;
    m_clock_ran |= was_high;
    m_has_gaps |= m_clock_ran && (m_now[m_clock.watch].unknown >> m_clock.shift & 1) != 0;
    if (was_high || !clock_high() || m_before.empty()) return false;
    std::array<std::uint64_t, 4> words{};
    std::array<std::uint64_t, 4> spoilt{};
    for (const Run& run : m_runs) {
        const WaveChange& bus = m_before[run.watch];
        const std::uint64_t mask = (std::uint64_t{1} << run.length) - 1;
        words[run.symbol] |= (bus.value >> run.from & mask) << run.to;
        spoilt[run.symbol] |= ((bus.unknown | bus.floating) >> run.from & mask) << run.to;
    }
    for (std::size_t i = 0; i < m_symbols_per_clock; ++i) symbols.push_back(codes_of(words[i], spoilt[i]));
    return true;
}

std::uint64_t BusSampler::codes_of(std::uint64_t fields, std::uint64_t unknown) {
    std::uint64_t codes = 0;
    for (std::size_t lane = 0; lane < edp_max_lanes; ++lane, fields >>= field_bits, unknown >>= field_bits) {
        const auto field = static_cast<std::uint16_t>(fields);
        const auto flag = [&](int bit) { return unsigned{field} >> bit & 1; };
        // The disparity means nothing unless it is forced.
        if ((unknown & ((1U << (disparity_bit + flag(force_bit))) - 1)) != 0) continue;
        const std::uint64_t code =
            lane >= m_encoders.size()
                ? field
                : m_encoders[lane].encode({field, flag(k_flag_bit), flag(force_bit), flag(disparity_bit)});
        codes |= code << 10 * lane;
    }
    return codes;
}

}  // namespace panelsim
