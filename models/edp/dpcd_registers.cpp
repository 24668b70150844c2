#include "models/edp/dpcd_registers.h"

#include <algorithm>

#include "models/edp/frame_crc.h"

namespace panelsim {

DpcdRegisters::DpcdRegisters(const Panel& panel, EdpMainLink& link) : m_input(panel.edp), m_link(link) {
    reset({});
}

void DpcdRegisters::reset(Time time) {
    m_bytes = capability_bytes(m_input);
    m_bytes[dpcd::sink_count] = 0x01;
    m_bytes[dpcd::crc_status] = 0x20;
    m_bytes[dpcd::set_power] = m_input.starts_asleep ? dpcd::powered_down : 0x01;
    if (m_input.aux_backlight == AuxBacklight::only || m_input.aux_backlight == AuxBacklight::level)
        m_bytes[dpcd::backlight_mode] = dpcd::preset_level;
    m_status_changed = false;
    m_link.self_refresh().reset(time);
    configure_link(time);
}

std::uint8_t DpcdRegisters::stored(std::uint32_t address) const {
    const auto found = m_bytes.find(address);
    return found == m_bytes.end() ? 0 : found->second;
}

bool DpcdRegisters::writable(std::uint32_t address) {
    constexpr std::array<std::pair<std::uint32_t, std::uint32_t>, 14> read_only{{
        {0x000, 0x02f},      // capabilities; a GUID follows
        {0x040, 0x0ff},      //
        {0x200, 0x200},      // sink count
        {0x202, 0x234},      // status, error counts and test requests
        {0x240, 0x246},      // frame CRC
        {0x400, 0x40b},      // the sink's identity; vendors' registers follow
        {0x500, 0x50b},      // a branch's identity
        {0x700, 0x71f},      // eDP capabilities
        {0x725, 0x727},      // backlight capabilities and status
        {0x2002, 0x2002},    // the mirror of 200
        {0x2008, 0x200a},    // self refresh status
        {0x200c, 0x200f},    // the mirror of 202
        {0x2200, 0x22ff},    // extended capabilities
        {0xf0000, 0xf0002},  // repeaters' capabilities
    }};
    return std::none_of(read_only.begin(), read_only.end(),
                        [&](auto& range) { return address >= range.first && address <= range.second; });
}

std::uint8_t DpcdRegisters::lane_pair(std::uint32_t address) const {
    const bool is_request = address >= dpcd::adjust_request;
    const int even_lane =
        2 * static_cast<int>(address - (is_request ? dpcd::adjust_request : dpcd::lane_status));
    unsigned byte = 0;
    for (int lane = even_lane; lane < std::min(even_lane + 2, link().lanes); ++lane) {
        const unsigned nibble =
            is_request ? m_link.request(lane, dpcd::Levels::from_setting(stored(dpcd::lane_levels + lane)))
                             .as_request()
                       : m_link.status_bits(lane);
        byte |= nibble << 4 * (lane - even_lane);
    }
    return static_cast<std::uint8_t>(byte);
}

std::uint8_t DpcdRegisters::read(std::uint32_t address) {
    address = dpcd::unmirrored(address);
    if (address - dpcd::lane_status < 2 || address - dpcd::adjust_request < 2) return lane_pair(address);
    if (address == dpcd::align_status) {
        return m_link.aligned() * dpcd::lanes_aligned |
               std::exchange(m_status_changed, false) * dpcd::status_changed;
    }
    if (address >= dpcd::self_refresh_errors && address <= dpcd::self_refresh_last_packet)
        return m_link.self_refresh().read(address);
    if (address == dpcd::sink_status) return m_link.trained() && m_link.parser().synchronised() ? 1 : 0;
    if (const std::uint32_t index = address - dpcd::symbol_errors; index < 8 && index % 2 == 0) {
        // Reading the low byte takes the count, and leaves the high byte to be read.
        const auto lane = static_cast<int>(index / 2);
        const unsigned count = std::min(m_link.take_symbol_errors(lane), 0x7fffU) |
                               unsigned{m_link.lane(lane).symbol_locked} << 15;
        m_bytes[address] = count & 0xff;
        m_bytes[address + 1] = count >> 8;
    }
    return stored(address);
}

void DpcdRegisters::write(std::uint32_t address, std::uint8_t value, Time time) {
    address = dpcd::unmirrored(address);
    m_bytes[address] = address == dpcd::irq_vector ? 0 : value;
    if (address == dpcd::self_refresh_errors) m_link.self_refresh().clear_errors(value);
    if (address == dpcd::backlight_bits && m_input.aux_backlight != AuxBacklight::none)
        m_bytes[address] = std::clamp<int>(value & 31, 1, m_input.backlight_bits);
    if (address == dpcd::crc_control && (value & 1) == 0) m_bytes[dpcd::crc_status] &= 0xf0;
    configure_link(time);
}

MeasuredLink DpcdRegisters::link() const {
    MeasuredLink link;
    const std::size_t index = stored(dpcd::rate_index) & 7;
    if (stored(dpcd::link_rate) != 0) {
        link.rate_bps = stored(dpcd::link_rate) * dpcd::rate_code_unit_bps;
    } else if (m_bytes.count(dpcd::rate_index) != 0 && index < m_input.rate_table_bps.size()) {
        link.rate_bps = m_input.rate_table_bps[index];
    }
    const int lanes = stored(dpcd::lane_count) & 31;
    link.lanes = lanes == 3 || lanes > m_input.lanes ? 0 : lanes;
    link.enhanced_framing =
        m_input.enhanced_framing && (stored(dpcd::lane_count) & dpcd::enhanced_framing) != 0;
    link.assr = m_input.assr && (stored(dpcd::edp_configuration) & 1) != 0;
    for (int lane = 0; lane < link.lanes; ++lane) {
        const dpcd::Levels levels = dpcd::Levels::from_setting(stored(dpcd::lane_levels + lane));
        link.swing.push_back(levels.swing);
        link.pre_emphasis.push_back(levels.pre_emphasis);
    }
    return link;
}

void DpcdRegisters::configure_link(Time time) {
    // Such a panel must lock with no word on AUX, even after a loss of power, so it keeps its last link.
    const bool unset = m_bytes.count(dpcd::lane_count) == 0 && m_input.fast_training;
    if (!unset) m_last_link = link();
    const MeasuredLink& set = m_last_link;
    const bool known_rate =
        stored(dpcd::link_rate) == 0 ||
        (dpcd::is_standard_rate_code(stored(dpcd::link_rate)) && !m_input.rate_table_only);
    const bool listening = known_rate && set.rate_bps > 0 && set.rate_bps <= m_input.max_rate_bps &&
                           (stored(dpcd::coding_set) & dpcd::coding_128b_132b) == 0;
    const std::uint8_t pattern = stored(dpcd::training_pattern);
    StreamSetup setup;
    setup.lanes = listening ? set.lanes : 0;
    setup.enhanced_framing = set.enhanced_framing;
    setup.scrambling = (pattern & 3) == 0 && (pattern & dpcd::scrambler_off) != 0 ? Scrambling::off
                       : set.assr                                                 ? Scrambling::assr
                                                                                  : Scrambling::standard;
    setup.ignore_msa_timing = m_input.ignore_msa && (stored(dpcd::downspread) & dpcd::ignore_msa_timing) != 0;
    setup.may_spread = (stored(dpcd::downspread) & dpcd::spread_on) != 0;
    setup.equalising = (pattern & 3) >= 2 || ((pattern & 3) == 0 && m_input.fast_training);
    setup.self_refresh = m_input.self_refresh ? stored(dpcd::self_refresh_control) : 0;
    setup.asleep = dpcd::is_asleep(stored(dpcd::set_power));
    for (int lane = 0; lane < edp_max_lanes; ++lane)
        m_link.announce_levels(lane, stored(dpcd::lane_levels + lane));
    m_link.configure(setup, set.rate_bps, time);
}

DpcdCapabilities DpcdRegisters::capabilities() const {
    DpcdBytes bytes;
    for (std::uint32_t offset = 0; offset < dpcd::link_rate; ++offset) {
        for (const std::uint32_t address : {offset, dpcd::extended_capabilities + offset})
            bytes[address] = stored(address);
    }
    return read_dpcd_capabilities(bytes);
}

void DpcdRegisters::frame_shown(const Picture& picture) {
    if ((stored(dpcd::crc_control) & 1) == 0) return;
    std::uint32_t address = dpcd::frame_crc;
    for (const std::uint16_t crc : dpcd_frame_crc(picture)) {
        m_bytes[address++] = crc & 0xff;
        m_bytes[address++] = crc >> 8;
    }
    m_bytes[dpcd::crc_status] = 0x20 | ((stored(dpcd::crc_status) + 1) & 15);
}

}  // namespace panelsim
