// Checks the order of link training, from AUX transactions and, where it can be seen, the link's real state.
//
// Drivers differ in how often they read and in what they write again, so the rules follow what is true of
// the link and what the source has been told of it, not one driver's loop.
#pragma once

#include "models/edp/main_link.h"
#include "models/edp/training/link_watch.h"
#include "models/edp/training/pattern_watch.h"

namespace panelsim {

struct AuxContext {
    bool timed = true;         ///< the times can prove a wait
    bool under_video = false;  ///< the lanes carried video when the request came
};

class TrainingChecker {
public:
    /// With no `link` the history is partial. With one, it takes that link's on_pattern and on_source_video.
    /// So is a recording's, whose replies tell what the panel offers.
    TrainingChecker(const DpcdCapabilities& expected, Observations& observations, EdpMainLink* link,
                    AuxHistory history = AuxHistory::whole);
    TrainingChecker(const TrainingChecker&) = delete;
    TrainingChecker& operator=(const TrainingChecker&) = delete;

    void transaction(const AuxTransaction& transaction, const AuxContext& context);
    void hpd(bool high, Time time);
    /// The panel has come up asleep, unknown to the source.
    void starts_asleep() { m_settings.power_down(); }
    /// Until the next training, a bad status is no fault of the link.
    void excuse_loss() { m_watch.expect(LinkWatch::Expected::down); }
    /// The history has a gap, in which the panel may have lost its power.
    void forget_link();
    void finish(Time time);

    bool training() const { return m_phase == Phase::clock_recovery || m_phase == Phase::equalisation; }
    bool attempted() const { return m_attempts > 0; }
    const LinkSettings& settings() const { return m_settings; }
    const LinkWatch& watch() const { return m_watch; }
    /// The link last set up, as far as AUX has shown it.
    std::optional<MeasuredLink> link() const;

private:
    static constexpr Time fast_pattern_time = 500us;
    static constexpr const char* habit_origin = "advised: shipping drivers differ";

    enum class Phase { unknown, idle, clock_recovery, equalisation };
    /// `unverified`: the source ended the training with no status that settles it.
    enum class Outcome { none, trained, failed, unverified };

    /// A status read that has waited for the panel, with any repeats that follow at once.
    struct Try {
        Time time;
        std::array<std::uint8_t, edp_max_lanes> levels;
        std::array<LaneSignal, edp_max_lanes> signals;
        std::array<std::optional<dpcd::Levels>, edp_max_lanes> requests;  ///< that it answers
    };

    void video_starts(Time time);
    void take_unannounced(const PatternWatch::Training& seen);
    void take_read(const AuxTransaction& read, bool timed);
    void take_write(const AuxTransaction& write, const AuxContext& context);
    void change_link(Time time, bool under_video);
    void write_power(Time time, bool under_video);
    void write_pattern(std::uint8_t value, const AuxTransaction& write);
    void check_pattern(std::uint8_t value, LanePattern pattern, Time time);
    void check_offered(LanePattern pattern, const char* verb, Time time);
    void check_clock_recovered(LanePattern pattern, const AuxTransaction& write);
    void end_training(Time time);
    void note_unmet_requests();
    void write_levels(int lane, std::uint8_t value, Time time);
    void begin_try(Time time);
    void check_lanes(const Place& place);
    void check_levels_reach_lane(int lane, const Place& place);
    void check_levels_followed(const Place& place);
    void check_tries(const Place& place);
    void check_wait();
    void check_verified(Time time);
    void check_outcome(Time time);
    void enter(Phase phase, Time time);
    void draw(const char* track, const std::string& name, Time start, Time end);
    bool order(bool holds, Time time, const std::string& message, const char* origin = "protocol");

    int known_lanes() const { return m_settings.lanes().value_or(m_levels_written); }
    int lanes() const {
        return std::max({known_lanes(), known_lanes() == 0 ? m_status.lanes_showing() : 0, 1});
    }
    std::uint8_t goal() const {
        return m_pattern == LanePattern::tps1 ? dpcd::clock_recovered : dpcd::lane_trained;
    }
    bool phase_succeeded() const { return m_status.proves(goal(), lanes()); }
    Time wait_asked() const;
    std::string failure_text() const;

    Observations& m_observations;
    EdpMainLink* m_link;
    LinkSettings m_settings;
    LinkWatch m_watch;
    PatternWatch m_patterns;

    bool m_hpd;
    Time m_last_exchange{};  ///< of more than one byte, so no throw-away read
    std::optional<Time> m_slept;
    bool m_slept_under_video = false;
    bool m_reconfigured = false;  ///< since training last began
    int m_levels_written = 0;
    std::array<std::uint8_t, edp_max_lanes> m_levels{};

    Phase m_phase;
    Time m_phase_start{};
    LanePattern m_pattern = LanePattern::stream;  ///< the last one announced
    int m_attempts = 0;
    Outcome m_outcome = Outcome::none;
    Time m_outcome_time{};
    bool m_failed_before = false;  ///< the attempts since the last success have all failed
    bool m_ever_read = false;
    std::optional<std::pair<double, int>> m_fully_trained;  ///< the last such link's rate and lanes
    bool m_fast = false;                 ///< this training is one without AUX, but for DPCD 102
    bool m_unannounced_ignored = false;  ///< by the panel, since the last training
    std::string m_failure;
    std::string m_unmet_requests;

    LinkStatus m_status;  ///< read since the pattern was last changed
    std::optional<Time> m_last_change;
    bool m_written_since_try = false;
    std::optional<Try> m_try;
    int m_tries = 0;
    int m_tries_with_same_request = 0;
    /// The last status read and how long it had waited. It is judged when the source acts on it.
    std::optional<std::pair<Time, Time>> m_unjudged_wait;
};

}  // namespace panelsim
