#include "models/panel/edp_quirks.h"

#include <fmt/core.h>

#include <numeric>

#include "models/core/text.h"
#include "models/edid/edid.h"

namespace panelsim {
namespace {

constexpr int most_repeats = 1000000;

/// A field that only refines another would silently do nothing without it.
void require_beside(Fields& fields, std::initializer_list<const char*> keys, bool other_is_set,
                    const char* other) {
    for (const char* key : keys) {
        if (fields.has(key) && !other_is_set)
            fields.reject(key, fmt::format("has no effect without {}", other));
    }
}

std::optional<Time> read_optional_time(Fields& fields, const std::string& key) {
    const std::optional<double> seconds = fields.optional_quantity(key, Unit::second, 1e-6, 10);
    return seconds ? std::optional{from_seconds(*seconds)} : std::nullopt;
}

std::optional<int> read_zero_to_three(Fields& fields, const std::string& key) {
    const std::optional<double> value = fields.optional_quantity(key, Unit::count, 0, 3);
    return value ? std::optional{static_cast<int>(*value)} : std::nullopt;
}

std::optional<std::uint32_t> read_dpcd_address(Fields& fields, const std::string& key) {
    const std::string given = lower(trim(fields.text(key, "any")));
    if (given == "any") return std::nullopt;
    const std::string digits = given.substr(starts_with(given, "0x") ? 2 : 0);
    if (digits.empty() || digits.size() > 5 ||
        digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        fields.reject(key, fmt::format("'{}' is not any, or a DPCD address in hex such as 202", given));
    return static_cast<std::uint32_t>(std::stoul(digits, nullptr, 16));
}

void read_aux_quirks(Fields& fields, EdpInput& edp) {
    edp.defers = fields.integer("edp.defers", edp.defers, 0, 1000);
    edp.i2c_defers = fields.integer("edp.i2c_defers", edp.i2c_defers, 0, 1000);
    edp.i2c_read_size = fields.integer("edp.i2c_read_size", edp.i2c_read_size, 1, 16);
    edp.reply_zeros = fields.integer("edp.reply_zeros", edp.reply_zeros, 0, 32);
    edp.reply_half_bit = fields.time("edp.reply_half_bit", edp.reply_half_bit, 250ns, 1us);
    edp.bad_reply = fields.choice("edp.bad_reply", edp.bad_reply,
                                  {"none", "silent", "corrupt", "short", "defer", "i2c_nack"});
    edp.bad_reply_to = read_dpcd_address(fields, "edp.bad_reply_to");
    edp.bad_replies = fields.integer("edp.bad_replies", edp.bad_replies, 0, most_repeats);
    require_beside(fields, {"edp.bad_reply_to", "edp.bad_replies"}, fields.has("edp.bad_reply"),
                   "edp.bad_reply");
    if (edp.bad_reply_to && edp.bad_reply == BadReply::i2c_nack)
        fields.reject("edp.bad_reply_to", "an I2C NACK answers no DPCD address");
    edp.starts_asleep = fields.flag("edp.starts_asleep", edp.starts_asleep);
    edp.wake_time = fields.time("edp.wake_time", edp.wake_time, {}, 1s);
}

void seal_edid_block(std::uint8_t* block) {
    block[edid_block_bytes - 1] =
        static_cast<std::uint8_t>(-std::accumulate(block, block + edid_block_bytes - 1, 0));
}

void read_edid_quirks(Fields& fields, Panel& panel) {
    constexpr std::size_t extension_count = 126;
    std::vector<std::uint8_t>& edid = panel.edid;
    require_beside(fields, {"edp.edid_errors", "edp.edid_blocks"}, !edid.empty(), "an EDID");
    panel.edp.edid_errors = fields.integer("edp.edid_errors", 0, 0, most_repeats);
    const auto own = static_cast<int>(edid.size() / edid_block_bytes);
    const int blocks = fields.integer("edp.edid_blocks", own, own, std::max(own, 256));
    if (blocks == own) return;
    for (int block = own; block < blocks; ++block) {
        // A CTA extension, revision 3, that holds nothing
        edid.insert(edid.end(), {0x02, 0x03});
        edid.resize((block + 1) * edid_block_bytes);
        seal_edid_block(edid.data() + block * edid_block_bytes);
    }
    edid[extension_count] = static_cast<std::uint8_t>(blocks - 1);
    seal_edid_block(edid.data());
}

/// One for all lanes, or one for each.
std::array<int, 4> read_lane_levels(Fields& fields, const std::string& key) {
    const std::vector<std::string> items = fields.list(key);
    std::array<int, 4> levels{};
    if (items.size() > levels.size()) fields.reject(key, "names more than 4 lanes");
    for (std::size_t lane = 0; lane < (items.size() == 1 ? levels.size() : items.size()); ++lane)
        levels[lane] = static_cast<int>(fields.item(key, items[lane % items.size()], Unit::count, 0, 3));
    return levels;
}

void read_training_quirks(Fields& fields, EdpInput& edp) {
    edp.rate_table_only = fields.flag("edp.rate_table_only", edp.rate_table_only);
    if (edp.rate_table_only && edp.rate_table_bps.empty())
        fields.reject("edp.rate_table_only", "needs a table in edp.rates");
    edp.wanted_swing = read_lane_levels(fields, "edp.wants_swing");
    edp.wanted_pre_emphasis = read_lane_levels(fields, "edp.wants_pre_emphasis");
    for (std::size_t lane = 0; lane < edp.wanted_swing.size(); ++lane) {
        if (edp.wanted_swing[lane] + edp.wanted_pre_emphasis[lane] > 3)
            fields.reject("edp.wants_pre_emphasis", "with edp.wants_swing it may add up to 3 at most");
    }
    edp.never_equalises = read_zero_to_three(fields, "edp.never_equalises");
    edp.no_clock_above_bps = fields.optional_quantity("edp.no_clock_above", Unit::bit_rate, 0, 8.1e9);
    edp.stuck_swing = read_zero_to_three(fields, "edp.stuck_swing");
    require_beside(fields, {"edp.stuck_swing"}, edp.no_clock_above_bps.has_value(), "edp.no_clock_above");
    edp.no_equalisation_above_bps =
        fields.optional_quantity("edp.no_equalisation_above", Unit::bit_rate, 0, 8.1e9);
}

void read_upsets(Fields& fields, EdpInput& edp) {
    edp.lose_lock_after = read_optional_time(fields, "edp.lose_lock_after");
    edp.loses = fields.choice("edp.loses", edp.loses, {"equalisation", "clock", "symbol_lock", "alignment"});
    require_beside(fields, {"edp.loses"}, edp.lose_lock_after.has_value(), "edp.lose_lock_after");
    edp.hpd_pulse = read_optional_time(fields, "edp.hpd_pulse");
    edp.hpd_pulse_after = fields.time("edp.hpd_pulse_after", edp.hpd_pulse_after, 1us, 10s);
    require_beside(fields, {"edp.hpd_pulse_after"}, edp.hpd_pulse.has_value(), "edp.hpd_pulse");
    edp.recovery_time = fields.time("edp.recovery_time", edp.recovery_time, 1ms, 10s);
    edp.self_refresh_error =
        fields.choice("edp.self_refresh_error", edp.self_refresh_error, {"none", "crc", "storage", "vsc"});
    require_beside(fields, {"edp.self_refresh_error"}, edp.self_refresh, "edp.self_refresh");
}

}  // namespace

void read_edp_quirks(Fields& fields, Panel& panel) {
    read_aux_quirks(fields, panel.edp);
    read_edid_quirks(fields, panel);
    read_training_quirks(fields, panel.edp);
    read_upsets(fields, panel.edp);
}

}  // namespace panelsim
