#include "sim/config/link_config.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

constexpr std::array controller_settings{"edp.link_rate",
                                         "edp.lanes",
                                         "edp.tps3",
                                         "edp.tps4",
                                         "edp.assr",
                                         "edp.enhanced_framing",
                                         "edp.fast_training",
                                         "edp.fast_training_time",
                                         "edp.self_refresh_link",
                                         "edp.vsc",
                                         "edp.adaptive_sync",
                                         "edp.sdp.bpc",
                                         "edp.sdp.encoding",
                                         "edp.sdp.omit",
                                         "edp.sdp.v_total",
                                         "edp.sdp.fixed_total"};

/// `R5,G0`, numbered at the mapping's depth.
std::uint32_t read_colour_bits(Fields& fields, const std::string& key, int bpc) {
    std::uint32_t mask = 0;
    for (const std::string& item : fields.list(key)) {
        const std::string name = lower(item);
        const std::size_t colour =
            name.size() == 2 ? std::string_view("bgr").find(name[0]) : std::string_view::npos;
        if (colour == std::string_view::npos || name[1] < '0' || name[1] >= '0' + bpc) {
            fields.reject(key,
                          fmt::format("'{}' is not a colour bit; they run from R0 to B{}", item, bpc - 1));
        }
        mask |= 1U << (8 * colour + 8 - bpc + (name[1] - '0'));
    }
    return mask;
}

std::vector<int> read_vrr_lines(Fields& fields, const Panel& panel, const Mode& mode) {
    const std::string key = "edp.vrr";
    const std::string value = fields.text(key, "off");
    if (const std::optional<bool> on = parse_switch(value)) {
        if (!*on) return {};
        const auto limit = panel.vrr_limits.find(Rule::timing_v_total);
        const bool bounded = limit != panel.vrr_limits.end() && limit->second.max;
        const int longest =
            bounded ? static_cast<int>(*limit->second.max) : std::min(2 * mode.v.total(), max_total_size);
        const int shortest = mode.v.total();
        return {shortest, std::max(longest, shortest), (std::max(longest, shortest) + shortest) / 2};
    }
    std::string items = value;
    for (const std::string_view range : {"..", ":", "-"}) {
        if (const std::size_t at = items.find(range); at != std::string::npos && at > 0)
            items.replace(at, range.size(), ",");
    }
    std::vector<int> lines;
    for (const std::string& item : split(items, ',')) {
        lines.push_back(
            static_cast<int>(fields.item(key, item, Unit::count, mode.v.active + 1, max_total_size)));
    }
    return lines;
}

std::vector<ScriptStep> read_script(Fields& fields) {
    const Field* field = fields.find("edp.script");
    if (field == nullptr) return {};
    try {
        if (is_script_file(field->value)) return parse_edp_script(read_text_file(field->value), field->value);
        return parse_edp_script(field->items.empty() ? field->value : join(field->items, "\n"), "line");
    } catch (const InputError& error) {
        fields.reject("edp.script", error.what());
    }
}

Wish read_wish(Fields& fields, const std::string& key, bool by_default) {
    const std::string value = fields.text(key, by_default ? "true" : "false");
    if (lower(trim(value)) == "force") return Wish::forced;
    const std::optional<bool> wanted = parse_switch(value);
    if (!wanted) fields.reject(key, fmt::format("'{}' is not true, false or force", value));
    return *wanted ? Wish::if_offered : Wish::off;
}

std::optional<Time> read_time_into_video(Fields& fields, const std::string& key) {
    if (lower(trim(fields.text(key, "never"))) == "never") return std::nullopt;
    return fields.time(key, {}, 1us, 10s);
}

void reject_unless(const Fields& fields, bool in_effect, std::initializer_list<const char*> keys,
                   const char* needed) {
    for (const char* key : keys) {
        if (!in_effect && fields.has(key))
            fields.reject(key, fmt::format("has no effect without {}", needed));
    }
}

void read_video_break(Fields& fields, EdpConfig& edp, const Mode& mode) {
    edp.sleep_after = read_time_into_video(fields, "edp.sleep_after");
    edp.self_refresh_after = read_time_into_video(fields, "edp.self_refresh_after");
    if (edp.sleep_after && edp.self_refresh_after)
        fields.reject("edp.self_refresh_after",
                      "a run has one break in its video, and edp.sleep_after is set too");
    edp.self_refresh_for =
        fields.time("edp.self_refresh_for", std::min<Time>(3 * mode.frame_time(), 10s), 1us, 10s);
    edp.self_refresh_link_on = fields.flag("edp.self_refresh_link", false);
    reject_unless(fields, edp.self_refresh_after.has_value(),
                  {"edp.self_refresh_for", "edp.self_refresh_link"}, "edp.self_refresh_after");
    edp.fast_training = read_wish(fields, "edp.fast_training", false);
    edp.fast_training_time = fields.time("edp.fast_training_time", edp.fast_training_time, {}, 10ms);
    reject_unless(fields, edp.fast_training != Wish::off, {"edp.fast_training_time"}, "edp.fast_training");
}

EdpPacketConfig read_packets(Fields& fields, const EdpConfig& edp, const VideoConfig& video) {
    EdpPacketConfig packets;
    packets.vsc = read_wish(fields, "edp.vsc", false);
    packets.bpc = fields.integer("edp.sdp.bpc", video.bpc, 6, 16);
    if (packets.bpc % 2 != 0 || packets.bpc == 14) fields.reject("edp.sdp.bpc", "must be 6, 8, 10, 12 or 16");
    packets.encoding = fields.integer("edp.sdp.encoding", 0, 0, 15);
    packets.omit = fields.flag("edp.sdp.omit", false);
    reject_unless(fields, packets.vsc != Wish::off, {"edp.sdp.bpc", "edp.sdp.encoding", "edp.sdp.omit"},
                  "edp.vsc");

    const bool varies = !edp.vrr_lines.empty();
    packets.adaptive_sync = read_wish(fields, "edp.adaptive_sync", true);
    if (!varies && packets.adaptive_sync == Wish::if_offered) packets.adaptive_sync = Wish::off;
    int least_total = video.mode.v.total();
    for (const int total : edp.vrr_lines) least_total = std::min(least_total, total);
    packets.v_total = fields.integer("edp.sdp.v_total", least_total, 0, max_total_size);
    packets.fixed_total = fields.flag("edp.sdp.fixed_total", !varies);
    reject_unless(fields, packets.adaptive_sync != Wish::off, {"edp.sdp.v_total", "edp.sdp.fixed_total"},
                  "an adaptive-sync packet, which edp.vrr or edp.adaptive_sync=force sends");

    packets.bad_crc = fields.flag("edp.sdp.bad_crc", false);
    const auto refreshes = [](const ScriptStep& step) { return step.kind == ScriptStep::Kind::self_refresh; };
    reject_unless(fields,
                  edp.self_refresh_after || std::any_of(edp.script.begin(), edp.script.end(), refreshes),
                  {"edp.sdp.bad_crc"}, "edp.self_refresh_after");
    return packets;
}

bool is_automatic(Fields& fields, const std::string& key) {
    return lower(trim(fields.text(key, "auto"))) == "auto";
}

}  // namespace

bool is_controller_setting(const std::string& key) {
    return std::find(controller_settings.begin(), controller_settings.end(), key) !=
           controller_settings.end();
}

bool is_script_file(const std::string& value) {
    std::error_code ignored;
    const std::vector<std::string> words = split_words(value);
    const bool one_statement = value.find_first_of(";\n") == std::string::npos;
    return std::filesystem::exists(value, ignored) ||
           (one_statement &&
            (value.find('/') != std::string::npos || (words.size() == 1 && lower(words[0]) != "wait_hpd")));
}

LvdsConfig read_lvds_config(Fields& fields, const Panel& panel, const ParsedMode& mode) {
    LvdsConfig lvds;
    const LinkFacts& named = mode.link;
    lvds.mapping = fields.choice("lvds.mapping", named.mapping ? named.mapping->value : panel.lvds.mapping,
                                 mapping_names);
    lvds.mirror = fields.flag("lvds.mirror", named.mirror || (!named.mapping && panel.lvds.mirror));
    lvds.swap_rb = fields.flag("lvds.swap_rb", false);
    lvds.links = fields.integer("lvds.links", named.links ? named.links->value : panel.lvds.links, 1, 2);
    lvds.clock_rotation = fields.integer("lvds.clock_rotation", 0, 0, 6);
    const int bpc = lvds.mapping == Mapping::jeida18 ? 6 : 8;
    lvds.tie_low = read_colour_bits(fields, "lvds.tie_low", bpc);
    lvds.tie_high = read_colour_bits(fields, "lvds.tie_high", bpc);
    return lvds;
}

void check_lvds_video(Fields& fields, const LvdsConfig& lvds, const VideoConfig& video) {
    if (video.bpc > 8) fields.reject("video.bpc", "an LVDS source sends 6 or 8 bits a colour");
    if (video.mode.v.active < 2)
        fields.reject("video.v_active", "a DE-only panel needs two lines to learn the line period from");
    if (lvds.links == 1) return;
    for (const auto& [key, value] : {std::pair{"video.h_active", video.mode.h.active},
                                     {"video.h_total", video.mode.h.total()},
                                     {"video.line_stretch", video.line_stretch}}) {
        if (value % 2 != 0)
            fields.reject(key, fmt::format("{} is odd; dual link carries pixels in pairs", value));
    }
}

EdpConfig read_edp_config(Fields& fields, const Panel& panel, const VideoConfig& video) {
    const Mode& mode = video.mode;
    EdpConfig edp;
    edp.script = read_script(fields);
    const auto reject_beside_script = [&](const char* key) {
        if (!edp.script.empty() && fields.has(key))
            fields.reject(key, "has no effect beside edp.script, whose own steps set the link");
    };
    for (const char* key : controller_settings) reject_beside_script(key);
    for (const char* key : {"edp.sleep_after", "edp.self_refresh_after", "backlight.control"})
        reject_beside_script(key);
    if (!is_automatic(fields, "edp.link_rate"))
        edp.rate_bps = fields.quantity("edp.link_rate", Unit::bit_rate, 0, 1e9, 8.1e9);
    if (!is_automatic(fields, "edp.lanes")) edp.lanes = fields.integer("edp.lanes", 0, 1, 4);
    if (edp.lanes == 3) fields.reject("edp.lanes", "must be 1, 2, 4 or auto");
    edp.tps3 = fields.flag("edp.tps3", edp.tps3);
    edp.tps4 = fields.flag("edp.tps4", edp.tps4);
    edp.assr = read_wish(fields, "edp.assr", true);
    edp.enhanced_framing = read_wish(fields, "edp.enhanced_framing", true);
    edp.downspread = fields.flag("edp.downspread", edp.downspread);
    edp.vrr_lines = read_vrr_lines(fields, panel, mode);
    read_video_break(fields, edp, mode);
    edp.packets = read_packets(fields, edp, video);
    edp.aux_bit_rate =
        Frequency{fields.quantity("edp.aux_rate", Unit::bit_rate, edp.aux_bit_rate.hz(), 0.6e6, 2e6)};
    edp.defer_retries = fields.integer("edp.defer_retries", edp.defer_retries, 0, 255);
    edp.tu_size = fields.integer("edp.tu_size", edp.tu_size, 16, 127);
    edp.sr_interval = fields.integer("edp.sr_interval", edp.sr_interval, 2, 65535);
    edp.scramble = fields.flag("edp.scramble", edp.scramble);
    edp.lane_skew = fields.flag("edp.lane_skew", edp.lane_skew);
    edp.mvid = fields.integer("edp.mvid", edp.mvid, 0, 0xffffff);
    edp.msa_h_total = fields.integer("edp.msa.h_total", mode.h.total(), 0, max_total_size);
    edp.msa_v_total = fields.integer("edp.msa.v_total", mode.v.total(), 0, max_total_size);
    edp.msa_width = fields.integer("edp.msa.width", mode.h.active, 0, max_total_size);
    edp.msa_height = fields.integer("edp.msa.height", mode.v.active, 0, max_total_size);
    edp.sdp_bad_parity = fields.choice("edp.sdp.bad_parity", edp.sdp_bad_parity, {"none", "header", "data"});
    return edp;
}

}  // namespace panelsim
