// Judges lines and frames against a panel's timing limits. Both links feed it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "models/monitor/observations.h"
#include "models/monitor/scoreboard.h"
#include "models/panel/panel.h"
#include "models/video/mode.h"

namespace panelsim {

/// One period of the raster, from a frame's first pixel to the next frame's.
struct FramePeriod {
    Time end{};
    Time duration{};
    Time uncertainty{};  ///< of `duration`: what jitter and time stamps can add
    std::int64_t clocks = 0;
    int h_total = 0;
    int v_total = 0;
    /// The short-term extremes of a modulated clock, already reduced by their own uncertainty.
    std::optional<Frequency> slowest = {};
    std::optional<Frequency> fastest = {};
    std::optional<double> spread = {};  ///< the larger of their distances from the mean, as a share of it
};

/// How a link stood when its input ended.
struct VideoEnd {
    Time last_activity{};  ///< of the wires, or where the source announced the end of its video
    Time end{};            ///< of the input
    bool powered = true;
    bool wires_may_rest = false;       ///< the protocol has a way to stop them
    std::optional<Time> lost_at = {};  ///< the video went missing unannounced, and did not come back
    std::string no_video_reason;       ///< what link.no_video says if no frame was whole
};

class FrameChecker {
public:
    /// `scoreboard` may be null: then nothing is known of the picture sent.
    FrameChecker(const Panel& panel, Observations& observations, StartUp start_up,
                 const Scoreboard* scoreboard);
    FrameChecker(const FrameChecker&) = delete;
    FrameChecker& operator=(const FrameChecker&) = delete;

    /// Where a receiver reports. In a capture, findings wait here until the link proves to go on.
    Findings& findings() { return m_start_up == StartUp::excused ? m_pending : m_observations.findings; }
    Place place(Time time) const;
    bool starting_up() const { return m_starting_up; }
    bool in_frame() const { return m_in_frame; }
    int lines() const { return m_lines; }
    void use_variable_refresh(bool on) { m_variable_refresh = on; }

    /// A capture has turned out to hold the link's start, so from here on nothing is excused.
    void judge_from_start() {
        m_pending.clear();
        m_start_up = StartUp::judged;
    }
    void end_start_up(Time time);
    void begin_frame(Time time, int bpc);
    /// `pixels` holds the first max_active_size of `width` pixels. A line of start-up only goes into its
    /// note.
    void add_line(const Pixel* pixels, int width, Time start);
    /// The link went on after the last line, so the end of the input is no excuse for anything found so far.
    void line_was_whole();
    /// The period of the line last added.
    void check_line_period(int clocks, Time time);
    void end_active_lines(Time time);
    void end_frame(const FramePeriod& period);
    /// Blanking that never ended, but had lasted `lines` when the input did.
    void check_open_blanking(int lines, Time time);
    /// The clock over the whole lines of a frame that the input cuts off.
    void check_cut_off_clock(const FramePeriod& period);
    /// The panel was switched off, and has a start-up again when its clock returns.
    void power_lost(Time last_activity);
    void clock_returned(Time time) { m_clock_returned = time; }
    void abandon_frame() { m_in_frame = false; }
    /// The source says that it sends this many, so fewer is a fault.
    void expect_frames(std::size_t count) { m_frames_expected = count; }
    /// Judges all the ways in which video can fail to come or to go on.
    void finish(const VideoEnd& video);

    /// Whether some whole frame equalled the picture sent.
    bool picture_proved() const { return m_picture_proved; }

    std::function<void(Time start, int frame, int line)> on_line;
    std::function<void(const Picture&, Time end)> on_frame;
    /// Called as soon as a new kind of finding is made after start-up, even one that waits.
    std::function<void(const Finding&)> on_waiting_finding;

private:
    const Limit* limit(Rule rule) const;
    void check(Rule rule, double value, const Place& place, double uncertainty = 0,
               std::string_view hint = {});
    void check_clock(const FramePeriod& period, Frequency mean, const Place& place);
    void check_video_went_on(const VideoEnd& video);
    /// Judges what follows the last whole frame, apart from what `cause` may have cut off.
    void judge_last_stretch(Time last_activity, const std::string& cause);
    void no_video(Time time, const std::string& message, const char* origin = "protocol");
    void explain_picture();
    Findings& line_findings() { return m_in_frame ? findings() : m_start_up_lines; }
    void commit();
    void excuse(const std::string& what);

    const Panel& m_panel;
    Observations& m_observations;
    StartUp m_start_up;
    const Scoreboard* m_scoreboard;
    int m_most_lines;

    Findings m_pending;
    Findings m_excused;
    Findings m_start_up_lines;
    bool m_starting_up = true;
    bool m_in_frame = false;
    bool m_variable_refresh = false;
    bool m_picture_proved = false;
    Picture m_picture;
    int m_lines = 0;
    int m_line_width = 0;
    int m_line_period = 0;
    std::optional<FramePeriod> m_last_period;
    Time m_longest_frame{};
    std::optional<Time> m_clock_returned;
    std::size_t m_frames_expected = 0;
};

}  // namespace panelsim
