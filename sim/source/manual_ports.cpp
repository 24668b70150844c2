#include "sim/source/manual_ports.h"

#include <Vedp_link_control.h>

#include <algorithm>
#include <cmath>

namespace panelsim {

ManualPorts::ManualPorts(Vedp_link_control& rtl, bool downspread, Repeats repeats) : m_rtl(rtl) {
    rtl.manual_i = 1;
    rtl.manual_once_i = repeats == Repeats::none;
    rtl.manual_start_i = 0;
    rtl.manual_phy_enable_i = 0;
    rtl.manual_training_pattern_i = 0;
    rtl.manual_swing_i = 0;
    rtl.manual_pre_emphasis_i = 0;
    rtl.manual_assr_i = 0;
    rtl.manual_enhanced_framing_i = 0;
    set_downspread(downspread);
}

void ManualPorts::set_link(double rate_bps, int lanes) {
    m_rtl.manual_phy_enable_i = rate_bps > 0;
    m_rtl.manual_rate_i = std::lround(rate_bps / link_rate_unit_bps);
    m_rtl.manual_lane_count_i = lanes;
}

void ManualPorts::set_pattern(int pattern) { m_rtl.manual_training_pattern_i = pattern; }

void ManualPorts::set_levels(int lane, int swing, int pre_emphasis) {
    const unsigned others = ~(3U << 2 * lane);
    m_rtl.manual_swing_i = (m_rtl.manual_swing_i & others) | swing << 2 * lane;
    m_rtl.manual_pre_emphasis_i = (m_rtl.manual_pre_emphasis_i & others) | pre_emphasis << 2 * lane;
}

void ManualPorts::set_downspread(bool on) { m_rtl.manual_downspread_i = on; }

void ManualPorts::set_assr(bool on) { m_rtl.manual_assr_i = on; }

void ManualPorts::set_enhanced_framing(bool on) { m_rtl.manual_enhanced_framing_i = on; }

bool ManualPorts::aux_is_free() const { return m_rtl.manual_ready_o != 0; }

void ManualPorts::start_request(const std::vector<std::uint8_t>& bytes) {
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

void ManualPorts::follow_request() {
    m_rtl.manual_start_i = 0;
    m_requesting &= m_rtl.aux_done_o == 0;
}

std::vector<std::uint8_t> ManualPorts::reply() const {
    constexpr int timed_out = 4;
    if (m_rtl.aux_result_o == timed_out) return {};
    std::vector<std::uint8_t> bytes{m_rtl.aux_reply_o};
    for (std::size_t i = 0; i < m_rtl.aux_reply_count_o; ++i)
        bytes.push_back(static_cast<std::uint8_t>(m_rtl.aux_reply_data_o[i / 4] >> 8 * (i % 4)));
    return bytes;
}

bool ManualPorts::plugged() const { return m_rtl.plugged_o != 0; }

bool ManualPorts::interrupt() const { return m_rtl.irq_o != 0; }

}  // namespace panelsim
