// `panelsim check`: the panel models judge somebody else's transmitter, from a capture.
#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "models/board/board_monitor.h"
#include "sim/check/capture/aux_signals.h"
#include "sim/check/capture/link_signals.h"
#include "sim/config/run_request.h"
#include "sim/report/report.h"
#include "sim/trace/wave_options.h"

namespace panelsim {

struct CheckRequest {
    std::string file;  ///< `-` for standard input
    RunRequest run;    ///< its panel, `panel.*` settings, seed and strictness
    // Signal names; an empty one is looked for
    std::string clock;
    std::string lanes;
    ByteFlagNames byte_flags;
    std::map<BoardPin, std::string> board_pins;  ///< `none` leaves a pin out
    std::optional<Time> timescale;
    std::optional<double> link_rate_bps;
    bool variable_refresh = false;
    AuxNames aux;  ///< in a kernel log, `wires` is a part of a channel's name
    std::string expected_picture;

    std::optional<std::filesystem::path> out;
    WaveOptions wave;
    std::string command;
    bool show_progress = false;
};

/// Streams the capture through the panel and returns the report. Needs no SystemC kernel. Throws InputError.
Report run_check(const CheckRequest& request);

}  // namespace panelsim
