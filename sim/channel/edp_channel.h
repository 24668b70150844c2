// The transceivers' analogue side, the board traces and the cable of an eDP link.
#pragma once

#include "models/edp/burst.h"
#include "sim/channel/bit_errors.h"
#include "sim/config/channel_config.h"

namespace panelsim {

/// How the source's transceivers are set.
struct EdpDrive {
    double rate_bps = 0;
    int lanes = 0;
    unsigned swing = 0;  ///< two bits for each lane
    unsigned pre_emphasis = 0;
};

class EdpChannel {
public:
    /// `level_0_volts` is the swing at level 0.
    EdpChannel(const ChannelConfig& config, double level_0_volts, std::uint64_t seed);

    /// Call when the lanes start, and when the drive changes.
    void set_drive(const EdpDrive& drive, bool starting);
    /// Turns what the source's pins send into what the connector gets.
    void pass(EdpBurst& burst);

private:
    const ChannelConfig& m_config;
    double m_level_0_volts;
    BitErrors m_errors;
    std::array<LaneSignal, edp_max_lanes> m_signal;
    std::array<int, edp_max_lanes> m_delay_bits{};
    bool m_moves_bits = false;
    std::uint64_t m_keep = 0;
    std::uint64_t m_flip = 0;
    int m_lanes = 0;
    std::vector<std::uint64_t> m_history;
};

}  // namespace panelsim
