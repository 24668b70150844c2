// What arrives on the eDP main link.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

constexpr int edp_max_lanes = 4;

/// The shape of one lane's signal at the connector. Amplitudes are peak to peak.
struct LaneSignal {
    double run_volts = 0;  ///< after several equal bits
    double edge_volts =
        0;  ///< of a bit that follows a transition, which loss shrinks and pre-emphasis restores
    Time jitter{};

    bool operator==(const LaneSignal& other) const {
        return run_volts == other.run_volts && edge_volts == other.edge_volts;
    }
};

/// From femtoseconds, which are not negative. A waveform needs one for each symbol, and llround is a call.
constexpr Time symbol_offset(double femtoseconds) {
    return Time{(static_cast<std::int64_t>(2 * femtoseconds) + 1) / 2};
}

struct EdpBurst {
    Time start{};
    Time end{};
    /// Ten bit times each, evenly spaced: lane n in bits [10n+9:10n], bit 0 first. They need not be symbols.
    std::vector<std::uint64_t> bits;
    /// Absent in a capture of logic levels, whose eyes are taken as open.
    std::optional<std::array<LaneSignal, edp_max_lanes>> signal;

    Time time_of(std::size_t index) const {
        return start + symbol_offset(static_cast<double>((end - start).count()) * static_cast<double>(index) /
                                     static_cast<double>(bits.size()));
    }
    double rate_bps() const { return 10 * static_cast<double>(bits.size()) / to_seconds(end - start); }
};

/// What a lane carries.
enum class LanePattern { stream, tps1, tps2, tps3, silent, tps4 };

constexpr bool is_equalisation(LanePattern pattern) {
    return pattern == LanePattern::tps2 || pattern == LanePattern::tps3 || pattern == LanePattern::tps4;
}

}  // namespace panelsim
