#include "sim/config/run_config.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/config/mode_link.h"

namespace panelsim {
namespace {

/// Femtoseconds in 64 bits last 9223 s.
constexpr double longest_run_seconds = 3600;

void reject_other_links_settings(const Fields& fields, const std::vector<Field>& given, const Panel& panel) {
    const bool lvds = panel.link == LinkType::lvds;
    for (const Field& field : given) {
        if (starts_with(field.key, lvds ? "edp." : "lvds.")) {
            fields.reject(field.key, fmt::format("{} is an {} panel", panel.name, lvds ? "LVDS" : "eDP"));
        }
    }
}

int frames_to_show_settings(const RunConfig& config) {
    const int usual_sr_interval = EdpConfig{}.sr_interval;
    const int to_second_sr =
        std::min(config.edp.sr_interval, usual_sr_interval) / config.video.mode.v.total() + 2;
    return std::max(static_cast<int>(config.edp.vrr_lines.size()),
                    config.edp.sr_interval == usual_sr_interval ? 1 : to_second_sr);
}

}  // namespace

Time RunConfig::longest_frame() const {
    int lines = video.mode.v.total();
    for (const int total : edp.vrr_lines) lines = std::max(lines, total);
    return video.mode.pixel_clock.duration_of(std::int64_t{video.mode.h.total() + video.line_stretch} *
                                              lines);
}

LoadedPanel resolve_panel(const RunRequest& request, std::vector<Field>& others) {
    if (request.panel.empty())
        throw InputError("no panel is given; add --panel PANEL ('panelsim list' names the built-in ones)");
    constexpr std::string_view prefix = "panel.";
    std::vector<Field> overrides;
    for (Field field : request.settings) {
        const bool is_override = starts_with(field.key, prefix);
        if (is_override) field.key.erase(0, prefix.size());
        (is_override ? overrides : others).push_back(std::move(field));
    }
    return load_any_panel(request.panel, overrides);
}

std::vector<std::string> files_behind(const RunRequest& request) {
    try {
        LoadedPanel loaded = load_any_panel(request.panel);
        if (request.mode && is_mode_file(*request.mode)) {
            for (const std::string& file : read_base_mode(*request.mode, loaded.panel).included)
                loaded.files.push_back(file);
        }
        return loaded.files;
    } catch (const InputError&) {
        return {};  // Its run says what is wrong, unless a setting mends that.
    }
}

RunConfig resolve(const RunRequest& request, const std::string& default_mode) {
    RunConfig config;
    config.request = request;
    std::vector<Field> given;
    LoadedPanel loaded = resolve_panel(request, given);
    Panel& panel = config.panel = std::move(loaded.panel);
    Remarks& remarks = config.input = loaded.remarks;
    reject_other_links_settings(Fields(given), given, panel);

    const std::string mode = request.mode.value_or(default_mode);
    const ParsedMode base = read_base_mode(mode, panel);
    remarks.add(base.remarks);
    settle_guesses(panel, base.link, remarks);
    Fields own_settings(given);
    config.power_cycle = request.power_cycle || read_board_config(own_settings, panel).needs_power_cycle;
    if (base.link.delays) {
        const std::vector<Field> delays = delay_settings(*base.link.delays, config, remarks);
        given.insert(given.begin(), delays.begin(), delays.end());
    }
    Fields fields(given);
    if (panel.link == LinkType::lvds) {
        config.lvds = read_lvds_config(fields, panel, base);
        config.video = read_video_config(fields, mode, panel, base.mode,
                                         config.lvds.mapping == Mapping::jeida18 ? 6 : 8);
        check_lvds_video(fields, config.lvds, config.video);
        // An 18-bit link drops the low bits, whatever the picture has.
        if (config.lvds.mapping == Mapping::jeida18) config.video.bpc = 6;
    } else {
        config.video = read_video_config(fields, mode, panel, base.mode, usual_edp_bpc(panel, base));
        config.edp = read_edp_config(fields, panel, config.video);
    }
    config.channel = read_channel_config(fields, panel, config.lvds.links);
    config.board = read_board_config(fields, panel);
    fields.reject_unknown("setting for " + panel.name);
    config.settings = fields.known();
    remark_on_link(config, base, fields, remarks);
    config.notes = remarks.notes;

    config.frames = request.frames.value_or(2);
    if (const int needed = frames_to_show_settings(config); needed > config.frames && config.frames >= 1) {
        config.frames = needed;
        if (request.frames)
            config.notes.push_back(
                fmt::format("{} frames are sent, since a setting shows only then", needed));
    }
    if (config.video.pattern != Pattern::noise && config.video.pattern != Pattern::card)
        config.notes.emplace_back(
            "This pattern hides some wiring faults; the default, noise, shows them all");
    if (config.frames < 1 || config.frames > most_frames)
        throw InputError(fmt::format("--frames must be 1 to {}", most_frames));
    if ((config.frames + 3) / config.video.mode.frame_rate_hz() > longest_run_seconds) {
        throw InputError("--frames: a run may cover one hour at most");
    }
    if (config.power_cycle && !request.power_cycle)
        config.notes.emplace_back("A whole power cycle is run, since a setting has effect only in one");
    return config;
}

}  // namespace panelsim
