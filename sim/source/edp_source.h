// Our eDP link controller as a SystemC module: its RTL on HPD and AUX, setting the lanes that it is given.
// Our firmware runs it, or else a script or a driver trains through its manual mode.
//
// Its clock runs only while it has work.
#pragma once

#include "models/systemc/sim_time.h"
#include "sim/source/edp_lanes.h"
#include "sim/source/link_player.h"
#include "sim/source/rtl_in_systemc.h"
#include "sim/source/video_break.h"

namespace panelsim {

class EdpSource : public sc_core::sc_module {
public:
    // To and from the panel
    sc_core::sc_in<double> hpd{"hpd"};
    sc_core::sc_out<bool> aux_request{"aux_request"};
    sc_core::sc_in<bool> aux_reply{"aux_reply"};

    // To and from the board
    sc_core::sc_in<bool> link_enable{"link_enable"};
    sc_core::sc_in<bool> video_enable{"video_enable"};
    sc_core::sc_in<bool> power_request{"power_request"};
    sc_core::sc_out<bool> link_ready{"link_ready"};
    sc_core::sc_out<bool> video_active{"video_active"};
    sc_core::sc_out<bool> frames_sent{"frames_sent"};

    /// `make_driver` may be empty.
    EdpSource(const sc_core::sc_module_name& name, SourceHost host, EdpLanes& lanes, DriverMaker make_driver,
              BoardPins board);
    ~EdpSource() override;

    /// Call with those that are on, of the board's outputs that go over AUX.
    void switch_backlight(PowerOutputs on);

    /// Called whenever the controller may have changed, with its state_o.
    std::function<void(Time, int state)> on_state;

private:
    void run();
    void run_link();
    void reset_controller();
    bool step();
    void expect_frames();
    void follow_controller();
    void report_progress();
    void idle();
    bool hpd_high() const { return hpd.read() > 0.8; }
    /// To the board, a panel that refreshes itself still has its video.
    bool holds_video() const { return m_played.in_self_refresh && video_active.read(); }
    void give_up(const std::string& reason);

    SourceHost m_host;
    std::unique_ptr<Vedp_link_control> m_rtl;
    EdpLanes& m_lanes;
    DriverMaker m_make_driver;
    BoardPins m_board;
    std::unique_ptr<LinkPlayer> m_player;
    LinkPlayer::State m_played;
    VideoBreak m_break;
    PowerOutputs m_backlight;
    sc_core::sc_event m_backlight_switched;
    sc_core::sc_time m_period;
    Time m_longest_frame;

    bool m_video = false;
    bool m_gave_up = false;
    int m_video_starts = 0;
    std::size_t m_frames_wanted = 0;
    Time m_video_deadline = Time::max();
    Time m_script_end = Time::max();
    EdpTransmitter::Status m_reported;
};

}  // namespace panelsim
