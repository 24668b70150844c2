#include "sim/import/panel_source.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"
#include "models/panel/dpcd.h"
#include "sim/import/entries.h"
#include "sim/import/panel_text.h"
#include "sim/import/text/dpcd_dump.h"
#include "sim/import/text/mode_lists.h"

namespace panelsim {
namespace {

bool is_panel_toml(const std::string& path, const std::string& text) {
    const std::vector<std::string> lines = split(lower(text), '\n');
    return ends_with(lower(path), ".toml") ||
           std::any_of(lines.begin(), lines.end(), [](const std::string& line) {
               const std::vector<std::string> words = words_between(line.substr(0, 40), "=\"'");
               return words.size() > 1 && (words[0] == "schema" || words[0] == "link") &&
                      mentions_any(line, {"="});
           });
}

/// The fields that a dump stands for.
std::vector<Field> dpcd_fields(const DpcdBytes& bytes, const std::string& where) {
    DpcdCapabilities offer = read_dpcd_capabilities(bytes);
    if (offer.revision < dpcd::revision_1_4) offer.tps4.reset();
    std::vector<Field> fields;
    const auto add = [&](const char* name, const std::string& value) {
        fields.push_back({std::string("edp.") + name, value, where});
    };
    double top = offer.max_rate_bps.value_or(0);
    std::vector<std::string> rates;
    for (const double rate : offer.rate_table_bps.value_or(std::vector<double>{})) {
        rates.push_back(spell_quantity(rate, Unit::bit_rate));
        top = std::max(top, rate);
    }
    if (top == 0) throw InputError("it gives its rates in the table at 010 to 01F, so dump that too");
    if (rates.empty() && !is_standard_link_rate(top)) rates.push_back(spell_quantity(top, Unit::bit_rate));
    add("max_rate", spell_quantity(top, Unit::bit_rate));
    add("rates", join(rates, ","));
    add("lanes", std::to_string(*offer.lanes));
    if (offer.training_wait) add("training_wait", std::to_string(*offer.training_wait));
    const auto add_flag = [&](const char* name, bool value) { add(name, value ? "true" : "false"); };
    for (const CapabilityFlag& flag : capability_flags()) {
        if (flag.field != nullptr && (offer.*flag.offered).has_value())
            add_flag(flag.field, *(offer.*flag.offered));
    }
    const DpcdCapabilities older =
        read_dpcd_capabilities({bytes.begin(), bytes.lower_bound(dpcd::link_rate)});
    if (older.max_rate_bps < offer.max_rate_bps || older.tps4 < offer.tps4)
        add_flag("extended_capabilities", true);
    if (offer.self_refresh == true && offer.self_refresh_setup) {
        add_flag("self_refresh_training", offer.self_refresh_training == true);
        add("self_refresh_setup", std::to_string(*offer.self_refresh_setup / 1us) + "us");
    }
    if (const std::optional<AuxBacklight> backlight = aux_backlight_in(bytes))
        add("aux_backlight", aux_backlight_names.at(static_cast<std::size_t>(*backlight)));
    if (const auto most = bytes.find(dpcd::backlight_bits + 2);
        most != bytes.end() && (most->second & 31) != 0)
        add("backlight_bits", std::to_string(std::min(most->second & 31, 16)));
    return fields;
}

/// Puts what `edp.dpcd` says ahead of the other fields, which may still replace parts of it.
void expand_dpcd(std::vector<Field>& fields, const std::filesystem::path& folder, const char* prefix,
                 std::vector<std::string>& files) {
    const auto is_dpcd = [](const Field& field) { return field.key == "edp.dpcd"; };
    const auto last = std::find_if(fields.rbegin(), fields.rend(), is_dpcd);
    if (last == fields.rend()) return;
    const Field dump = *last;
    fields.erase(std::remove_if(fields.begin(), fields.end(), is_dpcd), fields.end());
    const std::string where =
        fmt::format("{}{}{}edp.dpcd", dump.where, dump.where.empty() ? "" : ": ", prefix);
    try {
        const std::string path = (folder / dump.value).string();
        const bool is_file = is_dpcd_file(path);
        if (is_file) files.push_back(path);
        const DpcdBytes bytes =
            is_file ? read_dpcd_dump(read_file(path), path)
                    : read_dpcd_dump(dump.value, fmt::format("'{:.40}', which is no file", dump.value));
        const std::vector<Field> made = dpcd_fields(bytes, where);
        fields.insert(fields.begin(), made.begin(), made.end());
    } catch (const InputError& error) {
        fail_at(where, error.what());
    }
}

}  // namespace

PanelSource read_panel_source(const std::string& spec, std::optional<LinkType> link) {
    const FilePick file = split_pick(spec);
    // A name with an extension is a file that is missing, not a built-in name that is misspelt.
    const std::string extension = std::filesystem::path(spec.substr(0, spec.find(':'))).extension().string();
    const bool has_extension = extension.size() > 1 && extension[1] > '9';
    if (is_builtin_panel(spec) || (!is_panel_file(file.path) && !has_extension))
        return {read_panel_text(spec)};
    const std::string bytes = read_file(file.path);
    if (const std::string text = decode_text(bytes); is_panel_toml(file.path, text)) {
        if (!file.pick.empty())
            fail_at(file.path,
                    fmt::format("a panel file holds one panel, so ':{}' picks nothing", file.pick));
        return {{text, file.path}, {}, {file.path}};
    }
    Picked picked = read_entry(bytes, file, Wanted::panel);
    PanelSource source = panel_source_of(std::move(picked.entry), file.path, link);
    source.files.insert(source.files.end(), picked.included.begin(), picked.included.end());
    return source;
}

PanelSource panel_source_of(Entry entry, const std::string& file_name, std::optional<LinkType> link) {
    const std::string toml = panel_toml(entry, file_name, link);
    return {{toml, "the panel made from " + file_name}, entry.remarks, {file_name}};
}

LoadedPanel load_any_panel(const std::string& spec, const std::vector<Field>& overrides) {
    const Fields given(overrides);
    std::optional<LinkType> link;
    if (given.has("link")) link = Fields(given).choice("link", LinkType::lvds, link_names);
    PanelSource source = read_panel_source(spec, link);
    // Only an eDP panel has a DPCD.
    if (given.has("edp.dpcd") && load_panel_source(source).panel.guesses.count("link") != 0)
        source = read_panel_source(spec, LinkType::edp);
    return load_panel_source(std::move(source), overrides);
}

bool is_dpcd_file(const std::filesystem::path& value) {
    std::error_code ignored;
    return value.has_filename() && std::filesystem::exists(value, ignored);
}

LoadedPanel load_panel_source(PanelSource source, std::vector<Field> overrides) {
    std::vector<Field> fields = flatten_toml(source.text.toml, source.text.file_name);
    expand_dpcd(fields, std::filesystem::path(source.text.file_name).parent_path(), "", source.files);
    expand_dpcd(overrides, {}, "panel.", source.files);
    return {parse_panel_fields(fields, source.text.file_name, overrides), source.remarks, source.files};
}

Remarks remarks_on_guesses(const Panel& panel) {
    Remarks remarks;
    for (const auto& [key, sentence] : panel.guesses) {
        if (!sentence.empty()) remarks.add({{sentence}, {}});
    }
    return remarks;
}

}  // namespace panelsim
