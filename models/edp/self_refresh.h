// Self refresh, version 1: the panel's states, and the checks on how a source enters and leaves them.
//
// No public source settles the transitions. These follow the order of Linux's drivers, and all that rests on
// them only warns.
#pragma once

#include "models/edp/frame_assembler.h"
#include "models/monitor/activity.h"
#include "models/panel/dpcd.h"

namespace panelsim {

class SelfRefresh {
public:
    /// As in DPCD 2008.
    enum class State { inactive = 0, capturing = 1, showing_buffer = 2, resynchronising = 4, failed = 7 };

    SelfRefresh(const Panel& panel, Observations& observations)
        : m_input(panel.edp), m_observations(observations) {}

    /// With no DPCD 170, as in a capture of the lanes, the packets alone say what the source wants.
    void configure(const StreamSetup& setup, Time time);
    /// The panel has lost its power or was unplugged.
    void reset(Time time);
    void take_packet(const Sdp& packet, Time time);
    void take_step(FrameStep step, Time time);
    void video_starts(Time time);
    /// `by_source` is false if the panel let go of the link on order.
    void video_stops(Time time, bool by_source);
    void lanes_stop(Time time);
    void video_comes_untrained(Time time);
    void finish(Time time);

    State state() const { return m_state; }
    /// The picture does not depend on the link.
    bool holds_picture() const { return m_state == State::showing_buffer; }
    /// The stretches without video in which it kept the picture. The last may end at Time::max().
    const std::vector<Interval>& gaps_bridged() const { return m_gaps; }
    /// DPCD 2006 to 200A.
    std::uint8_t read(std::uint32_t address) const;
    void clear_errors(std::uint8_t bits) { m_errors &= ~bits; }

    std::function<void(Time, State)> on_state;
    std::function<void()> on_error;

private:
    using Crc = std::array<std::uint16_t, 3>;

    /// Of the picture. What follows tells whether the source meant to switch the panel off.
    struct Loss {
        /// If the video comes back, all but `none` warn and `firm` fails. If it never does, the last two
        /// fail.
        enum class Blame { none, doubtful, if_it_lasts, firm };

        Time time;
        std::string cause;
        Blame blame;
    };

    bool has_control(std::uint8_t bit) const { return (m_control.value_or(0) & bit) != 0; }
    bool enabled() const { return !m_control || has_control(dpcd::self_refresh_enabled); }
    void enter(State state, Time time);
    void begin_capture(const Sdp& packet, Time time);
    void check_setup_time(Time time);
    void verify_crc(bool last_chance, Time time);
    void raise(SelfRefreshError error, Time time);
    void report_loss(bool firm);
    void advise(bool holds, Time time, const std::string& message);

    const EdpInput& m_input;
    Observations& m_observations;
    std::optional<std::uint8_t> m_control;
    bool m_variable_refresh = false;
    std::optional<Time> m_asleep_since;

    State m_state = State::inactive;
    bool m_video = false;
    bool m_frame_began = false;  ///< since the state last changed
    std::uint8_t m_last_flags = 0;
    std::optional<Crc> m_crc_due;
    std::optional<Crc> m_crc_found;  ///< of the last frame that differed from it
    std::uint8_t m_errors = 0;
    std::optional<Time> m_first_error;
    bool m_ordered_error_given = false;
    bool m_resynchronised = false;

    std::vector<Interval> m_gaps;
    bool m_came_back = false;  ///< the video did, in this state
    bool m_packet_since_return = false;
    int m_unshown_frames = 0;
    std::optional<Loss> m_loss;
};

}  // namespace panelsim
