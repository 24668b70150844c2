#include "models/edp/aux_text.h"

#include <fmt/core.h>

#include <array>

#include "models/core/quantity.h"
#include "models/core/text.h"
#include "models/panel/dpcd.h"

namespace panelsim {
namespace {

using Phrases = std::vector<std::string>;

using Flags = std::initializer_list<std::pair<unsigned, const char*>>;

/// Each flag that is set, after a comma.
std::string flags_text(unsigned byte, Flags flags) {
    std::string text;
    for (const auto& [mask, name] : flags) text += (byte & mask) != 0 ? fmt::format(", {}", name) : "";
    return text;
}

std::string flag_list(unsigned byte, Flags flags, const char* if_none) {
    const std::string text = flags_text(byte, flags);
    return text.empty() ? if_none : text.substr(2);
}

std::string levels_text(dpcd::Levels levels) {
    return fmt::format("swing {} pre-emphasis {}", levels.swing, levels.pre_emphasis);
}

std::string lane_status_text(unsigned nibble) {
    if ((nibble & dpcd::lane_trained) == dpcd::lane_trained) return "trained";
    return flag_list(nibble,
                     {{dpcd::clock_recovered, "clock recovered"},
                      {dpcd::equalised, "equalised"},
                      {dpcd::symbol_locked, "symbol lock"}},
                     "no clock");
}

std::string setting_text(std::uint32_t address, unsigned byte) {
    const std::string rate = format_quantity(byte * dpcd::rate_code_unit_bps, Unit::bit_rate);
    switch (address) {
        case dpcd::revision:
            return fmt::format("DPCD {}.{}", byte >> 4, byte & 15);
        case dpcd::max_link_rate:
            return "up to " + rate;
        case dpcd::max_lane_count:
        case dpcd::lane_count:
            return fmt::format("{} lane{}{}", byte & 31, (byte & 31) == 1 ? "" : "s",
                               flags_text(byte, {{dpcd::tps3_supported, "TPS3"},
                                                 {dpcd::enhanced_framing, "enhanced framing"}}));
        case dpcd::max_downspread:
            return flag_list(byte, {{1 << 6, "training without AUX"}, {dpcd::tps4_supported, "TPS4"}}, "");
        case dpcd::training_wait:
            return flag_list(byte, {{dpcd::has_extended_capabilities, "more at 2200"}}, "");
        case dpcd::vsc_capability:
            return flag_list(byte, {{1 << 3, "colour by VSC packet"}}, "");
        case dpcd::adaptive_sync_capability:
            return flag_list(byte, {{1, "adaptive-sync packet"}}, "");
        case dpcd::rate_table:
            return "rate table";
        case dpcd::link_rate:
            return byte == 0 ? "rate from the table" : rate;
        case dpcd::training_pattern:
            return ((byte & 15) == 0 ? "training off"
                                     : fmt::format("TPS{}", (byte & 15) == dpcd::tps4 ? 4 : byte & 3)) +
                   flags_text(byte, {{dpcd::scrambler_off, "scrambler off"}});
        case dpcd::downspread:
            return ((byte & dpcd::spread_on) != 0 ? "down-spread" : "no spread") +
                   flags_text(byte, {{dpcd::ignore_msa_timing, "ignore MSA timing"}});
        case dpcd::coding_set:
            return (byte & dpcd::coding_128b_132b) != 0 ? "128b/132b" : (byte & 1) != 0 ? "8b/10b" : "";
        case dpcd::edp_configuration:
            return ((byte & 1) != 0 ? "ASSR on" : "ASSR off") +
                   flags_text(byte, {{dpcd::self_test, "self test"}});
        case dpcd::rate_index:
            return fmt::format("rate table entry {}", byte & 7);
        case dpcd::align_status:
            return (byte & dpcd::lanes_aligned) != 0 ? "lanes aligned" : "lanes not aligned";
        case dpcd::symbol_errors:
            return "symbol error counts";
        case dpcd::frame_crc:
            return "frame CRC";
        case dpcd::crc_control:
            return (byte & 1) != 0 ? "start frame CRC" : "stop frame CRC";
        case dpcd::set_power:
            return dpcd::is_asleep(byte) ? "power down" : "power on";
        case dpcd::edp_revision:
            return byte < 3 ? fmt::format("eDP 1.{}", byte + 1) : "eDP 1.4";
        default:
            return "";
    }
}

std::string backlight_text(std::uint32_t address, unsigned byte, std::optional<std::uint8_t> next) {
    switch (address) {
        case dpcd::edp_general:
            return flag_list(byte,
                             {{dpcd::backlight_adjustable, "backlight adjustable"},
                              {dpcd::enable_by_pin, "enable by pin"},
                              {dpcd::enable_by_aux, "enable by AUX"}},
                             "");
        case dpcd::backlight_capabilities:
            return flag_list(byte,
                             {{dpcd::level_by_pin, "level by pin"},
                              {dpcd::level_by_aux, "level by AUX"},
                              {dpcd::two_byte_level, "in two bytes"},
                              {dpcd::frequency_by_aux, "frequency by AUX"}},
                             "");
        case dpcd::display_control:
            return ((byte & dpcd::backlight_on) != 0 ? "backlight on" : "backlight off") +
                   flags_text(byte, {{dpcd::black_video, "black video"}});
        case dpcd::backlight_mode:
            return std::array{"level by pin", "level preset", "level by AUX", "level by pin times AUX"}.at(
                       byte & 3) +
                   flags_text(byte, {{dpcd::divider_in_use, "frequency by AUX"}});
        case dpcd::backlight_level:
            return fmt::format("level {}", next ? byte << 8 | *next : byte);
        case dpcd::backlight_bits:
            return fmt::format("level of {} bits", byte & 31);
        case dpcd::backlight_bits + 1:
            return fmt::format("at least {} bits", byte & 31);
        case dpcd::backlight_bits + 2:
            return fmt::format("at most {} bits", byte & 31);
        case dpcd::backlight_divider:
            return fmt::format("PWM divider {}", byte);
        default:
            return "";
    }
}

std::string self_refresh_text(std::uint32_t address, unsigned byte) {
    constexpr std::array states{"inactive",           "active on the source's timing",
                                "showing its buffer", "active on its own timing",
                                "resynchronising",    "in state 5",
                                "in state 6",         "failed"};
    switch (address) {
        case dpcd::self_refresh_capability:
            return byte == 0 ? "no self refresh" : byte == 1 ? "self refresh 1" : "self refresh 2";
        case dpcd::self_refresh_timing:
            return fmt::format("setup {} us{}", dpcd::self_refresh_setup(byte) / 1us,
                               flags_text(byte, {{dpcd::exit_needs_no_training, "no training on exit"}}));
        case dpcd::self_refresh_control:
            return ((byte & dpcd::self_refresh_enabled) != 0 ? "self refresh on" : "self refresh off") +
                   flags_text(byte, {{dpcd::link_stays_on, "link stays on"},
                                     {dpcd::verify_crc, "verify CRC"},
                                     {dpcd::frame_capture, "frame capture"}});
        case dpcd::self_refresh_errors:
            return flag_list(byte, {{1, "CRC error"}, {2, "buffer error"}, {4, "VSC packet error"}},
                             "no self refresh error");
        case dpcd::self_refresh_status:
            return std::string("self refresh ") + states.at(byte & 7);
        case dpcd::self_refresh_latency:
            return fmt::format("frames to resynchronise: at most {}, last {}", byte & 15, byte >> 4);
        case dpcd::self_refresh_last_packet:
            return "last VSC " +
                   flag_list(byte, {{1, "active"}, {2, "update"}, {4, "CRC valid"}}, "inactive");
        default:
            return "";
    }
}

/// Gathers what is said of single lanes, so that equal neighbours read `lanes 0-3 ...`.
class LanePhrases {
public:
    explicit LanePhrases(Phrases& phrases) : m_phrases(phrases) {}

    void add(unsigned lane, const std::string& text) {
        if (text == m_text && lane == m_last + 1) {
            m_phrases.back() = fmt::format("lanes {}-{} {}", m_first, lane, text);
        } else {
            m_phrases.push_back(fmt::format("lane {} {}", lane, text));
            m_first = lane;
        }
        m_last = lane;
        m_text = text;
    }

private:
    Phrases& m_phrases;
    std::string m_text;
    unsigned m_first = 0;
    unsigned m_last = 0;
};

}  // namespace

std::string describe_request(const AuxTransaction& transaction) {
    constexpr std::array verbs{"write", "read", "I2C write", "I2C read", "I2C write status"};
    std::string text = fmt::format("{} {:0{}X}", verbs.at(static_cast<std::size_t>(transaction.command)),
                                   transaction.address, transaction.is_native() ? 5 : 2);
    if (!transaction.data.empty()) text += ':';
    for (const std::uint8_t byte : transaction.data) text += fmt::format(" {:02X}", byte);
    return text;
}

std::string describe_meaning(const AuxTransaction& transaction) {
    if (!transaction.is_native()) {
        if (transaction.length == 0) return transaction.middle_of_transaction ? "start" : "stop";
        if (transaction.address == 0x30) return "EDID segment";
        if (transaction.address != 0x50) return "";
        return transaction.command == AuxCommand::i2c_read ? "EDID bytes" : "EDID offset";
    }
    Phrases phrases;
    LanePhrases lanes(phrases);
    std::uint32_t next = transaction.address;
    for (const unsigned byte : transaction.data) {
        std::uint32_t address = dpcd::unmirrored(next++);
        if (address - dpcd::extended_capabilities < dpcd::training_wait)
            address -= dpcd::extended_capabilities;
        if (const unsigned lane = address - dpcd::lane_levels; lane < 4) {
            lanes.add(lane, levels_text(dpcd::Levels::from_setting(byte)));
        } else if (const unsigned pair = address - dpcd::lane_status; pair < 2) {
            for (const unsigned odd : {0U, 1U}) lanes.add(2 * pair + odd, lane_status_text(byte >> 4 * odd));
        } else if (const unsigned asking = address - dpcd::adjust_request; asking < 2) {
            for (const unsigned odd : {0U, 1U}) {
                lanes.add(2 * asking + odd,
                          "asking for " + levels_text(dpcd::Levels::from_request(byte >> 4 * odd)));
            }
        } else if (std::string text = setting_text(address, byte) +
                                      backlight_text(address, byte, transaction.byte_at(next)) +
                                      self_refresh_text(address, byte);
                   !text.empty()) {
            phrases.push_back(std::move(text));
        }
    }
    return join(phrases, "; ");
}

std::string pattern_text(LanePattern pattern) {
    constexpr std::array names{"no training pattern", "TPS1", "TPS2", "TPS3", "nothing", "TPS4"};
    return names.at(static_cast<std::size_t>(pattern));
}

std::string_view reply_name(AuxReply reply) {
    constexpr std::array names{"ACK", "NACK", "DEFER", "I2C NACK", "I2C DEFER", "no reply"};
    return names.at(static_cast<std::size_t>(reply));
}

}  // namespace panelsim
