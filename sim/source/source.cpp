#include "sim/source/source.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {

RunConfig Source::configure(const RunRequest& request) const {
    RunConfig config = resolve(request, default_mode);
    if (link && *link != config.panel.link) {
        throw InputError(fmt::format("{} is an {} transmitter, and cannot drive {}", name,
                                     *link == LinkType::edp ? "eDP" : "LVDS", config.panel.name));
    }
    for (const Field& field : request.settings) {
        if (const std::string why = obstacle(field.key); !why.empty())
            Fields({field}).reject(field.key, fmt::format("cannot reach {}: {}", name, why));
    }
    const auto unreachable = [&](const KnownField& known) { return !obstacle(known.key).empty(); };
    std::vector<KnownField>& settings = config.settings;
    settings.erase(std::remove_if(settings.begin(), settings.end(), unreachable), settings.end());
    fit(config);
    if (config.board.level_over_aux &&
        (!config.edp.script.empty() || !obstacle("backlight.control").empty())) {
        config.board.level_over_aux = config.board.enable_over_aux = false;
        if (config.power_cycle && !switches.any()) {
            config.notes.emplace_back(
                "This panel's backlight needs AUX, which is not the board's to use here: the "
                "board switches only the pins");
        }
    }
    return config;
}

std::string board_obstacle(const std::string& key, PowerOutputs switches,
                           const std::function<std::string(PowerOutput)>& lacks,
                           const std::string& cannot_power_down) {
    if (!switches.any()) return "";
    const auto is = [&](std::initializer_list<const char*> starts) {
        return std::any_of(starts.begin(), starts.end(),
                           [&](const char* start) { return starts_with(key, start); });
    };
    const auto needs = [&](PowerOutput output) { return switches.has(output) ? "" : lacks(output); };
    const bool has_vdd = switches.has(PowerOutput::vdd);
    if (is({"level.vled", "power.vled_rise"})) return needs(PowerOutput::vled);
    if (is({"level.pwm"})) return needs(PowerOutput::pwm);
    if (is({"level.enable", "backlight.ccfl"})) return needs(PowerOutput::backlight);
    if (is({"level.", "power.vdd_rise"})) return "";
    if (is({"power.vdd_fall", "power.off_time"})) return cannot_power_down;
    if (is({"power.vled_fall"}))
        return switches.has(PowerOutput::vled) ? cannot_power_down : lacks(PowerOutput::vled);
    if (!has_vdd && is({"power.vdd_to_video"})) return "";
    if (!has_vdd && is({"power.video_off_to_vdd"})) return cannot_power_down;
    return "it switches the panel's power or backlight itself";
}

}  // namespace panelsim
