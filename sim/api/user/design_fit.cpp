// A setting that had no effect would give a verdict on something else than was asked, so it is refused.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/api/user/edp_settings.h"
#include "sim/api/user/mode_ports.h"
#include "sim/api/user/user_transmitters.h"
#include "sim/source/source.h"

namespace panelsim {
namespace {

/// A PLL can seldom give a mode's clock exactly.
constexpr double clock_leeway = 0.01;

/// For the list that `settings` prints.
void note_value(RunConfig& config, const std::string& key, const std::string& value) {
    for (KnownField& known : config.settings) {
        if (known.key == key) known.value = value;
    }
}

/// The parts of a mode that a panel measures.
std::map<std::string, int> measurable_parts(const Mode& mode) {
    return {{"h_active", mode.h.active},
            {"h_total", mode.h.total()},
            {"v_active", mode.v.active},
            {"v_total", mode.v.total()}};
}

bool pixel_clock_reaches(const UserDesign& design) {
    const std::array roles{"pixel_clock", "bit_clock", "ddr_clock", "word_clock", "mvid"};
    // Words that are mapped without any clock are taken at the mode's.
    return (design.has("words") && design.clocks.empty() && !design.has("word_clock")) ||
           std::any_of(roles.begin(), roles.end(), [&](const char* role) { return design.is_given(role); });
}

std::string board_obstacle(const UserDesign& design, const std::string& key) {
    PowerOutputs switches;
    std::map<PowerOutput, std::string> roles;
    for (const auto& [role, output] : switch_roles) {
        switches.set(output, design.has(role));
        roles[output] = role;
    }
    return panelsim::board_obstacle(
        key, switches, [&](PowerOutput output) { return "its port map has no " + roles[output]; },
        design.has("power_request") ? "" : "its port map has no power_request");
}

void fit_power(const UserDesign& design, RunConfig& config) {
    if (!config.power_cycle || !has_switches(design) || design.has("power_request")) return;
    config.power_cycle = false;
    config.notes.push_back(
        fmt::format("Only the power-up is run, since the port map of {} has no power_request", design.top));
}

void fit_mode(const UserDesign& design, RunConfig& config) {
    const Mode& mode = config.video.mode;
    check_mode_fits_ports(design, mode);
    if (!mode_part_reaches(design, "h_sync") || !mode_part_reaches(design, "v_sync"))
        config.notes.push_back(fmt::format("The syncs are {}'s own, not the mode's", design.top));
    if (design.mode.empty()) return;
    const Mode own = parse_mode_text(design.mode, "MODE").mode;
    std::map<std::string, int> fixed = measurable_parts(own);
    for (const auto& [part, value] : measurable_parts(mode)) {
        if (value == fixed[part] || mode_part_reaches(design, part)) continue;
        throw InputError(fmt::format("--mode: {} {} cannot reach {}, which has it fixed at {}", part, value,
                                     design.top, fixed[part]));
    }
    if (!(mode.pixel_clock == own.pixel_clock) && !obstacle(design, "video.pixel_clock").empty())
        throw InputError(fmt::format("--mode: the pixel clock cannot reach {}", design.top));
}

void fit_depth(const UserDesign& design, RunConfig& config) {
    const int port_bpc = design.width("rgb") / 3;
    int& bpc = config.video.bpc;
    if (port_bpc == 0) return;
    if (!config.request.given("video.bpc").empty()) {
        // As given, before it was cut to the panel's mapping.
        bpc = Fields(config.request.settings).integer("video.bpc", bpc, 6, 10);
        if (bpc > port_bpc)
            throw InputError(fmt::format("video.bpc: {} takes {} bits a colour", design.top, port_bpc));
    } else {
        bpc = design.has("bpc") ? std::min(bpc, port_bpc) : port_bpc;
    }
    note_value(config, "video.bpc", std::to_string(bpc));
}

void fit_lvds(const UserDesign& design, RunConfig& config) {
    const LvdsInput& input = config.panel.lvds;
    const int lanes = design.lanes() / design.links();
    if (design.links() != input.links || lanes < input.lanes()) {
        throw InputError(fmt::format("{} takes {} x {} lanes, but {} has {} x {}", config.panel.name,
                                     input.links, input.lanes(), design.top, design.links(), lanes));
    }
    if (config.lvds.mapping != input.mapping || config.lvds.mirror != input.mirror)
        throw InputError(fmt::format("--mode: its data-mapping or data-mirror cannot reach {}", design.top));
}

void fit_edp_lanes(const UserDesign& design, RunConfig& config) {
    EdpConfig& edp = config.edp;
    const MappedSignal* count = design.find("lane_count");
    const int panel_lanes = config.panel.edp.lanes;
    const auto has = [&](int lanes) {
        return count == nullptr ? lanes == design.lanes()
                                : lanes <= design.lanes() && value_for(*count, lanes);
    };
    if (edp.lanes) {
        if (has(*edp.lanes)) return;
        throw InputError(fmt::format("edp.lanes: {} has {}, and cannot be set to {}", design.top,
                                     design.lanes(), *edp.lanes));
    }
    int lanes = panel_lanes;
    while (lanes > 0 && !has(lanes)) lanes /= 2;
    if (lanes == 0) {
        throw InputError(
            fmt::format("{} takes {} lanes, but {} has {}, and no lane_count for fewer in its port map",
                        config.panel.name, panel_lanes, design.top, design.lanes()));
    }
    // Left to itself, the controller starts with all of the panel's, and may fall back to any fewer.
    if (lanes == panel_lanes && design.is_given("lane_count") && count->codes.empty()) return;
    edp.lanes = lanes;
    note_value(config, "edp.lanes", std::to_string(lanes));
}

void fit_edp_rate(const UserDesign& design, RunConfig& config) {
    const MappedSignal* rate = design.find("link_rate");
    if (rate == nullptr || !config.edp.script.empty()) return;
    std::optional<double>& chosen = config.edp.rate_bps;
    const auto has = [&](double bps) { return value_for(*rate, static_cast<int>(std::lround(bps / 1e6))); };
    if (chosen) {
        if (has(*chosen)) return;
        throw InputError(fmt::format("edp.link_rate: the link_rate of {} has no such value", design.top));
    }
    const std::set<double> offered = config.panel.edp.rates_bps();
    if (std::all_of(offered.begin(), offered.end(), has)) return;
    const auto best = std::find_if(offered.rbegin(), offered.rend(), has);
    if (best == offered.rend())
        throw InputError(fmt::format("{} has no link rate that {} has", config.panel.name, design.top));
    chosen = *best;
    note_value(config, "edp.link_rate", format_quantity(*best, Unit::bit_rate));
}

void fit_own_training(const UserDesign& design, RunConfig& config) {
    for (const char* role : {"swing", "pre_emphasis"}) {
        if (!design.has(role))
            config.notes.push_back(
                fmt::format("The port map has no {}, so it is taken to stay at level 0", role));
    }
    if (!config.power_cycle || design.has("reset") || design.has("vdd_enable")) return;
    config.power_cycle = false;
    config.notes.push_back(
        fmt::format("Only the power-up is run, since the port map of {} has no reset", design.top));
}

void fit_edp(const UserDesign& design, RunConfig& config) {
    if (design.trains()) return fit_own_training(design, config);
    EdpConfig& edp = config.edp;
    fit_edp_lanes(design, config);
    fit_edp_rate(design, config);
    if (std::any_of(edp.script.begin(), edp.script.end(), std::mem_fn(&ScriptStep::is_about_packets))) {
        throw InputError(
            fmt::format("edp.script: packet, colour and self_refresh cannot reach {}: they program "
                        "panelsim's own transmitter",
                        design.top));
    }
    for (const auto& [tps, wanted] : {std::pair{3, &edp.tps3}, {4, &edp.tps4}}) {
        if (takes_pattern(design, tps) || !*wanted || !edp.script.empty()) continue;
        const std::string key = fmt::format("edp.tps{}", tps);
        if (!config.request.given(key).empty())
            throw InputError(fmt::format("{}: the port map of {} has no TPS{}", key, design.top, tps));
        *wanted = false;
        note_value(config, key, "false");
    }
    for (const auto& [role, wanted] :
         {std::pair{"assr", &edp.assr}, {"enhanced_framing", &edp.enhanced_framing}}) {
        const std::string key = std::string("edp.") + role;
        if (design.has(role) || !config.request.given(key).empty()) continue;
        *wanted = Wish::off;
        note_value(config, key, "false");
    }
}

}  // namespace

bool has_switches(const UserDesign& design) {
    return std::any_of(switch_roles.begin(), switch_roles.end(),
                       [&](const auto& role) { return design.has(role.first); });
}

// A key of the source that is not named here cannot reach the design.
std::string obstacle(const UserDesign& design, const std::string& key) {
    const auto needs = [&](const std::string& role) {
        return design.has(role) ? "" : "its port map has no " + role;
    };
    if (starts_with(key, "video.h_") || starts_with(key, "video.v_")) {
        const std::string part = key.substr(key.find('.') + 1);
        if (mode_part_reaches(design, part)) return "";
        return needs(ends_with(part, "polarity") ? part.substr(0, 2) + "sync_positive" : part);
    }
    if (key == "video.pixel_clock")
        return pixel_clock_reaches(design) ? "" : "its port map has no pixel_clock that panelsim drives";
    if (key == "video.line_stretch") return needs("de");
    if (key == "video.pattern") return needs("rgb");
    if (key == "video.bpc") return needs(design.edp ? "bpc" : "rgb");
    if ((starts_with(key, "edp.") || key == "backlight.control") && design.trains())
        return "it trains the link itself";
    if (key == "edp.lanes")
        return design.is_given("lane_count") ? "" : "its port map has no lane_count input";
    // These are the link controller's, and a panel notices if the lanes disagree with what it was told.
    for (const char* taken :
         {"video.image", "edp.link_rate", "edp.tps3", "edp.tps4", "edp.assr", "edp.enhanced_framing",
          "edp.downspread", "edp.script", "edp.aux_rate", "edp.defer_retries"}) {
        if (key == taken) return "";
    }
    if (starts_with(key, "channel.") || starts_with(key, "panel.")) return "";
    for (const char* family : {"power.", "level.", "backlight."}) {
        if (starts_with(key, family)) return board_obstacle(design, key);
    }
    return "it programs panelsim's own transmitter; change your RTL, or its TIE or PARAMETERS";
}

void fit_to_design(const UserDesign& design, RunConfig& config) {
    fit_mode(design, config);
    fit_depth(design, config);
    fit_power(design, config);
    design.edp ? fit_edp(design, config) : fit_lvds(design, config);
    if (!design.has("rgb") && !config.video.image) {
        config.notes.push_back(fmt::format(
            "The picture is not compared; --set video.image=FILE.png says what {} draws", design.top));
    }
}

void add_edp_hints(const UserDesign& design, Observations& observations) {
    const Finding* pattern = observations.findings.find(Rule::training_pattern);
    if (!design.trains() && pattern != nullptr &&
        pattern->message.find("announces TPS3") != std::string::npos) {
        observations.notes.push_back(
            fmt::format("{} does not send TPS3 when it is asked to. If it has none, train with TPS2: --set "
                        "edp.tps3=false, "
                        "or for good, training_pattern=PORT:0,1,2 in its port map",
                        design.top));
    }
    if (!design.trains() || !observations.aux_log.empty()) return;
    observations.notes.push_back(observations.findings.find(Rule::aux_request) != nullptr
                                     ? "The panel understood no AUX request. If the design's AUX is "
                                       "inverted, as by swapped legs, write ! "
                                       "before its ports, or take it away"
                                     : "No AUX request came while the panel had power. Check the polarity of "
                                       "reset, hpd and aux_enable, "
                                       "and that CLOCKS has the clock of the design's AUX logic");
}

void check_mode_sent(const UserDesign& design, const RunConfig& config, Observations& observations) {
    if (!observations.measured) return;
    const MeasuredMode& measured = *observations.measured;
    Mode sent;
    sent.h = {measured.h_active, measured.h_total - measured.h_active};
    sent.v = {measured.v_active, measured.v_total - measured.v_active};
    std::map<std::string, int> asked = measurable_parts(config.video.mode);
    std::vector<std::string> differences;
    for (const auto& [part, value] : measurable_parts(sent)) {
        if (value != asked[part])
            differences.push_back(fmt::format("{} is {}, but the mode's is {}", part, value, asked[part]));
    }
    const double asked_hz = config.video.mode.pixel_clock.hz();
    const double leeway = clock_leeway + std::abs(config.channel.ppm) / 1e6 + std::abs(config.channel.spread);
    if (std::abs(measured.pixel_clock.hz() / asked_hz - 1) > leeway) {
        differences.push_back(fmt::format("pixel clock is {}, but the mode's is {}",
                                          format_quantity(measured.pixel_clock.hz(), Unit::hertz, 5),
                                          format_quantity(asked_hz, Unit::hertz)));
    }
    if (!differences.empty() && !observations.findings.any(Severity::error)) {
        throw InputError(
            fmt::format("{} does not send the mode: {}. Correct the RTL, its port map or its MODE",
                        design.top, join(differences, "; ")));
    }
    for (const std::string& difference : differences)
        observations.notes.push_back("The measured " + difference);
}

}  // namespace panelsim
