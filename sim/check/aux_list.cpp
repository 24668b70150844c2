// An analyser's list of AUX frames.
#include <fmt/core.h>

#include "models/core/quantity.h"
#include "sim/check/aux_exchanges.h"
#include "sim/check/capture/frame_list.h"

namespace panelsim {

void judge_frame_list(Judging& judging, ByteStream stream) {
    FrameListReader reader(std::move(stream), judging.request.timescale);
    Observations& observations = judging.observations;
    BoardMonitor board(judging.panel, observations);
    AuxJudge judge(judging, observations, AuxSource::recording, board.dpcd_backlight());
    AuxExchanges exchanges(observations, [&](const SeenAux& seen) { judge.take(seen); });
    const bool fine = reader.resolution_seconds() <= 1.001 * to_seconds(finest_needed_resolution);
    Time end{};
    bool all_timed = true;
    while (std::optional<ListedFrame> listed = reader.next()) {
        if (listed->time_jumped) judge.forget_link();
        AuxFrame frame;
        frame.start = listed->start;
        frame.end = end = listed->end;
        frame.bytes = std::move(listed->bytes);
        all_timed &= !listed->time_jumped;
        // A reply without a time takes its request's, which can only lengthen the wait that follows it.
        const bool timed = fine && !reader.unit_is_guessed() && !listed->time_jumped &&
                           (listed->has_time || frame.bytes.size() < 4);
        exchanges.take({std::move(frame), listed->line, timed});
        if (!judging.reached(end)) return;
    }
    exchanges.finish(end);
    judge.finish(end);
    board.finish({}, end);
    require_a_training(&judge, observations.findings, end,
                       "start the recording before the panel is switched on");

    std::vector<std::string>& notes = observations.notes;
    notes.emplace_back(
        "A list does not show the bit time, the delay of replies, HPD, the lanes or the video, so they are "
        "not judged");
    if (reader.unit_is_guessed()) {
        notes.push_back(
            fmt::format("Its times have no unit, and look like steps of {}. The waits are judged only if "
                        "--timescale says so",
                        format_time(reader.unit())));
    } else if (!fine || !all_timed) {
        notes.emplace_back("Its times are too coarse, or go back, and so cannot prove every wait");
    }
    if (reader.lines_skipped() > 0) {
        observations.findings.breach(
            Rule::capture_truncated, {},
            [&] {
                return fmt::format(
                    "line {} is no frame, and is passed over ({} such in all); # begins a comment",
                    reader.first_line_skipped(), reader.lines_skipped());
            },
            "advised");
    }
    judging.note_end(reader.cut_short(), end);
}

}  // namespace panelsim
