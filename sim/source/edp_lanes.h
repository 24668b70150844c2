// The seam between whoever trains the link and the source's main link.
#pragma once

#include "sim/channel/edp_channel.h"
#include "sim/source/edp_transmitter.h"

namespace panelsim {

struct LaneSetup {
    bool enabled = false;
    bool downspread = false;
    EdpDrive drive;
    EdpTransmitter::Control control;

    auto fields() const {
        return std::tie(enabled, downspread, drive.rate_bps, drive.lanes, drive.swing, drive.pre_emphasis,
                        control.training_pattern, control.enhanced_framing, control.assr, control.video,
                        control.colour_by_packet, control.packets);
    }
    /// Whether lanes that run as `before` must stop for this.
    bool stops(const LaneSetup& before) const {
        return before.enabled &&
               (!enabled || drive.rate_bps != before.drive.rate_bps || downspread != before.downspread);
    }
    /// Of the source's clock.
    double spread(const ChannelConfig& channel) const {
        constexpr double standard_downspread = -0.005;
        return channel.spread == 0 && downspread ? standard_downspread : channel.spread;
    }
};

class EdpLanes {
public:
    virtual ~EdpLanes() = default;

    virtual void set_mode(const Mode& mode) = 0;
    /// Runs the lanes up to `time` as they were, then changes them.
    virtual void change(const LaneSetup& setup, Time time) = 0;
    virtual void run_until(Time time) = 0;

    virtual bool enabled() const = 0;
    /// How long the lanes may be left before they are run again.
    virtual Time quantum() const = 0;
    virtual EdpTransmitter::Status status() const = 0;
};

}  // namespace panelsim
