// What arrives on the five pairs of one LVDS link.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

constexpr int lvds_data_lanes = 4;
constexpr int lvds_clock_wire = 4;  ///< wires 0 to 3 are the data lanes
constexpr int lvds_wires = 5;

enum class Level : std::uint8_t { low, high, unknown };

struct Edge {
    Time time;
    Level level;  ///< from then on
};

/// Any waveform, as edges. Each wire's edges are in time order.
struct LvdsEdges {
    std::array<std::vector<Edge>, lvds_wires> wires;
    Time until{};  ///< no later batch has an edge before this
};

/// A regular waveform, as time-stamped bits. It says the same as its edges, in a form that is quicker to
/// make and to read. Bits come in groups of seven, which need not be words.
struct LvdsBurst {
    static constexpr std::size_t group_bits = 7;

    std::vector<Time> group_start;     ///< one more than there are groups; bits divide a group evenly
    std::vector<std::uint8_t> levels;  ///< one byte for each bit time; bit n is wire n
    std::array<Time, lvds_wires> delay{};
    /// For each wire, null or one displacement for each bit's leading edge.
    std::array<const std::int16_t*, lvds_wires> jitter_ps{};
    std::shared_ptr<const void> jitter_storage;

    std::size_t groups() const { return group_start.size() - 1; }

    Time edge_time(int wire, std::size_t group, std::size_t bit) const {
        const Time into_group = (group_start[group + 1] - group_start[group]) * static_cast<int>(bit) / 7;
        const Picoseconds jitter{jitter_ps[wire] == nullptr ? 0 : jitter_ps[wire][group * group_bits + bit]};
        return group_start[group] + into_group + delay[wire] + jitter;
    }

    /// Appends one wire's edges in groups [first, last), given the level before them. Returns the level
    /// after.
    Level append_edges(int wire, std::size_t first, std::size_t last, Level level,
                       std::vector<Edge>& edges) const;
};

}  // namespace panelsim
