// What a video source needs from the bench around it.
#pragma once

#include <functional>
#include <vector>

#include "models/monitor/observations.h"
#include "sim/config/run_config.h"

namespace panelsim {

struct SourceHost {
    const RunConfig& config;
    /// For the source's own findings, and to know when the panel has had its frames.
    Observations& observations;
    /// Called after each burst, with the time reached.
    std::function<void(Time)> on_progress;
    bool probing = false;  ///< a waveform is wanted
    /// Frames that arrive before this time do not count; see EdpPanel::upset_until.
    std::function<Time()> upset_until = [] { return Time{}; };
    /// Called when the source starts to count its frames anew. Those before do not stand in for them.
    std::function<void()> on_frames_due = [] {};

    void note(std::string text) const { observations.notes.push_back(std::move(text)); }
    /// What a driver does with the EDID that it has read: checks it, and takes its mode from it.
    Mode mode_from_edid(const std::vector<std::uint8_t>& edid, Time time) const;
};

}  // namespace panelsim
