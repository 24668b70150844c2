// Judges eDP lanes, set up by the AUX beside them or else as they themselves suggest.
#pragma once

#include "sim/check/aux_judge.h"
#include "sim/trace/edp_probe.h"

namespace panelsim {

/// Stands in when the rate is not known. No reported frequency then depends on it.
constexpr double placeholder_rate_bps = 2.7e9;

class LaneJudge {
public:
    LaneJudge(Judging& judging, int lanes, Time symbol_time);

    RecordedLanes& recorded() { return m_recorded; }
    bool started() const { return m_lanes != 0; }
    void start(int lanes, Time time);
    void receive(const EdpBurst& burst);
    void lose_signal(Time time) { m_link.lose_signal(time); }
    /// `powered` counts only where AUX has set the link up.
    LinkActivity finish(Time end, bool powered = true);

private:
    void check_inferred_link();
    void check_rate();

    Judging& m_judging;
    Panel m_panel;
    EdpMainLink m_link;
    RecordedLanes m_recorded{m_link, m_panel};
    int m_lanes = 0;
    double m_rate_bps = 0;
    std::optional<EdpLaneProbe> m_lane_probe;
    std::optional<EdpPanelProbe> m_panel_probe;
};

}  // namespace panelsim
