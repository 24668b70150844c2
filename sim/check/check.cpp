#include "sim/check/check.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/check/capture/capture_format.h"
#include "sim/check/judging.h"
#include "sim/config/run_config.h"
#include "sim/io/interrupt.h"
#include "sim/io/png.h"
#include "sim/report/files/results.h"

namespace panelsim {
namespace {

/// An option that had no effect would let a pass claim more than was judged.
void refuse_idle_options(const CheckRequest& request, bool lvds, CaptureFormat format) {
    const bool is_wave = is_waveform(format);
    const bool is_log = format == CaptureFormat::kernel_log;
    const bool is_list = format == CaptureFormat::frame_list;
    const auto refuse = [](bool idle, const char* message) {
        if (idle) throw InputError(message);
    };
    const bool names_board_pin =
        std::any_of(request.board_pins.begin(), request.board_pins.end(),
                    [](auto& pin) { return !pin.second.empty() && lower(pin.second) != "none"; });
    refuse(lvds && request.link_rate_bps, "--link-rate is for eDP panels; an LVDS capture has its own clock");
    refuse(lvds && request.variable_refresh, "--vrr is for eDP panels");
    const ByteFlagNames& flags = request.byte_flags;
    refuse((lvds || !is_wave) && !(flags.k_flags + flags.force_disparity + flags.disparity).empty(),
           "--k-flags, --force-disparity and --disparity are for waveforms of eDP lanes");
    refuse(is_log && !request.expected_picture.empty(), "--expect: a kernel log holds no picture");
    refuse(
        is_list && (!request.expected_picture.empty() || request.link_rate_bps || request.variable_refresh),
        "--expect, --link-rate and --vrr are for captures of the lanes, and this is a list of AUX frames");
    refuse(is_log && (request.link_rate_bps || request.variable_refresh),
           "--link-rate and --vrr are for captures of the lanes, and this is a kernel log");
    refuse(!is_wave && !is_list && request.timescale, "--timescale is for waveforms and lists of AUX frames");
    refuse((lvds || !(is_log || is_wave)) && !request.aux.wires.empty(),
           "--aux is for kernel logs and eDP waveforms");
    refuse((lvds || !is_wave) && !(request.aux.enable + request.aux.hpd).empty(),
           "--aux-enable and --hpd are for eDP waveforms");
    refuse(!is_wave && (names_board_pin || !request.clock.empty() || !request.lanes.empty()),
           "the file is not a waveform, so it has no signals to name");
    refuse(request.link_rate_bps && names_board_pin,
           "--link-rate replaces the waveform's own time, so supply and backlight signals cannot be judged "
           "with it");
}

}  // namespace

Judging::Judging(const CheckRequest& check) : request(check), progress(check.show_progress) {
    std::vector<Field> others;
    LoadedPanel loaded = resolve_panel(request.run, others);
    panel = std::move(loaded.panel);
    loaded.remarks.add(remarks_on_guesses(panel));
    observations.notes = loaded.remarks.notes;
    loaded.remarks.judge(observations.findings);
    if (!others.empty())
        throw InputError(
            fmt::format("{}: a capture is judged as it is; only panel.* settings apply", others.front().key));
    if (!request.expected_picture.empty()) scoreboard.emplace(read_png(request.expected_picture));
}

void Judging::prepare_recording(Time unit_time) {
    if (!folder || request.wave.extent == WaveExtent::none) return;
    const Limit* line = panel.limit(Rule::timing_h_total);
    const double units =
        panel.link == LinkType::lvds && line != nullptr && line->typ ? *line->typ / panel.lvds.links : 4096;
    recording.emplace(request.wave, *folder, panel.link, from_seconds(units * to_seconds(unit_time)),
                      unit_time);
}

bool Judging::reached(Time time) {
    if (recording) recording->tracer().advance(time);
    if (progress.due())
        progress.show(
            fmt::format("read {:.1f} ms, {} frames", to_seconds(time) * 1e3, observations.frames.size()));
    return !interrupted();
}

void Judging::note_end(bool cut_short, Time time) {
    observations.findings.require(
        Rule::capture_truncated, !cut_short, {time},
        [] { return "the file is cut short, and is judged as far as it goes"; }, "advised");
}

void Judging::finish_recording(Time end) {
    if (recording) recording->finish(observations.findings, end);
}

Report run_check(const CheckRequest& request) {
    Judging judging(request);
    ByteStream stream(request.file);
    const CaptureFormat format = sniff_capture_format(stream);
    const bool lvds = judging.panel.link == LinkType::lvds;
    if (lvds && !is_waveform(format)) {
        throw InputError(fmt::format("{} holds {}, but {} is an LVDS panel", stream.name(),
                                     format == CaptureFormat::kernel_log   ? "a DisplayPort kernel log"
                                     : format == CaptureFormat::frame_list ? "AUX frames"
                                                                           : "eDP symbols",
                                     judging.panel.name));
    }
    refuse_idle_options(request, lvds, format);
    if (request.out) {
        std::error_code ignored;
        for (const char* name : {"wave.vcd", "wave.fst", "frame.png"}) {
            for (const std::string& input : {request.file, request.expected_picture}) {
                if (!std::filesystem::equivalent(input, *request.out / name, ignored)) continue;
                throw InputError(fmt::format(
                    "{} would be replaced by this check's own results; give another --out", input));
            }
        }
        prepare_results(judging.folder.emplace(*request.out), request.wave.extent != WaveExtent::none);
    }

    const auto judge = format == CaptureFormat::kernel_log    ? judge_kernel_log
                       : format == CaptureFormat::frame_list  ? judge_frame_list
                       : format == CaptureFormat::symbol_text ? judge_symbol_text
                       : lvds                                 ? judge_lvds_wave
                                                              : judge_edp_wave;
    judge(judging, std::move(stream));
    judging.progress.clear();
    note_wrong_bits(judging.observations, judging.scoreboard_if_any());
    Report report =
        make_report(judging.observations, {judging.panel, request.command, request.run.strict, interrupted(),
                                           Report::Kind::check, judging.time_known});
    if (judging.folder)
        write_results(*judging.folder, report, judging.panel, judging.observations,
                      judging.scoreboard_if_any());
    return report;
}

}  // namespace panelsim
