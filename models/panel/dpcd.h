// DPCD addresses and bits.
#pragma once

#include <cstdint>

#include "models/core/units.h"
#include "models/panel/link_rates.h"

namespace panelsim::dpcd {

constexpr std::uint32_t revision = 0x000;
constexpr std::uint32_t max_link_rate = 0x001;
constexpr std::uint32_t max_lane_count = 0x002;
constexpr std::uint32_t max_downspread = 0x003;
constexpr std::uint32_t channel_coding = 0x006;
constexpr std::uint32_t downstream_ports = 0x007;
constexpr std::uint32_t edp_capabilities = 0x00d;
constexpr std::uint32_t training_wait = 0x00e;
constexpr std::uint32_t rate_table = 0x010;
constexpr std::uint32_t multi_stream_capability = 0x021;
constexpr std::uint32_t compression_capability = 0x060;
constexpr std::uint32_t self_refresh_capability = 0x070;
constexpr std::uint32_t self_refresh_timing = 0x071;
constexpr std::uint32_t link_rate = 0x100;
constexpr std::uint32_t lane_count = 0x101;
constexpr std::uint32_t training_pattern = 0x102;
constexpr std::uint32_t lane_levels = 0x103;
constexpr std::uint32_t downspread = 0x107;
constexpr std::uint32_t coding_set = 0x108;
constexpr std::uint32_t edp_configuration = 0x10a;
constexpr std::uint32_t multi_stream_control = 0x111;
constexpr std::uint32_t rate_index = 0x115;
constexpr std::uint32_t compression_control = 0x160;
constexpr std::uint32_t self_refresh_control = 0x170;
constexpr std::uint32_t panel_replay_control = 0x1b0;
constexpr std::uint32_t sink_count = 0x200;
constexpr std::uint32_t irq_vector = 0x201;
constexpr std::uint32_t lane_status = 0x202;
constexpr std::uint32_t align_status = 0x204;
constexpr std::uint32_t sink_status = 0x205;
constexpr std::uint32_t adjust_request = 0x206;
constexpr std::uint32_t symbol_errors = 0x210;
constexpr std::uint32_t frame_crc = 0x240;
constexpr std::uint32_t crc_status = 0x246;
constexpr std::uint32_t crc_control = 0x270;
constexpr std::uint32_t set_power = 0x600;
constexpr std::uint32_t edp_revision = 0x700;
constexpr std::uint32_t edp_general = 0x701;
constexpr std::uint32_t backlight_capabilities = 0x702;
constexpr std::uint32_t display_control = 0x720;
constexpr std::uint32_t backlight_mode = 0x721;
constexpr std::uint32_t backlight_level = 0x722;
constexpr std::uint32_t backlight_bits = 0x724;  // then its least and its most
constexpr std::uint32_t backlight_divider = 0x728;
constexpr std::uint32_t sink_count_mirror = 0x2002;  // of 200 and 201
constexpr std::uint32_t self_refresh_errors = 0x2006;
constexpr std::uint32_t self_refresh_status = 0x2008;
constexpr std::uint32_t self_refresh_latency = 0x2009;
constexpr std::uint32_t self_refresh_last_packet = 0x200a;
constexpr std::uint32_t status_mirror = 0x200c;  // of 202 to 205
constexpr std::uint32_t extended_capabilities = 0x2200;
constexpr std::uint32_t vsc_capability = 0x2210;
constexpr std::uint32_t adaptive_sync_capability = 0x2214;

constexpr std::uint8_t tps3_supported = 1 << 6;    // 002
constexpr std::uint8_t enhanced_framing = 1 << 7;  // 002, 101
constexpr std::uint8_t scrambler_off = 1 << 5;     // 102
constexpr std::uint8_t at_max_swing = 1 << 2;      // 103 to 106
constexpr std::uint8_t at_max_pre_emphasis = 1 << 5;
constexpr std::uint8_t spread_on = 1 << 4;  // 107
constexpr std::uint8_t ignore_msa_timing = 1 << 7;
constexpr std::uint8_t coding_128b_132b = 1 << 1;  // 006, 108
constexpr std::uint8_t self_test = 1 << 7;         // 10A
constexpr std::uint8_t powered_down = 2;           // 600
constexpr std::uint8_t black_video = 1 << 1;       // 720
constexpr std::uint8_t clock_recovered = 1 << 0;   // a nibble of 202 and 203
constexpr std::uint8_t equalised = 1 << 1;
constexpr std::uint8_t symbol_locked = 1 << 2;
constexpr std::uint8_t lane_trained = clock_recovered | equalised | symbol_locked;
constexpr std::uint8_t lanes_aligned = 1 << 0;  // 204
constexpr std::uint8_t status_changed = 1 << 7;

constexpr std::uint8_t tps4_supported = 1 << 7;             // 003
constexpr std::uint8_t has_extended_capabilities = 1 << 7;  // 00E
constexpr std::uint8_t exit_needs_no_training = 1 << 0;     // 071
constexpr std::uint8_t tps4 = 7;                            // 102
constexpr std::uint8_t self_refresh_enabled = 1 << 0;       // 170
constexpr std::uint8_t link_stays_on = 1 << 1;
constexpr std::uint8_t verify_crc = 1 << 2;
constexpr std::uint8_t frame_capture = 1 << 3;
constexpr std::uint8_t backlight_adjustable = 1 << 0;  // 701
constexpr std::uint8_t enable_by_pin = 1 << 1;
constexpr std::uint8_t enable_by_aux = 1 << 2;
constexpr std::uint8_t level_by_pin = 1 << 0;  // 702
constexpr std::uint8_t level_by_aux = 1 << 1;  // and 721, alone or as a product
constexpr std::uint8_t two_byte_level = 1 << 2;
constexpr std::uint8_t frequency_by_aux = 1 << 5;
constexpr std::uint8_t backlight_on = 1 << 0;  // 720
constexpr std::uint8_t preset_level = 1;       // 721
constexpr std::uint8_t divider_in_use = 1 << 3;

constexpr std::uint8_t revision_1_4 = 0x14;
constexpr double backlight_clock_hz = 27e6;
constexpr double rate_code_unit_bps = 0.27e9;
constexpr double rate_table_unit_bps = 200e3;

inline bool is_standard_rate_code(std::uint8_t code) {
    return is_standard_link_rate(code * rate_code_unit_bps);
}

constexpr bool is_asleep(std::uint8_t power_state) { return (power_state & 7) != 1; }

/// From DPCD 071, whose last code is invalid.
constexpr Time self_refresh_setup(std::uint8_t timing) { return 330us - std::min(timing >> 1 & 7, 6) * 55us; }

/// The register that `address` repeats, or else itself.
constexpr std::uint32_t unmirrored(std::uint32_t address) {
    if (address - sink_count_mirror < 2) return address - sink_count_mirror + sink_count;
    return address - status_mirror < 4 ? address - status_mirror + lane_status : address;
}

/// Drive levels, each 0 to 3.
struct Levels {
    int swing = 0;
    int pre_emphasis = 0;

    static constexpr Levels from_setting(std::uint8_t byte) { return {byte & 3, byte >> 3 & 3}; }
    static constexpr Levels from_request(unsigned nibble) {
        return {static_cast<int>(nibble & 3), static_cast<int>(nibble >> 2 & 3)};
    }
    constexpr std::uint8_t as_request() const { return static_cast<std::uint8_t>(swing | pre_emphasis << 2); }
    constexpr bool operator==(const Levels& other) const { return as_request() == other.as_request(); }
};

}  // namespace panelsim::dpcd
