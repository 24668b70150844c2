#include "models/edp/training/training_checker.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/text.h"
#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

constexpr int usual_tries = 5;
/// The most that shipping drivers make: msm in equalisation, i915 for one request in clock recovery.
constexpr int most_equalisation_tries = 7;
constexpr int most_tries_with_same_request = 6;
constexpr int most_clock_recovery_tries = 10;
/// A log does not show the supply, and a panel that has been off for this long wakes in its power-up state.
constexpr Time shortest_power_cycle = 400ms;

/// From the value of DPCD 102.
LanePattern announced_pattern(std::uint8_t value) {
    return (value & 15) == dpcd::tps4 ? LanePattern::tps4 : static_cast<LanePattern>(value & 3);
}

}  // namespace

TrainingChecker::TrainingChecker(const DpcdCapabilities& expected, Observations& observations,
                                 EdpMainLink* link, AuxHistory history)
    : m_observations(observations),
      m_link(link),
      m_settings(expected, link != nullptr ? history : AuxHistory::partial, observations.findings),
      m_watch(m_settings, observations,
              link != nullptr ? LinkWatch::Expected::down : LinkWatch::Expected::unknown),
      m_hpd(link == nullptr),
      m_phase(link != nullptr ? Phase::idle : Phase::unknown) {
    if (link == nullptr) return;
    link->on_source_video = [this](Time time) { video_starts(time); };
    link->on_pattern = [this, earlier = link->on_pattern](Time time, LanePattern pattern) {
        if (earlier) earlier(time, pattern);
        if (const auto seen = m_patterns.take(pattern, time, training())) take_unannounced(*seen);
    };
}

bool TrainingChecker::order(bool holds, Time time, const std::string& message, const char* origin) {
    return m_observations.findings.require(
        Rule::training_order, holds, {time}, [&] { return message; }, origin);
}

void TrainingChecker::hpd(bool high, Time time) {
    m_hpd = high;
    if (high) return;
    enter(Phase::idle, time);
    m_settings.reset();
    m_watch.expect(LinkWatch::Expected::down);
    m_slept.reset();
    m_slept_under_video = false;
    m_levels = {};
    m_levels_written = 0;
    m_pattern = LanePattern::stream;
}

void TrainingChecker::forget_link() { m_watch.expect(LinkWatch::Expected::unknown); }

void TrainingChecker::transaction(const AuxTransaction& transaction, const AuxContext& context) {
    const bool writes = transaction.command == AuxCommand::native_write;
    if (writes && (m_link != nullptr || !m_hpd) &&
        (transaction.byte_at(dpcd::training_pattern).value_or(0) & 15) != 0)
        order(m_hpd, transaction.start, "training starts before the panel has raised HPD");
    if (transaction.reply != AuxReply::ack) return;
    // Some drivers cut the supply with no word on AUX, and then start by reading the capabilities anew.
    const bool after_pause = transaction.start - m_last_exchange >= shortest_power_cycle;
    if (transaction.data.size() > 1) m_last_exchange = transaction.end;
    if (m_link == nullptr && after_pause && transaction.address == dpcd::revision &&
        transaction.data.size() >= 8 && m_watch.should_be_up())
        forget_link();
    if (writes) take_write(transaction, context);
    if (transaction.command == AuxCommand::native_read) take_read(transaction, context.timed);
}

void TrainingChecker::take_read(const AuxTransaction& read, bool timed) {
    m_settings.take_read(read);
    if (m_settings.unmodelled()) return;
    LinkStatus fresh;
    fresh.take(read);
    if (!training()) {
        if (m_settings.asleep() ||
            (m_link != nullptr && (!m_link->driven() || m_link->self_refresh().holds_picture())))
            return;
        // A source may look at the status only once it has switched training off.
        if (m_outcome == Outcome::unverified && !m_reconfigured) {
            m_status.take(read);
            if (m_status.proves(dpcd::lane_trained, lanes()) ||
                m_status.falls_short(dpcd::lane_trained, lanes()))
                end_training(read.end);
        }
        m_watch.take_read(read, known_lanes());
        return;
    }
    if (!fresh.empty()) {
        const bool waited_again =
            timed && m_try && read.start - m_try->time >= wait_asked() && fresh.lanes[0];
        if (!m_try || m_written_since_try || waited_again) begin_try(read.start);
        m_try->time = read.end;
        if (timed && m_last_change && fresh.lanes[0])
            m_unjudged_wait = {read.start, read.start - *m_last_change};
    }
    m_status.take(read);
}

void TrainingChecker::take_write(const AuxTransaction& write, const AuxContext& context) {
    const Time time = write.end;
    // Where a log begins after the link was set up, 101 may first be seen when it is written again.
    const bool repeats_lanes = !m_settings.lanes() && write.address == dpcd::lane_count &&
                               (write.byte_at(dpcd::lane_count).value_or(0) & 31) == m_levels_written;
    if (write.address <= dpcd::lane_levels + 3 && write.address + write.data.size() > dpcd::link_rate)
        check_wait();
    if (m_settings.take_write(write) && !repeats_lanes) change_link(time, context.under_video);
    if (context.under_video) m_settings.video_runs(time);
    if (write.byte_at(dpcd::set_power)) write_power(time, context.under_video);
    // Leaving self refresh retrains the link with no word on AUX.
    if (write.byte_at(dpcd::self_refresh_control) == 0 && m_link == nullptr && m_watch.should_be_up())
        forget_link();
    if (m_settings.unmodelled()) return;
    // A log may begin inside a training, which shows only when that goes on.
    const bool goes_on = (write.byte_at(dpcd::training_pattern).value_or(0) & 3) > 1 ||
                         write.address == dpcd::lane_levels ||
                         (write.byte_at(dpcd::training_pattern) == 0 && m_watch.should_be_up());
    if (m_phase == Phase::unknown && goes_on) m_watch.retract_recent(time);
    if (const std::optional<std::uint8_t> value = write.byte_at(dpcd::training_pattern))
        write_pattern(*value, write);
    for (int lane = 0; lane < edp_max_lanes; ++lane) {
        if (const std::optional<std::uint8_t> value = write.byte_at(dpcd::lane_levels + lane))
            write_levels(lane, *value, time);
    }
    if (!context.timed) m_last_change.reset();
}

void TrainingChecker::change_link(Time time, bool under_video) {
    order(!under_video, time, "the link is reconfigured under running video");
    m_watch.expect(LinkWatch::Expected::down);
    m_reconfigured = true;
    if (m_phase == Phase::unknown) m_phase = Phase::idle;
    if (!training() || m_tries == 0) return;
    // A fallback may set the next link without switching training off. It must start over with TPS1.
    m_outcome = Outcome::failed;
    m_failed_before = true;
    m_failure = failure_text();
    enter(m_pattern == LanePattern::tps1 ? Phase::clock_recovery : Phase::idle, time);
    m_attempts += int{training()};
}

void TrainingChecker::write_power(Time time, bool under_video) {
    if (m_settings.asleep()) {
        if (!m_slept) m_slept = time;
        // Some drivers do this just before they stop the video, so it is wrong only if they never do.
        m_slept_under_video |= under_video;
        m_watch.expect(LinkWatch::Expected::down);
    } else if (std::exchange(m_slept, std::nullopt) && !under_video) {
        m_slept_under_video = false;
    }
}

void TrainingChecker::draw(const char* track, const std::string& name, Time start, Time end) {
    if (m_observations.training_timeline.size() < max_logged_events)
        m_observations.training_timeline.push_back({track, name, start, end});
}

void TrainingChecker::enter(Phase phase, Time time) {
    if (training()) {
        draw(m_phase == Phase::clock_recovery ? "clock recovery" : "equalisation",
             fmt::format("{}, {}", pattern_text(m_pattern), phase_succeeded() ? "done" : "not done"),
             m_phase_start, time);
    }
    m_phase = phase;
    m_phase_start = time;
    m_tries = m_tries_with_same_request = 0;
    m_try.reset();
    if (training()) m_status = {};
}

void TrainingChecker::write_pattern(std::uint8_t value, const AuxTransaction& write) {
    const Time time = write.end;
    const LanePattern pattern = announced_pattern(value);
    if (pattern == LanePattern::stream) {
        if (training()) end_training(time);
        enter(Phase::idle, time);
        return;
    }
    check_pattern(value, pattern, time);
    m_patterns.announce();
    if (pattern == LanePattern::tps1) m_fast = false;
    m_unannounced_ignored = false;
    m_written_since_try = true;
    m_reconfigured = false;
    if (pattern == m_pattern && training()) return;

    if (training() && pattern == LanePattern::tps1) end_training(time);
    if (!training() || pattern == LanePattern::tps1) ++m_attempts;
    m_failed_before = m_outcome == Outcome::failed || (m_failed_before && m_outcome != Outcome::trained);
    if (m_link != nullptr) {
        order(m_settings.rate_is_set() && m_settings.lanes(), time,
              "training starts before the link rate and lane count are set");
    } else if (m_settings.asleep() &&
               time - m_slept.value_or(time - shortest_power_cycle) >= shortest_power_cycle) {
        m_settings.reset_power();
        m_slept.reset();
    }
    if (m_link == nullptr && m_settings.value(dpcd::lane_count))
        order(m_settings.lanes().has_value(), time, "training starts while DPCD 101 has no lanes");
    order(!m_settings.asleep(), time, "training starts while DPCD 600 has the panel powered down");
    if (pattern != LanePattern::tps1 && m_phase != Phase::unknown && m_phase != Phase::equalisation)
        check_clock_recovered(pattern, write);
    enter(pattern == LanePattern::tps1 ? Phase::clock_recovery : Phase::equalisation, time);
    m_pattern = pattern;
    m_last_change = time;
    m_outcome = Outcome::none;
    m_slept_under_video = false;
    m_watch.expect(LinkWatch::Expected::down);
}

void TrainingChecker::check_offered(LanePattern pattern, const char* verb, Time time) {
    Findings& findings = m_observations.findings;
    const DpcdCapabilities& offer = m_settings.offer();
    const std::optional<bool> offered = pattern == LanePattern::tps4   ? offer.tps4
                                        : pattern == LanePattern::tps3 ? offer.tps3
                                                                       : true;
    findings.require(Rule::training_pattern, offered.value_or(true), {time}, [&] {
        return fmt::format("{} is {}, but the panel does not have it", pattern_text(pattern), verb);
    });
    if (pattern == LanePattern::tps4 && offered == true &&
        offer.revision.value_or(dpcd::revision_1_4) < dpcd::revision_1_4) {
        findings.breach(
            Rule::training_pattern, {time},
            [] { return "TPS4 is announced, but the panel's offer of it counts only from DPCD 1.4"; },
            habit_origin);
    }
}

void TrainingChecker::check_pattern(std::uint8_t value, LanePattern pattern, Time time) {
    check_offered(pattern, "announced", time);
    // Linux's AtomBIOS code never sets the bit.
    const bool scrambled = (value & dpcd::scrambler_off) == 0;
    m_observations.findings.require(
        Rule::training_pattern, scrambled == (pattern == LanePattern::tps4), {time},
        [&] {
            return fmt::format("{} is announced with the scrambler {}", pattern_text(pattern),
                               scrambled ? "left on" : "off");
        },
        habit_origin);
}

void TrainingChecker::check_clock_recovered(LanePattern pattern, const AuxTransaction& write) {
    const Time time = write.end;
    const std::string message =
        fmt::format("{} is announced before the source has seen clock recovery done on every lane",
                    pattern_text(pattern));
    // Tegra announces the patterns of such a training, and reads the status only at its end.
    m_fast =
        m_settings.offer().training_without_aux == true && m_phase == Phase::clock_recovery && m_tries == 0;
    const bool had_time = m_tries > 0 || !m_last_change || write.start - *m_last_change >= wait_asked();
    const bool may_be_done = m_phase == Phase::clock_recovery && had_time &&
                             !m_status.falls_short(dpcd::clock_recovered, lanes()) &&
                             (m_link == nullptr || m_link->clocks_recovered() || phase_succeeded());
    // A panel that trains without AUX needs no status read at all.
    if (order(may_be_done, time, message) && m_settings.offer().training_without_aux == false)
        order(phase_succeeded(), time, message, habit_origin);
}

void TrainingChecker::end_training(Time time) {
    const bool equalised = m_pattern != LanePattern::tps1 && m_status.proves(dpcd::lane_trained, lanes());
    m_outcome = equalised                               ? Outcome::trained
                : m_status.falls_short(goal(), lanes()) ? Outcome::failed
                                                        : Outcome::unverified;
    m_outcome_time = time;
    m_failure = failure_text();
    if (!equalised) return;
    m_fully_trained = {m_settings.rate_bps().value_or(0), lanes()};
    m_watch.expect(LinkWatch::Expected::up);
    note_unmet_requests();
}

void TrainingChecker::note_unmet_requests() {
    std::vector<int> asking;
    for (int lane = 0; lane < std::min(lanes(), m_link != nullptr ? edp_max_lanes : m_levels_written);
         ++lane) {
        const dpcd::Levels set = dpcd::Levels::from_setting(m_levels[lane]);
        if (!(m_status.requests[lane].value_or(set) == set)) asking.push_back(lane);
    }
    if (asking.empty() || !m_unmet_requests.empty()) return;
    const dpcd::Levels asked = *m_status.requests[asking.front()];
    const dpcd::Levels set = dpcd::Levels::from_setting(m_levels[asking.front()]);
    m_unmet_requests = fmt::format(
        "Training ends at {} while the panel still asks for other levels on {}: swing {} with pre-emphasis "
        "{} on lane {}, which "
        "is driven at {} and {}. That is allowed, but has been the only sign of a link that flickers",
        format_time(m_outcome_time), lanes_text(asking), asked.swing, asked.pre_emphasis, asking.front(),
        set.swing, set.pre_emphasis);
}

void TrainingChecker::write_levels(int lane, std::uint8_t value, Time time) {
    const dpcd::Levels levels = dpcd::Levels::from_setting(value);
    m_observations.findings.require(
        Rule::training_levels, levels.swing + levels.pre_emphasis <= 3, {time}, [&] {
            return fmt::format("lane {} is set to swing {} with pre-emphasis {}; their sum may be 3 at most",
                               lane, levels.swing, levels.pre_emphasis);
        });
    if (!(levels == dpcd::Levels::from_setting(m_levels[lane]))) m_last_change = time;
    m_levels[lane] = value;
    // Some drivers write one lane at a time.
    m_levels_written = std::max(m_levels_written, lane + 1);
    m_written_since_try = true;
}

Time TrainingChecker::wait_asked() const {
    const DpcdCapabilities& offer = m_settings.offer();
    const bool recovering = m_phase == Phase::clock_recovery;
    // From DPCD 1.4 on, 00E is for equalisation alone.
    if (offer.training_wait.value_or(0) == 0 ||
        (recovering && offer.revision.value_or(dpcd::revision_1_4) >= dpcd::revision_1_4))
        return recovering ? 100us : 400us;
    return m_fast ? fast_pattern_time : *offer.training_wait * 4ms;
}

void TrainingChecker::check_wait() {
    if (const auto read = std::exchange(m_unjudged_wait, std::nullopt)) {
        m_observations.findings.check(Rule::training_wait, {to_seconds(wait_asked()), {}, {}, "protocol"},
                                      to_seconds(read->second), {read->first});
    }
}

void TrainingChecker::begin_try(Time time) {
    const Place place{time};
    if (m_link != nullptr) check_lanes(place);
    if (m_try && m_status.falls_short(goal(), lanes())) {
        if (m_status.requests != m_try->requests) m_tries_with_same_request = 1;
        check_levels_followed(place);
        check_tries(place);
    }
    m_try = {time, m_levels, {}, m_status.requests};
    for (int lane = 0; m_link != nullptr && lane < edp_max_lanes; ++lane)
        m_try->signals[lane] = m_link->lane(lane).signal;
    ++m_tries;
    ++m_tries_with_same_request;
    m_ever_read = true;
    m_written_since_try = false;
}

void TrainingChecker::check_levels_followed(const Place& place) {
    for (int lane = 0; lane < lanes(); ++lane) {
        if (!m_status.requests[lane]) continue;
        const dpcd::Levels asked = *m_status.requests[lane];
        const dpcd::Levels set = dpcd::Levels::from_setting(m_levels[lane]);
        // At a sum of 3, more of one means less of the other, and a source may keep what it has.
        const bool has_more = set.swing + set.pre_emphasis < 3 || asked.swing + asked.pre_emphasis <= 3;
        const bool wants_swing = asked.swing > set.swing && (m_levels[lane] & dpcd::at_max_swing) == 0;
        const bool wants_emphasis =
            asked.pre_emphasis > set.pre_emphasis && (m_levels[lane] & dpcd::at_max_pre_emphasis) == 0;
        const bool ignored =
            has_more && (wants_swing || wants_emphasis) && m_levels[lane] == m_try->levels[lane];
        m_observations.findings.require(Rule::training_levels, !ignored, place, [&] {
            return fmt::format(
                "lane {} asked for swing {} with pre-emphasis {}, but the source tries again at {} and {}",
                lane, asked.swing, asked.pre_emphasis, set.swing, set.pre_emphasis);
        });
    }
}

void TrainingChecker::check_tries(const Place& place) {
    const auto advise = [&](bool holds, const char* message) {
        order(holds, place.time, message, habit_origin);
    };
    if (m_phase == Phase::equalisation) {
        advise(!m_status.falls_short(dpcd::clock_recovered, lanes()),
               "equalisation goes on although a lane has lost its clock; the source should start over");
        advise(m_tries < most_equalisation_tries,
               "too many tries: after five to seven at equalisation, the source should fall back");
        return;
    }
    advise(
        m_tries_with_same_request < most_tries_with_same_request,
        "too many tries: after five repeats of clock recovery for one request, the source should fall back");
    advise(
        m_settings.offer().revision.value_or(0) < dpcd::revision_1_4 || m_tries < most_clock_recovery_tries,
        "too many tries: from DPCD 1.4 on, clock recovery should be tried ten times in all");
}

std::string TrainingChecker::failure_text() const {
    if (m_status.empty()) return "the source never read the status";
    if (const std::vector<int> no_clock = m_status.lanes_without(dpcd::clock_recovered, lanes());
        !no_clock.empty())
        return lanes_text(no_clock) + " never recovered the clock";
    if (m_pattern == LanePattern::tps1) return "equalisation was never started";
    const std::vector<int> not_equalised = m_status.lanes_without(dpcd::lane_trained, lanes());
    return not_equalised.empty() ? "the lanes never aligned"
                                 : lanes_text(not_equalised) + " recovered the clock but never equalised";
}

std::optional<MeasuredLink> TrainingChecker::link() const {
    if (!m_settings.rate_bps() || !m_settings.lanes()) return std::nullopt;
    MeasuredLink link{*m_settings.rate_bps(),
                      lanes(),
                      m_settings.has_bits(dpcd::lane_count, dpcd::enhanced_framing),
                      m_settings.has_bits(dpcd::edp_configuration, 1),
                      {},
                      {}};
    for (int lane = 0; lane < lanes(); ++lane) {
        link.swing.push_back(dpcd::Levels::from_setting(m_levels[lane]).swing);
        link.pre_emphasis.push_back(dpcd::Levels::from_setting(m_levels[lane]).pre_emphasis);
    }
    return link;
}

/// A source that goes on from a training without knowing its result cannot fall back.
void TrainingChecker::check_verified(Time time) {
    const bool reached_equalisation = m_pattern != LanePattern::tps1;
    const bool partly_seen = reached_equalisation && m_status.lanes[0].has_value();
    if (reached_equalisation && m_settings.offer().training_without_aux == true) return;
    order(false, time, "training is ended early, before the source has seen every lane equalised and aligned",
          partly_seen ? habit_origin : "protocol");
}

void TrainingChecker::check_outcome(Time time) {
    Findings& findings = m_observations.findings;
    const bool unfinished = training();
    if (unfinished) {
        const bool out_of_tries = m_tries >= usual_tries || !m_ever_read || m_failed_before;
        end_training(time);
        if (m_link == nullptr && m_outcome != Outcome::trained && !out_of_tries) m_outcome = Outcome::none;
    }
    if (m_link == nullptr &&
        (m_outcome == Outcome::none || (m_outcome == Outcome::trained && m_reconfigured))) {
        findings.breach(
            Rule::capture_truncated, {time},
            [] { return "the log ends before the last link that it sets up is trained"; }, "advised");
    } else if (m_outcome == Outcome::unverified && !unfinished) {
        if (findings.find(Rule::training_order) == nullptr || m_link == nullptr)
            check_verified(m_outcome_time);
    } else {
        const std::optional<std::string> fault = m_watch.open_fault();
        findings.require(Rule::training_failed, m_outcome == Outcome::trained && !fault, {time}, [&] {
            return fmt::format(
                "the link is not trained after {} attempt{}: {}", m_attempts, m_attempts == 1 ? "" : "s",
                fault ? "a later status read shows it lost, and no training follows" : m_failure);
        });
    }
}

void TrainingChecker::finish(Time time) {
    check_wait();
    if (m_link != nullptr && m_outcome == Outcome::trained) {
        const LanePattern left = m_link->lane(0).pattern;
        m_observations.findings.require(
            Rule::training_pattern, left == LanePattern::stream || left == LanePattern::silent, {time}, [&] {
                return "training is switched off in DPCD 102, but the lanes still carry " +
                       pattern_text(left);
            });
    }
    if (m_slept_under_video) {
        order(!m_link->source_sends_video(), m_slept.value_or(time),
              "the panel is powered down under running video, which goes on");
    }
    m_watch.finish();
    if (attempted()) check_outcome(time);
    enter(Phase::idle, time);
    m_settings.finish(time);
    if (!m_unmet_requests.empty()) m_observations.notes.push_back(m_unmet_requests);
}

}  // namespace panelsim
