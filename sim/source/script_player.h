// Plays `edp.script` on the manual-mode ports of edp_link_control.
#pragma once

#include "sim/config/link_config.h"

class Vedp_link_control;

namespace panelsim {

/// The unit of edp_link_control's rate ports.
constexpr double link_rate_unit_bps = 200e3;

class ScriptPlayer {
public:
    ScriptPlayer(const EdpConfig& config, Vedp_link_control& rtl);

    /// Call before each clock edge, and when the wait is over. Takes every step that is due.
    void play(Time time, bool hpd);

    bool finished() const { return m_next == m_steps.size() && !m_requesting && m_resume == Time{}; }
    bool wants_video() const { return m_video; }
    /// When a `wait` ends; zero while there is none.
    Time resume_time() const { return m_resume; }

private:
    void take(const ScriptStep& step, Time time);
    void start_request(const std::vector<std::uint8_t>& bytes);

    const std::vector<ScriptStep>& m_steps;
    Vedp_link_control& m_rtl;
    std::size_t m_next = 0;
    Time m_resume{};
    bool m_requesting = false;
    bool m_video = false;
};

}  // namespace panelsim
