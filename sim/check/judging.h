// What the readers of the several kinds of capture share.
#pragma once

#include "models/panel/dpcd_capabilities.h"
#include "sim/check/capture/byte_stream.h"
#include "sim/check/check.h"
#include "sim/io/progress_line.h"
#include "sim/trace/recording.h"

namespace panelsim {

struct Judging {
    const CheckRequest& request;
    Panel panel;
    Observations observations;
    std::optional<Scoreboard> scoreboard;
    std::optional<OutputFolder> folder;
    std::optional<Recording> recording;
    ProgressLine progress;
    bool time_known = true;

    explicit Judging(const CheckRequest& check);

    const Scoreboard* scoreboard_if_any() const { return scoreboard ? &*scoreboard : nullptr; }
    /// Of a generic panel, only what `panel.*` settings say of it.
    DpcdCapabilities known_capabilities() const;
    /// Makes `recording`, if a waveform is wanted. `unit_time` is a word's or a symbol's.
    void prepare_recording(Time unit_time);
    /// Call after each batch. Returns false when the user has interrupted.
    bool reached(Time time);
    void note_end(bool cut_short, Time time);
    /// Completes the waveform. Call it while the probes still exist, since it draws from them.
    void finish_recording(Time end);
};

// Each reads the whole capture into `judging.observations`.
void judge_lvds_wave(Judging& judging, ByteStream stream);
void judge_edp_wave(Judging& judging, ByteStream stream);
void judge_symbol_text(Judging& judging, ByteStream stream);
void judge_frame_list(Judging& judging, ByteStream stream);
void judge_kernel_log(Judging& judging, ByteStream stream);

}  // namespace panelsim
