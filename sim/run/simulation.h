// One simulation, from a checked request to a report.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "models/rules/observations.h"
#include "sim/report/json.h"
#include "sim/source/edp_transmitter.h"
#include "sim/source/lvds_transmitter.h"
#include "sim/source/video_ports.h"
#include "sim/trace/wave_options.h"

namespace panelsim {

/// The RTL that drives the panel.
struct Transmitters {
    std::function<std::unique_ptr<LvdsTransmitter>(const RunConfig&)> lvds = make_lvds_rtl;
    std::function<std::unique_ptr<EdpTransmitter>(const RunConfig&)> edp = make_edp_rtl;
    /// What the panel should show; empty if that is not known.
    std::function<std::optional<Picture>(const RunConfig&)> picture = [](const RunConfig& config) {
        return picture_sent(config.video);
    };
    /// Empty, or called before the report is made. Throws InputError if the run was not the one asked for.
    std::function<void(const RunConfig&, Observations&)> review;
    StartUp start_up = StartUp::judged;
    bool has_probes = true;  ///< the transmitter fills in the probes for the waveform
};

struct RunOptions {
    std::optional<std::filesystem::path> out;  ///< without it, no file is written
    WaveOptions wave;
    std::optional<std::filesystem::path> symbols;
    std::string command;               ///< for the report
    bool stop_at_first_error = false;  ///< the verdict is the same, but later findings are missed
    bool show_progress = false;
    Transmitters transmitters;
};

/// SystemC elaborates once, so a process can call this once. Throws InputError.
Json run_simulation(const RunConfig& config, const RunOptions& options);

}  // namespace panelsim
