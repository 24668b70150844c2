// The sampler's shortcut. Where a burst's own time stamps prove that no edge can be near a strobe, each
// strobe sees exactly one bit of the burst, and whole cycles are read with a few word operations.
#include <algorithm>
#include <cstring>

#include "models/core/wide_vectors.h"
#include "models/lvds/sampler.h"

namespace panelsim {
namespace {

constexpr std::uint64_t lowest_bit_of_seven_bytes = 0x0001010101010101;

std::uint64_t eight_levels(const std::uint8_t* levels) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, levels, sizeof bytes);
    return bytes;
}

/// One wire's levels over seven bit times, first in bit 0. Reads eight bytes.
std::uint32_t seven_bits(const std::uint8_t* levels, int wire) {
    return static_cast<std::uint32_t>(
        (eight_levels(levels) >> wire & lowest_bit_of_seven_bytes) * 0x0102040810204080 >> 56);
}

/// Adds the lanes in the mask `lanes` to each cycle: byte n gets bit time n in its low half, and n + 4 above.
void gather_lanes(const std::uint8_t* __restrict levels, unsigned lanes, std::size_t count,
                  std::uint32_t* __restrict cycles) {
    for (std::size_t i = 0; i < count; ++i) {
        const std::uint64_t bits = eight_levels(levels + 7 * i) & lowest_bit_of_seven_bytes * lanes;
        cycles[i] |= static_cast<std::uint32_t>(bits | bits >> 28);
    }
}

/// From what gather_lanes leaves to a byte for each lane: two squares of four by four bits are transposed.
PANELSIM_WIDE_VECTORS void sort_by_lane(std::uint32_t* cycles, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        std::uint32_t bits = cycles[i];
        const auto exchange = [&](int distance, std::uint32_t mask) {
            const std::uint32_t difference = (bits ^ bits >> distance) & mask;
            bits ^= difference | difference << distance;
        };
        exchange(14, 0x0000cccc);
        exchange(7, 0x00aa00aa);
        cycles[i] = bits;
    }
}

void clock_edge_times(const LvdsBurst& burst, std::size_t first, std::size_t last, std::size_t bit,
                      Time* __restrict times) {
    for (std::size_t group = first; group < last; ++group)
        *times++ = burst.edge_time(lvds_clock_wire, group, bit);
}

struct GroupPeriods {
    Time shortest;
    Time longest;
    Time largest_step;  ///< from one to the next
};

PANELSIM_WIDE_VECTORS GroupPeriods group_periods(const Time* starts, std::size_t groups) {
    std::int64_t shortest = (starts[1] - starts[0]).count();
    std::int64_t longest = shortest;
    std::int64_t largest_step = 0;
    for (std::size_t group = 1; group < groups; ++group) {
        const std::int64_t period = (starts[group + 1] - starts[group]).count();
        shortest = std::min(shortest, period);
        longest = std::max(longest, period);
        largest_step = std::max(largest_step, std::abs(period - (starts[group] - starts[group - 1]).count()));
    }
    return {Time{shortest}, Time{longest}, Time{largest_step}};
}

Time largest_jitter(const LvdsBurst& burst, int wire) {
    const std::int16_t* jitter = burst.jitter_ps[wire];
    std::int16_t low = 0;
    std::int16_t high = 0;
    for (std::size_t i = 0, count = jitter == nullptr ? 0 : burst.levels.size(); i < count; ++i) {
        low = std::min(low, jitter[i]);
        high = std::max(high, jitter[i]);
    }
    return Picoseconds{std::max<int>(high, -low)};
}

/// The bit of each group at which the clock rises, if every group holds four high bits and three low.
PANELSIM_WIDE_VECTORS std::optional<std::size_t> steady_clock_phase(const LvdsBurst& burst) {
    const std::uint8_t* levels = burst.levels.data();
    std::uint8_t changes = 0;
    for (std::size_t i = 7, count = burst.levels.size(); i < count; ++i) changes |= levels[i] ^ levels[i - 7];
    if ((changes >> lvds_clock_wire & 1) != 0) return std::nullopt;
    for (std::size_t bit = 0; bit < 7; ++bit) {
        if (seven_bits(levels + bit, lvds_clock_wire) == 0b0001111) return bit;
    }
    return std::nullopt;
}

}  // namespace

std::optional<LvdsSampler::CleanBurst> LvdsSampler::inspect(const LvdsBurst& burst) const {
    if (burst.groups() < 16) return std::nullopt;
    const std::optional<std::size_t> rise_bit = steady_clock_phase(burst);
    if (!rise_bit) return std::nullopt;

    const auto [shortest, longest, largest_step] = group_periods(burst.group_start.data(), burst.groups());
    const Time clock_jitter = largest_jitter(burst, lvds_clock_wire);
    if (longest > 10us || 2 * clock_jitter + largest_step >= shortest / 7 * 2 / 5) return std::nullopt;

    CleanBurst clean{*rise_bit, {}, 3, Time::max()};
    for (int lane = 0; lane < m_lanes; ++lane) {
        const Time skew = burst.delay[lane] - burst.delay[lvds_clock_wire];
        const auto lag = static_cast<int>(std::llround(7 * to_seconds(skew) / to_seconds(shortest)));
        const int groups_spanned = std::abs(lag) / 7 + 2;
        const Time rounding{16 + std::abs(lag)};
        const Time wander = clock_jitter + largest_jitter(burst, lane) + rounding +
                            largest_step * groups_spanned * groups_spanned;
        for (const Time period : {shortest, longest}) {
            const Time distance = period / 14 - std::chrono::abs(skew - period * lag / 7) - wander;
            clean.closest_edge = std::min(clean.closest_edge, distance);
        }
        clean.lane_lag[lane] = lag;
        clean.guard_groups = std::max<std::size_t>(clean.guard_groups, groups_spanned + 1);
    }
    if (clean.closest_edge < m_half_window || burst.groups() < 5 * clean.guard_groups) return std::nullopt;
    return clean;
}

void LvdsSampler::append(const LvdsBurst& burst, std::size_t first, std::size_t last) {
    for (int index = 0; index < lvds_wires; ++index) {
        if (index >= m_lanes && index != lvds_clock_wire) continue;
        Wire& wire = m_wires[index];
        burst.append_edges(index, first, last, wire.last_level(), wire.edges);
    }
}

void LvdsSampler::sample_clean(const LvdsBurst& burst, const CleanBurst& clean) {
    const std::size_t first = clean.guard_groups;
    const std::size_t last = burst.groups() - clean.guard_groups;
    const auto rise = [&](std::size_t group) {
        return burst.edge_time(lvds_clock_wire, group, clean.rise_bit);
    };

    // Cycles that reach back into the previous burst go edge by edge.
    append(burst, 0, 2 * first);
    sample_edges(rise(first));

    const std::size_t done = m_out.bits.size();
    const std::size_t count = last - first;
    m_out.start.resize(done + count);
    m_out.bits.resize(done + count);
    Time* start = m_out.start.data() + done;
    std::uint32_t* bits = m_out.bits.data() + done;
    clock_edge_times(burst, first, last, clean.rise_bit, start);
    // Lanes with the same lag are read together.
    for (unsigned unread = (1U << m_lanes) - 1; unread != 0;) {
        const int lag = clean.lane_lag[__builtin_ctz(unread)];
        unsigned lanes = 0;
        for (int lane = 0; lane < m_lanes; ++lane) lanes |= unsigned{clean.lane_lag[lane] == lag} << lane;
        gather_lanes(burst.levels.data() + 7 * first + clean.rise_bit - lag, lanes, count, bits);
        unread &= ~lanes;
    }
    sort_by_lane(bits, count);
    m_out.closest_edge = std::min(m_out.closest_edge.value_or(Time::max()), clean.closest_edge);

    // Hand the edge-by-edge path the state that it would have reached.
    const std::size_t resume = last - first;
    for (int index = 0; index < lvds_wires; ++index) {
        m_wires[index] = {std::move(m_wires[index].edges), 0,
                          static_cast<Level>(burst.levels[7 * resume - 1] >> index & 1)};
        m_wires[index].edges.clear();
    }
    append(burst, resume, burst.groups());
    Wire& clock = m_wires[lvds_clock_wire];
    while (clock.edges[clock.next].time <= rise(last)) clock.consume();
    m_rise = rise(last);
    m_period = rise(last) - rise(last - 1);
}

void LvdsSampler::receive(const LvdsBurst& burst) {
    if (const std::optional<CleanBurst> clean = inspect(burst)) {
        sample_clean(burst, *clean);
    } else {
        append(burst, 0, burst.groups());
    }
    // The next burst's first edges may come early by a wire's lead, and by less than a group through jitter.
    const Time end = burst.group_start.back();
    const Time group = end - burst.group_start[burst.groups() - 1];
    m_bursts_end = end + *std::min_element(burst.delay.begin(), burst.delay.end());
    sample_edges(m_bursts_end - group - m_half_window);
    deliver();
}

}  // namespace panelsim
