#include "sim/source/script_player.h"

#include <Vedp_link_control.h>

namespace panelsim {

ScriptPlayer::ScriptPlayer(const EdpConfig& config, Vedp_link_control& rtl)
    : m_steps(config.script), m_rtl(rtl) {
    rtl.manual_start_i = 0;
    rtl.manual_phy_enable_i = 0;
    rtl.manual_training_pattern_i = 0;
    rtl.manual_swing_i = 0;
    rtl.manual_pre_emphasis_i = 0;
    rtl.manual_assr_i = 0;
    rtl.manual_enhanced_framing_i = 0;
    rtl.manual_downspread_i = config.downspread;
}

void ScriptPlayer::play(Time time, bool hpd) {
    if (m_requesting) {
        m_rtl.manual_start_i = 0;
        m_requesting = m_rtl.aux_done_o == 0;
        if (m_requesting) return;
    }
    if (time >= m_resume) m_resume = {};
    for (; m_next < m_steps.size() && !m_requesting && m_resume == Time{}; ++m_next) {
        const ScriptStep& step = m_steps[m_next];
        if ((step.kind == ScriptStep::Kind::wait_hpd && !hpd) ||
            (step.kind == ScriptStep::Kind::request && m_rtl.aux_busy_o != 0))
            return;
        take(step, time);
    }
}

void ScriptPlayer::take(const ScriptStep& step, Time time) {
    constexpr int on_every_lane = 0b01010101;
    switch (step.kind) {
        case ScriptStep::Kind::wait:
            m_resume = step.duration > Time{} ? time + step.duration : Time{};
            break;
        case ScriptStep::Kind::wait_hpd:
            break;
        case ScriptStep::Kind::request:
            start_request(step.bytes);
            break;
        case ScriptStep::Kind::link:
            m_rtl.manual_phy_enable_i = step.rate_bps > 0;
            m_rtl.manual_rate_i = std::lround(step.rate_bps / link_rate_unit_bps);
            m_rtl.manual_lane_count_i = step.value;
            break;
        case ScriptStep::Kind::pattern:
            m_rtl.manual_training_pattern_i = step.value;
            break;
        case ScriptStep::Kind::drive:
            m_rtl.manual_swing_i = step.value * on_every_lane;
            m_rtl.manual_pre_emphasis_i = step.pre_emphasis * on_every_lane;
            break;
        case ScriptStep::Kind::assr:
            m_rtl.manual_assr_i = step.value;
            break;
        case ScriptStep::Kind::framing:
            m_rtl.manual_enhanced_framing_i = step.value;
            break;
        case ScriptStep::Kind::video:
            m_video = step.value != 0;
            break;
    }
}

void ScriptPlayer::start_request(const std::vector<std::uint8_t>& bytes) {
    constexpr std::size_t header_bytes = 4;
    m_rtl.manual_command_i = bytes[0] >> 4;
    m_rtl.manual_address_i = (bytes[0] & 15) << 16 | bytes[1] << 8 | bytes[2];
    m_rtl.manual_address_only_i = bytes.size() < header_bytes;
    m_rtl.manual_length_i = bytes.size() < header_bytes ? 0 : bytes[3];
    m_rtl.manual_count_i = std::max(bytes.size(), header_bytes) - header_bytes;
    m_rtl.manual_data_i = {};
    for (std::size_t i = 0; i < m_rtl.manual_count_i; ++i)
        m_rtl.manual_data_i[i / 4] |= std::uint32_t{bytes[header_bytes + i]} << 8 * (i % 4);
    m_rtl.manual_start_i = 1;
    m_requesting = true;
}

}  // namespace panelsim
