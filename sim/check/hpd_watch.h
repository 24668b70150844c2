// Follows HPD and the supply of a recording: when the panel is there, and what the source makes of each
// pulse.
#pragma once

#include "sim/check/aux_judge.h"

namespace panelsim {

class HpdWatch {
public:
    HpdWatch(AuxJudge& judge, Observations& observations) : m_judge(judge), m_observations(observations) {}

    void hpd(bool high, Time time);
    void supply(bool on, Time time);
    /// Call when HPD may have been low for longer than an interrupt.
    void check_unplug(Time time);
    /// Call before the judge takes it. Returns whether the panel is there to answer.
    bool take(const AuxTransaction& transaction);
    void finish(Time end);

private:
    /// HPD went away under a link that was up, and came back too soon for the supply to have been cut.
    struct Unplug {
        Time start;
        Time end;
    };

    void set_present(bool present, Time time);
    void judge_interrupt(Time time, bool status_read);

    AuxJudge& m_judge;
    Observations& m_observations;
    std::optional<bool> m_high;
    bool m_ever_high = false;
    bool m_powered = true;
    bool m_present = true;
    Time m_fall{};
    bool m_link_was_up = false;       ///< at that fall
    std::optional<Time> m_interrupt;  ///< the first since the status was read
    std::optional<Unplug> m_unplug;   ///< with no training since
    int m_interrupts = 0;
    int m_glitches = 0;
    int m_unplugs = 0;
};

}  // namespace panelsim
