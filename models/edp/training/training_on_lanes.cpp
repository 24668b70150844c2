// The training checker's rules that need the lanes, which a log does not show.
#include <fmt/core.h>

#include <algorithm>

#include "models/edp/aux_text.h"
#include "models/edp/training/training_checker.h"

namespace panelsim {
namespace {

constexpr const char* fast_origin = "unconfirmed: what the analogix and tegra drivers do";

}  // namespace

void TrainingChecker::check_lanes(const Place& place) {
    Findings& findings = m_observations.findings;
    m_link->require_configured_rate();
    for (int lane = 0; lane < lanes(); ++lane) {
        const EdpMainLink::LaneStatus& seen = m_link->lane(lane);
        findings.require(Rule::training_pattern, seen.pattern == m_pattern, place, [&] {
            return fmt::format("DPCD 102 announces {}, but lane {} carries {}", pattern_text(m_pattern), lane,
                               pattern_text(seen.pattern));
        });
        // Logic levels have no amplitude.
        if (m_try && seen.pattern != LanePattern::silent && seen.signal.run_volts != 0)
            check_levels_reach_lane(lane, place);
    }
}

void TrainingChecker::check_levels_reach_lane(int lane, const Place& place) {
    const dpcd::Levels set = dpcd::Levels::from_setting(m_levels[lane]);
    const dpcd::Levels set_before = dpcd::Levels::from_setting(m_try->levels[lane]);
    const LaneSignal& signal = m_link->lane(lane).signal;
    const LaneSignal& before = m_try->signals[lane];
    const auto follows = [](int levels_up, double ratio) {
        constexpr double least_step = 0.01;
        return levels_up == 0 || levels_up * (ratio - 1) > least_step;
    };
    const double swing_ratio = signal.run_volts / before.run_volts;
    const bool reached =
        before.run_volts == 0 || (follows(set.swing - set_before.swing, swing_ratio) &&
                                  follows(set.pre_emphasis - set_before.pre_emphasis,
                                          signal.edge_volts / before.edge_volts / swing_ratio));
    m_observations.findings.require(Rule::training_levels, reached, place, [&] {
        return fmt::format("new levels are announced for lane {}, but its signal has {}", lane,
                           signal == before ? "not changed" : "changed in another way");
    });
}

void TrainingChecker::take_unannounced(const PatternWatch::Training& seen) {
    const bool leaves_self_refresh = m_link->self_refresh().holds_picture();
    m_unannounced_ignored = m_settings.offer().training_without_aux == false && !leaves_self_refresh;
    if (m_unannounced_ignored || m_settings.asleep()) return;
    ++m_attempts;
    check_offered(seen.equalisation, "sent", seen.equalisation_start);
    m_outcome = m_link->trained() ? Outcome::trained : Outcome::failed;
    m_outcome_time = seen.end;
    m_failure = "the lanes did not lock to a training without AUX";
    m_reconfigured = m_slept_under_video = false;
    m_watch.expect(m_link->trained() ? LinkWatch::Expected::up : LinkWatch::Expected::down);
    draw("clock recovery", "TPS1 without AUX", seen.start, seen.equalisation_start);
    draw("equalisation",
         fmt::format("{} without AUX, {}", pattern_text(seen.equalisation),
                     m_link->trained() ? "done" : "not done"),
         seen.equalisation_start, seen.end);
    // There, i915 takes the patterns' lengths from the board's data, and they may be zero.
    if (leaves_self_refresh) return;
    order(m_fully_trained && (!m_settings.lanes() ||
                              m_fully_trained == std::pair{m_settings.rate_bps().value_or(0), lanes()}),
          seen.start, "a training without AUX comes before any full one at this rate and lane count",
          fast_origin);
    const Time blur = from_seconds(2.0 * SymbolBlock::size * 10 / m_link->measured_rate_bps());
    const Time shorter = std::min(seen.equalisation_start - seen.start, seen.end - seen.equalisation_start);
    m_observations.findings.require(
        Rule::training_wait, shorter + blur >= fast_pattern_time, {seen.end},
        [&] {
            return fmt::format("a pattern of a training without AUX lasts {}, not 500 us",
                               format_quantity(to_seconds(shorter), Unit::second, 3));
        },
        fast_origin);
}

void TrainingChecker::video_starts(Time time) {
    m_settings.video_runs(time);
    // Analogix leaves self refresh so, and the panel still shows its buffer then.
    const bool hidden = m_link->self_refresh().holds_picture();
    if (!order(!training(), time, "video starts before training is switched off in DPCD 102",
               hidden ? habit_origin : "protocol"))
        return;
    if (m_outcome == Outcome::unverified) check_verified(m_outcome_time);
    order(m_link->trained() || m_link->training_dropped(), time,
          m_unannounced_ignored
              ? "video starts after a training without AUX, which the panel does not offer in DPCD 003"
          : m_outcome == Outcome::trained ? "video starts on a link that is not trained; sleep, silent lanes "
                                            "or another rate or lane count lose the training"
                                          : "video starts on a link that is not trained");
}

}  // namespace panelsim
