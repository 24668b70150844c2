// Whoever runs the link controller: our firmware, or in its place a script or a user's driver.
#pragma once

#include <memory>

#include "sim/source/edp_packets.h"
#include "sim/source/manual_ports.h"
#include "sim/source/power_plan.h"
#include "sim/source/source_host.h"

namespace panelsim {

/// Beyond the slowest HPD, DEFERs and training waits that a panel file can ask for.
constexpr Time longest_bring_up = 30s;
/// For the lanes to show what a player did last.
constexpr Time lanes_tail = 200us;

class LinkPlayer {
public:
    struct Inputs {
        Time time{};
        bool hpd = false;
        bool video_active = false;  ///< the lanes still carry video
        bool power_wanted = true;
        bool sleep_wanted = false;
        bool self_refresh_wanted = false;
        bool link_wanted = true;  ///< without it, a player runs only to switch the backlight
        PowerOutputs backlight;   ///< those that are on, of the board's outputs that go over AUX
    };

    struct State {
        bool wants_video = false;
        SidePackets side;
        bool holds_run = false;          ///< the run must go on though its frames have come
        bool finished = false;           ///< it will do no more
        bool failed = false;             ///< the run is over
        const char* failure = "";        ///< why, unless it has left a finding
        bool paused = false;             ///< it has done what it will about a wanted sleep or self refresh
        bool resumed = false;            ///< for good, perhaps sooner than it was asked to
        bool in_self_refresh = false;    ///< from the start of the entry to the end of the exit
        Time resume_time = Time::max();  ///< when it must be played again at the latest
    };

    virtual ~LinkPlayer() = default;

    /// Call before each clock edge, when an input changes, and at the resume time.
    virtual State play(const Inputs& inputs) = 0;
};

/// The pins of the board that a driver may switch.
struct BoardPins {
    std::function<void(PowerOutputs on)> set;
    std::function<void(Frequency, double duty)> run_pwm;  ///< a duty of 0 stops it
};

/// What a driver has around it.
struct DriverHost {
    SourceHost host;
    ManualPorts ports;
    BoardPins board;
    std::function<void(const Mode&)> set_mode;
};

using DriverMaker = std::function<std::unique_ptr<LinkPlayer>(DriverHost)>;

}  // namespace panelsim
