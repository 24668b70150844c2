#include "models/panel/panel_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "models/core/embedded_file.h"
#include "models/core/error.h"
#include "models/core/text.h"
#include "models/panel/dpcd_capabilities.h"
#include "models/panel/edp_quirks.h"

namespace panelsim {

const std::vector<EmbeddedFile>& embedded_panels();

namespace {

constexpr double any_size = 1e15;
constexpr std::size_t most_table_rates = 8;

std::string stem_of(std::string_view path) { return std::filesystem::path(path).stem().string(); }

/// Lets `B116XW03 V2`, `b116xw03-v2` and `B116XW03V2` name one panel.
std::string letters_and_digits(std::string_view text) {
    std::string result;
    for (const char c : lower(text)) {
        if (std::isalnum(static_cast<unsigned char>(c)) != 0) result += c;
    }
    return result;
}

const EmbeddedFile* find_builtin(const std::string& spec) {
    if (spec.find('/') != std::string::npos) return nullptr;
    const std::string wanted = letters_and_digits(spec);
    for (const EmbeddedFile& file : embedded_panels()) {
        if (letters_and_digits(stem_of(file.path)) == wanted) return &file;
    }
    for (const EmbeddedFile& file : embedded_panels()) {
        Fields fields(flatten_toml(std::string(file.text), std::string(file.path)));
        const std::string model = letters_and_digits(fields.text("model"));
        if (wanted == model || wanted == "auo" + model) return &file;
    }
    return nullptr;
}

std::vector<std::uint8_t> read_edid_field(Fields& fields) {
    std::vector<std::uint8_t> bytes;
    for (const std::string& word : split_words(fields.text("edid"))) {
        if (word.size() % 2 != 0 || word.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
            fields.reject("edid", fmt::format("'{}' is not bytes in hex", word.substr(0, 20)));
        }
        for (std::size_t i = 0; i < word.size(); i += 2) {
            bytes.push_back(static_cast<std::uint8_t>(std::stoi(word.substr(i, 2), nullptr, 16)));
        }
    }
    if (bytes.size() % 128 != 0) {
        fields.reject("edid", fmt::format("has {} bytes; an EDID is whole blocks of 128", bytes.size()));
    }
    return bytes;
}

void read_modes(Fields& fields, Panel& panel) {
    for (std::string table = "mode.0."; fields.has(table + "pixel_clock");
         table = fmt::format("mode.{}.", panel.modes.size())) {
        if (!panel.edid.empty())
            fields.reject(table + "pixel_clock", "a panel with an EDID has its modes there");
        const auto axis = [&](const std::string& prefix) {
            const auto part = [&](const char* name, int min, int max) {
                if (!fields.has(prefix + name))
                    fields.reject(table + "pixel_clock",
                                  fmt::format("this mode lacks {}{}", prefix.substr(table.size()), name));
                return fields.integer(prefix + name, 0, min, max);
            };
            return Axis{part("active", 1, max_active_size), part("front", 0, max_total_size),
                        part("sync", 0, max_total_size), part("back", 0, max_total_size),
                        fields.choice(prefix + "sync_polarity", false, {"negative", "positive"})};
        };
        panel.modes.push_back({Frequency{fields.quantity(table + "pixel_clock", Unit::hertz, 0, 1, 1e10)},
                               axis(table + "h_"), axis(table + "v_")});
    }
}

bool is_overridden(const std::vector<Field>& overrides, const std::string& key) {
    return std::any_of(overrides.begin(), overrides.end(),
                       [&](const Field& field) { return field.key == key; });
}

/// An override settles a guess.
void read_guesses(Fields& fields, const std::vector<Field>& overrides, Panel& panel) {
    for (const std::string key :
         {"link", "lvds.mapping", "lvds.links", "edp.bpc", "edp.lanes", "edp.max_rate"}) {
        const std::string sentence = fields.text("guessed." + key);
        const bool settled = is_overridden(overrides, key);
        const bool left_open = panel.generic && starts_with(key, "lvds.") && !fields.has(key);
        if (left_open || (!sentence.empty() && !settled)) panel.guesses[key] = sentence;
    }
    if (panel.guesses.count("lvds.mapping") != 0 && !fields.has("lvds.mirror"))
        panel.guesses["lvds.mirror"] = "";
}

void read_lvds_input(Fields& fields, Panel& panel) {
    LvdsInput& lvds = panel.lvds;
    lvds.mapping = fields.choice("lvds.mapping", lvds.mapping, mapping_names);
    lvds.mirror = fields.flag("lvds.mirror", lvds.mirror);
    lvds.links = fields.integer("lvds.links", lvds.links, 1, 2);
    lvds.strobe_window = fields.time("lvds.strobe_window", lvds.strobe_window, Picoseconds{1}, 100ns);
    lvds.strobe_origin = fields.text("lvds.strobe_origin",
                                     fields.has("lvds.strobe_window") ? "panel file" : lvds.strobe_origin);
    lvds.lock_clocks = fields.integer("lvds.lock_clocks", lvds.lock_clocks, 2, 2000000);
    lvds.end_frame_lines = fields.integer("lvds.end_frame_lines", lvds.end_frame_lines, 1, 1000);
    panel.bpc = lvds.mapping == Mapping::jeida18 ? 6 : 8;
}

void read_edp_capabilities(Fields& fields, const std::vector<Field>& overrides, Panel& panel) {
    EdpInput& edp = panel.edp;
    panel.bpc = fields.integer("edp.bpc", 8, 6, 10);
    if (panel.bpc % 2 != 0) fields.reject("edp.bpc", "must be 6, 8 or 10");
    edp.lanes = fields.integer("edp.lanes", edp.lanes, 1, 4);
    if (edp.lanes == 3) fields.reject("edp.lanes", "must be 1, 2 or 4");
    edp.max_rate_bps = fields.quantity("edp.max_rate", Unit::bit_rate, edp.max_rate_bps, 1.62e9, 8.1e9);
    for (const std::string& item : fields.list("edp.rates")) {
        const double rate = fields.item("edp.rates", item, Unit::bit_rate, 1e9, 8.1e9);
        if (rate <= edp.max_rate_bps) edp.rate_table_bps.push_back(rate);
    }
    std::sort(edp.rate_table_bps.begin(), edp.rate_table_bps.end());
    if (edp.rates_bps().count(edp.max_rate_bps) == 0) {
        fields.reject("edp.max_rate",
                      "must be 1.62Gbps, 2.7Gbps, 5.4Gbps or 8.1Gbps; other rates go in edp.rates");
    }
    // Sources go by the table where there is one, so a top rate that is raised must be in it.
    std::vector<double>& table = edp.rate_table_bps;
    if (is_overridden(overrides, "edp.max_rate") && !is_overridden(overrides, "edp.rates") &&
        !table.empty() && table.back() < edp.max_rate_bps) {
        if (table.size() == most_table_rates) table.erase(table.begin());
        table.push_back(edp.max_rate_bps);
    }
    if (table.size() > most_table_rates) fields.reject("edp.rates", "the DPCD has room for 8 rates");
    for (const CapabilityFlag& flag : capability_flags()) {
        if (flag.field == nullptr) continue;
        const std::string key = std::string("edp.") + flag.field;
        bool& offered = edp.*flag.modelled;
        offered = fields.flag(key, offered);
        if (!offered && !fields.has(key)) edp.unstated.insert(flag.field);
    }
    edp.training_wait = fields.integer("edp.training_wait", edp.training_wait, 0, 4);
    edp.extended_capabilities = fields.flag("edp.extended_capabilities", edp.extended_capabilities);
    edp.aux_backlight = fields.choice("edp.aux_backlight", edp.aux_backlight, aux_backlight_names);
    if (!fields.has("edp.aux_backlight")) edp.unstated.insert("aux_backlight");
    edp.backlight_bits = fields.integer("edp.backlight_bits", edp.backlight_bits, 1, 16);
    edp.self_refresh_training = fields.flag("edp.self_refresh_training", edp.self_refresh_training);
    edp.self_refresh_setup = fields.time("edp.self_refresh_setup", edp.self_refresh_setup, {}, 330us);
    if (edp.self_refresh_setup % 55us != Time{})
        fields.reject("edp.self_refresh_setup", "DPCD 071 gives it in steps of 55us");
}

void read_edp_behaviour(Fields& fields, EdpInput& edp) {
    edp.sensitivity_volts = fields.quantity("edp.sensitivity", Unit::volt, edp.sensitivity_volts, 0.001, 2);
    edp.equaliser_db = fields.quantity("edp.equaliser", Unit::decibel, edp.equaliser_db, 0, 60);
    edp.jitter_tolerance_ui =
        fields.quantity("edp.jitter_tolerance", Unit::ratio, edp.jitter_tolerance_ui, 0, 1);
    edp.max_lane_skew_bits = fields.integer("edp.max_lane_skew", edp.max_lane_skew_bits, 0, 49);
    edp.hpd_delay = fields.time("edp.hpd_delay", edp.hpd_delay, 1us, 2s);
    edp.hpd_volts = fields.quantity("edp.hpd_level", Unit::volt, edp.hpd_volts, 1, 10);
    edp.black_delay = fields.time("edp.black_delay", edp.black_delay, 1us, 2s);
    edp.picture_delay = fields.time("edp.picture_delay", edp.picture_delay, 0s, 2s);
    edp.black_timeout = fields.time("edp.black_timeout", edp.black_timeout, 1us, 2s);
    edp.reply_delay = fields.time("edp.reply_delay", edp.reply_delay, 1500ns, 10ms);
}

/// `key` is the rule's name, or that name under `vrr.`. A limit's origin defaults to that of its table.
std::optional<Limit> read_limit(Fields& fields, const std::string& key, const RuleInfo& info) {
    const bool is_size = info.rule == Rule::timing_h_active || info.rule == Rule::timing_v_active;
    const bool is_positive = info.unit == Unit::count || info.unit == Unit::hertz;
    const auto value = [&](const std::string& name) {
        return fields.optional_quantity(name, info.unit, is_positive ? 0 : -any_size,
                                        info.unit == Unit::count ? 65535 : any_size);
    };
    Limit limit{
        value(key + ".min"),
        value(key + ".typ"),
        value(key + ".max"),
        fields.text(key + ".origin", fields.text(key.substr(0, key.rfind('.')) + ".origin", "panel file")),
        fields.text(key + ".label"),
        fields.quantity(key + ".resolution", info.unit, 0, 0, any_size)};
    if (is_size && fields.has(key)) {
        const std::optional<double> size = value(key);
        for (auto* bound : {&limit.min, &limit.typ, &limit.max}) *bound = *bound ? *bound : size;
    }
    if (limit.min && limit.max && *limit.min > *limit.max) fields.reject(key + ".min", "is over the maximum");
    if (!limit.min && !limit.typ && !limit.max) return std::nullopt;
    return limit;
}

void read_limits(Fields& fields, Panel& panel) {
    for (const RuleInfo& info : all_rules()) {
        if (!info.limit_in_panel || info.link.value_or(panel.link) != panel.link) continue;
        const std::string key(info.name);
        if (auto limit = read_limit(fields, key, info)) panel.limits[info.rule] = *limit;
        if (panel.link != LinkType::edp || info.rule > Rule::timing_frame_rate) continue;
        if (auto limit = read_limit(fields, "vrr." + key, info)) panel.vrr_limits[info.rule] = *limit;
    }
    panel.signals_while_off_origin =
        fields.text("power.signals_while_off.origin", panel.signals_while_off_origin);
    panel.seamless_pwm_periods = fields.integer("backlight.seamless_periods", 0, 0, 1000);
}

/// A bound that the user sets is theirs, not the datasheet's, and is firm.
void add_overrides(std::vector<Field>& fields, const std::vector<Field>& overrides) {
    for (const Field& field : overrides) {
        const std::string limit = field.key.substr(0, field.key.rfind('.'));
        const bool is_bound = ends_with(field.key, ".min") || ends_with(field.key, ".max");
        if (is_bound && rule_named(starts_with(limit, "vrr.") ? limit.substr(4) : limit)) {
            fields.push_back({limit + ".origin", "set by panel." + field.key, ""});
        }
        if (field.key == "lvds.strobe_window")
            fields.push_back({"lvds.strobe_origin", "set by panel." + field.key, ""});
    }
    for (Field field : overrides) {
        field.where += field.where.empty() ? "panel." : ": panel.";
        fields.push_back(std::move(field));
    }
}

}  // namespace

std::vector<std::string> builtin_panel_names() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_panels()) names.push_back(stem_of(file.path));
    return names;
}

Panel parse_panel(const std::string& toml, const std::string& file_name,
                  const std::vector<Field>& overrides) {
    return parse_panel_fields(flatten_toml(toml, file_name), file_name, overrides);
}

Panel parse_panel_fields(std::vector<Field> given, const std::string& file_name,
                         const std::vector<Field>& overrides) {
    add_overrides(given, overrides);
    Fields fields(given);
    fields.require_schema(file_name, panel_schema);
    if (!fields.has("link"))
        throw InputError(fmt::format("{}: needs link = \"lvds\" or link = \"edp\"", file_name));

    Panel panel;
    panel.name = fields.text("name", stem_of(file_name));
    panel.model = fields.text("model", panel.name);
    panel.link = fields.choice("link", panel.link, link_names);
    panel.backlight = fields.choice("backlight.type", panel.backlight, backlight_names);
    if (const Field* notes = fields.find("notes"); notes != nullptr && !notes->value.empty()) {
        panel.notes = notes->items.empty() ? std::vector{notes->value} : notes->items;
    }
    panel.edid = read_edid_field(fields);
    read_modes(fields, panel);
    if (panel.link == LinkType::lvds) {
        read_lvds_input(fields, panel);
    } else {
        read_edp_capabilities(fields, overrides, panel);
        read_edp_behaviour(fields, panel.edp);
        read_edp_quirks(fields, panel);
    }
    read_limits(fields, panel);
    panel.generic = fields.flag("generic", panel.width() == 0);
    read_guesses(fields, overrides, panel);
    fields.reject_unknown(fmt::format("field of an {} panel", panel.link == LinkType::lvds ? "LVDS" : "eDP"));
    return panel;
}

bool is_builtin_panel(const std::string& spec) { return find_builtin(spec) != nullptr; }

bool is_panel_file(const std::string& spec) {
    if (is_builtin_panel(spec)) return false;
    std::error_code ignored;
    return ends_with(lower(spec), ".toml") || spec.find('/') != std::string::npos ||
           std::filesystem::exists(spec, ignored);
}

Panel load_panel(const std::string& spec, const std::vector<Field>& overrides) {
    const PanelText text = read_panel_text(spec);
    return parse_panel(text.toml, text.file_name, overrides);
}

PanelText read_panel_text(const std::string& spec) {
    if (const EmbeddedFile* file = find_builtin(spec))
        return {std::string(file->text), std::string(file->path)};
    if (is_panel_file(spec)) return {read_text_file(spec), spec};
    throw InputError(fmt::format("unknown panel '{}'; did you mean {}? 'panelsim list' names them all", spec,
                                 nearest(spec, builtin_panel_names())));
}

}  // namespace panelsim
