#include "sim/source/script_player.h"

#include "models/edp/burst.h"

namespace panelsim {

LinkPlayer::State ScriptPlayer::play(const Inputs& inputs) {
    const std::vector<ScriptStep>& steps = m_config.edp.script;
    m_ports.follow_request();
    if (m_resume <= inputs.time) m_resume.reset();
    for (; m_next < steps.size() && !m_ports.requesting() && !m_resume; ++m_next) {
        const ScriptStep& step = steps[m_next];
        if ((step.kind == ScriptStep::Kind::wait_hpd && !inputs.hpd) ||
            (step.kind == ScriptStep::Kind::request && !m_ports.aux_is_free()))
            break;
        take(step, inputs.time);
    }
    // The exit is over only when the video is back.
    m_refreshing = m_self_refresh || (m_refreshing && !inputs.video_active);
    State state;
    state.wants_video = m_video;
    state.finished = m_next == steps.size() && !m_ports.requesting() && !m_resume;
    state.side = m_side;
    state.in_self_refresh = m_refreshing && !state.finished;
    state.holds_run = !state.finished;
    state.resume_time = m_resume.value_or(Time::max());
    return state;
}

void ScriptPlayer::take(const ScriptStep& step, Time time) {
    switch (step.kind) {
        case ScriptStep::Kind::wait:
            if (step.duration > Time{}) m_resume = time + step.duration;
            break;
        case ScriptStep::Kind::wait_hpd:
            break;
        case ScriptStep::Kind::request:
            m_ports.start_request(step.bytes);
            break;
        case ScriptStep::Kind::link:
            m_ports.set_link(step.rate_bps, step.value);
            break;
        case ScriptStep::Kind::pattern:
            m_ports.set_pattern(step.value);
            break;
        case ScriptStep::Kind::drive:
            for (int lane = 0; lane < edp_max_lanes; ++lane)
                m_ports.set_levels(lane, step.value, step.pre_emphasis);
            break;
        case ScriptStep::Kind::assr:
            m_ports.set_assr(step.value != 0);
            break;
        case ScriptStep::Kind::framing:
            m_ports.set_enhanced_framing(step.value != 0);
            break;
        case ScriptStep::Kind::video:
            m_video = step.value != 0;
            break;
        case ScriptStep::Kind::packet:
            m_side.set(step.value, step.bytes);
            break;
        case ScriptStep::Kind::colour:
            m_side.colour_by_packet = step.value != 0;
            break;
        case ScriptStep::Kind::self_refresh:
            m_self_refresh = step.value != 0;
            m_side.set_self_refresh(m_self_refresh ? std::optional{crc_of_frame_sent(m_config)}
                                                   : std::nullopt);
            break;
    }
}

}  // namespace panelsim
