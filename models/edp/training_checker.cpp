#include "models/edp/training_checker.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/text.h"

namespace panelsim {
namespace {

/// The first reading of a request, and the five tries that a source may give it.
constexpr int most_reads_with_same_request = 6;
constexpr int most_equalisation_reads = 5;
constexpr int tps4 = 7;

std::string pattern_text(LanePattern pattern) {
    constexpr std::array names{"no training pattern", "TPS1", "TPS2", "TPS3", "nothing"};
    return names.at(static_cast<std::size_t>(pattern));
}

/// The byte of a transfer at `address`, if it reaches that far.
std::optional<std::uint8_t> transferred(const AuxTransaction& transaction, std::uint32_t address) {
    const std::uint32_t index = address - transaction.address;
    return index < transaction.data.size() ? std::optional{transaction.data[index]} : std::nullopt;
}

}  // namespace

TrainingChecker::TrainingChecker(const EdpInput& sink, Observations& observations, History history)
    : m_observations(observations),
      m_history(history),
      m_sink(sink),

      m_hpd(history == History::partial),
      m_phase(history == History::partial ? Phase::unknown : Phase::idle) {}

bool TrainingChecker::order(bool holds, Time time, const std::string& message) {
    return m_observations.findings.require(Rule::training_order, holds, {time}, [&] { return message; });
}

void TrainingChecker::hpd(bool high, Time time) {
    m_hpd = high;
    if (high) return;
    enter(Phase::idle, time);
    m_rate_set = m_powered_down = m_link_valid = false;
    m_lanes.reset();
    m_levels = {};
    m_pattern = 0;
}

void TrainingChecker::transaction(const AuxTransaction& transaction, bool timed) {
    if (transaction.command == AuxCommand::native_write) {
        const bool trains = (transferred(transaction, dpcd::training_pattern).value_or(0) & 15) != 0;
        if (trains && m_history == History::whole)
            order(m_hpd, transaction.start, "training starts before the panel has raised HPD");
    }
    if (transaction.reply != AuxReply::ack) return;
    if (transaction.command == AuxCommand::native_read) {
        for (std::size_t i = 0; i < transaction.data.size(); ++i)
            note_capability(transaction.address + i, transaction.data[i]);
        if (training() && transferred(transaction, dpcd::lane_status)) read_status(transaction, timed);
        if (training()) take_status(transaction);
        if (!training() && m_link_valid && !m_powered_down) check_link_still_up(transaction);
    } else if (transaction.command == AuxCommand::native_write) {
        for (std::size_t i = 0; i < transaction.data.size(); ++i)
            write(transaction.address + i, transaction.data[i], transaction);
        if (!timed) m_last_change.reset();
    }
}

void TrainingChecker::note_capability(std::uint32_t address, std::uint8_t value) {
    if (address >= dpcd::extended_capabilities) address -= dpcd::extended_capabilities;
    if (address == dpcd::revision) m_dpcd_1_4 = value >= 0x14;
    // An eDP 1.4 panel may leave its top rate at zero and give only a table.
    if (address == dpcd::max_link_rate && value != 0) m_sink.max_rate_bps = value * dpcd::rate_code_unit_bps;
    if (address == dpcd::max_lane_count) {
        m_sink.tps3 = (value & dpcd::tps3_supported) != 0;
        m_sink.lanes = value & 31;
    }
    if (address == dpcd::training_wait) m_sink.training_wait = std::min(value & 0x7f, 4);
}

void TrainingChecker::write(std::uint32_t address, std::uint8_t value, const AuxTransaction& transaction) {
    const Time time = transaction.end;
    if (address == dpcd::link_rate || address == dpcd::rate_index || address == dpcd::lane_count) {
        write_link(address, value, time);
    } else if (address == dpcd::training_pattern) {
        write_pattern(value, time);
    } else if (address - dpcd::lane_levels < edp_max_lanes) {
        write_levels(static_cast<int>(address - dpcd::lane_levels), value, time);
    } else if (address == dpcd::set_power) {
        m_powered_down = (value & 7) != 1;
        order(!m_video || !m_powered_down, time, "the panel is powered down under running video");
    }
}

void TrainingChecker::write_link(std::uint32_t address, std::uint8_t value, Time time) {
    order(!m_video, time, "the link is reconfigured under running video");
    if (training()) {
        // A fallback may set the next rate without switching training off; it must start over with TPS1.
        m_outcome = Outcome::failed;
        m_failure = failure_text();
    }
    enter(Phase::idle, time);
    m_link_valid = false;
    m_reconfigured = true;
    if (address == dpcd::lane_count) {
        const int lanes = value & 31;
        order((lanes == 1 || lanes == 2 || lanes == 4) && lanes <= m_sink.lanes, time,
              fmt::format("the link is set to {} lanes; the panel takes 1, 2 or 4, and has {}", lanes,
                          m_sink.lanes));
        m_lanes = std::clamp(lanes, 1, edp_max_lanes);
    } else if (address == dpcd::rate_index) {
        m_rate_set = true;
        m_rate_bps.reset();
        order(m_history == History::partial || (value & 7U) < m_sink.rate_table_bps.size(), time,
              fmt::format("the link is set to entry {} of the rate table, which the panel does not have",
                          value & 7));
    } else if (value != 0) {
        m_rate_set = true;
        m_rate_bps = value * dpcd::rate_code_unit_bps;
        // Real panels have been seen to take other codes, so only a modelled one is held to the four.
        const bool known = m_history == History::partial || dpcd::is_standard_rate_code(value);
        order(known && *m_rate_bps <= m_sink.max_rate_bps, time,
              fmt::format("DPCD 100 is set to {:02X}, which is {}; the panel does not have that rate", value,
                          format_quantity(*m_rate_bps, Unit::bit_rate)));
    }
}

std::optional<double> TrainingChecker::payload_bps() const {
    if (!m_rate_bps || !m_lanes) return std::nullopt;
    return *m_rate_bps * *m_lanes * 0.8;
}

void TrainingChecker::enter(Phase phase, Time time) {
    if (training() && m_observations.training_timeline.size() < max_logged_events) {
        const char* name = m_phase == Phase::clock_recovery ? "clock recovery" : "equalisation";
        m_observations.training_timeline.push_back(
            {name,
             fmt::format("TPS{}, {}", m_pattern == tps4 ? 4 : m_pattern,
                         phase_succeeded() ? "done" : "not done"),
             m_phase_start, time});
    }
    m_phase = phase;
    m_phase_start = time;
    m_reads = m_reads_with_same_request = 0;
    m_status_is_fresh = false;
    m_request.reset();
}

void TrainingChecker::write_pattern(std::uint8_t value, Time time) {
    const int pattern = (value & 15) == tps4 ? tps4 : value & 3;
    if (pattern == 0) {
        if (training()) end_training(time);
        enter(Phase::idle, time);
        m_pattern = 0;
        return;
    }
    m_last_change = time;
    Findings& findings = m_observations.findings;
    findings.require(Rule::training_pattern, (value & dpcd::scrambler_off) != 0 || pattern == tps4, {time},
                     [&] { return fmt::format("TPS{} is announced with the scrambler left on", pattern); });
    findings.require(Rule::training_pattern, pattern != 3 || m_sink.tps3, {time},
                     [] { return "TPS3 is announced, but the panel does not have it"; });
    if (pattern == m_pattern && training()) return;

    if (!training()) ++m_attempts;
    m_reconfigured = false;
    m_failed_before = m_outcome == Outcome::failed || (m_failed_before && m_outcome != Outcome::trained);
    if (m_history == History::whole) {
        order(m_rate_set && m_lanes.value_or(0) != 0, time,
              "training starts before the link rate and lane count are set");
    }
    order(!m_powered_down, time, "training starts while DPCD 600 has the panel powered down");
    if (pattern != 1 && m_phase != Phase::unknown && m_phase != Phase::equalisation) {
        order(m_phase == Phase::clock_recovery && phase_succeeded(), time,
              fmt::format("TPS{} is announced before the source has seen clock recovery done on every lane",
                          pattern == tps4 ? 4 : pattern));
    }
    enter(pattern == 1 ? Phase::clock_recovery : Phase::equalisation, time);
    m_pattern = pattern;
    m_outcome = Outcome::none;
    m_link_valid = false;
}

void TrainingChecker::end_training(Time time) {
    // Giving up after a bad status is a step towards a fallback. Stopping on a good or unread one is not.
    const bool gave_up = m_status_is_fresh && !phase_succeeded();
    const bool trained = m_phase == Phase::equalisation && phase_succeeded();
    order(gave_up || trained, time,
          "training is ended early, before the source has seen every lane equalised and aligned");
    m_outcome = trained ? Outcome::trained : gave_up ? Outcome::failed : Outcome::ended_early;
    m_link_valid = trained;
    m_failure = failure_text();
}

void TrainingChecker::write_levels(int lane, std::uint8_t value, Time time) {
    const dpcd::Levels levels = dpcd::Levels::from_setting(value);
    m_observations.findings.require(
        Rule::training_levels, levels.swing + levels.pre_emphasis <= 3, {time}, [&] {
            return fmt::format("lane {} is set to swing {} with pre-emphasis {}; their sum may be 3 at most",
                               lane, levels.swing, levels.pre_emphasis);
        });
    m_levels[lane] = value;
    m_levels_written = lane + 1;
    m_last_change = time;
}

void TrainingChecker::read_status(const AuxTransaction& transaction, bool timed) {
    const Place place{transaction.start};
    if (timed && m_last_change) {
        const bool recovering = m_phase == Phase::clock_recovery;
        Time wait = m_sink.training_wait * 4ms;
        if (m_sink.training_wait == 0 || (recovering && m_dpcd_1_4)) wait = recovering ? 100us : 400us;
        m_observations.findings.check(Rule::training_wait, {to_seconds(wait), {}, {}, "protocol"},
                                      to_seconds(transaction.start - *m_last_change), place);
    }
    if (m_history == History::whole) check_lanes(place);
    if (m_reads > 0 && !phase_succeeded()) {
        check_levels_followed(place);
        check_tries(place);
    }
    m_ever_read = true;
    ++m_reads;
    ++m_reads_with_same_request;
    m_levels_at_read = m_levels;
    m_seen_at_read = m_seen;
    m_status_is_fresh = true;
    m_status = {};
    m_aligned = false;
}

/// Drivers may fetch the status, the alignment and the requests in separate reads.
void TrainingChecker::take_status(const AuxTransaction& transaction) {
    std::array<dpcd::Levels, edp_max_lanes> request =
        m_request.value_or(std::array<dpcd::Levels, edp_max_lanes>{});
    for (int lane = 0; lane < edp_max_lanes; ++lane) {
        const int shift = 4 * (lane % 2);
        if (const auto byte = transferred(transaction, dpcd::lane_status + lane / 2))
            m_status[lane] = *byte >> shift & 15;
        if (const auto byte = transferred(transaction, dpcd::adjust_request + lane / 2)) {
            request[lane] = dpcd::Levels::from_request(*byte >> shift);
        }
    }
    if (const auto byte = transferred(transaction, dpcd::align_status))
        m_aligned = (*byte & dpcd::lanes_aligned) != 0;
    if (!transferred(transaction, dpcd::adjust_request)) return;
    if (m_request && !(*m_request == request)) m_reads_with_same_request = 1;
    m_request = request;
}

void TrainingChecker::check_link_still_up(const AuxTransaction& transaction) {
    take_status(transaction);
    if (all_lanes(dpcd::lane_trained) && m_aligned) return;
    m_outcome = Outcome::failed;
    m_failure = "a later status read shows it lost, and no training follows";
}

void TrainingChecker::check_lanes(const Place& place) {
    Findings& findings = m_observations.findings;
    for (int lane = 0; lane < lanes(); ++lane) {
        const SeenLane& seen = m_seen[lane];
        findings.require(Rule::training_pattern,
                         static_cast<int>(seen.pattern) == m_pattern && m_pattern != tps4, place, [&] {
                             return fmt::format("DPCD 102 announces TPS{}, but lane {} carries {}", m_pattern,
                                                lane, pattern_text(seen.pattern));
                         });
        if (m_reads == 0 || seen.pattern == LanePattern::silent) continue;
        const bool announced = !(dpcd::Levels::from_setting(m_levels[lane]) ==
                                 dpcd::Levels::from_setting(m_levels_at_read[lane]));
        findings.require(
            Rule::training_levels, !announced || !(seen.signal == m_seen_at_read[lane].signal), place, [&] {
                return fmt::format("new levels are announced for lane {}, but its signal has not changed",
                                   lane);
            });
    }
}

void TrainingChecker::check_levels_followed(const Place& place) {
    for (int lane = 0; m_request && lane < lanes(); ++lane) {
        const dpcd::Levels asked = (*m_request)[lane];
        const dpcd::Levels set = dpcd::Levels::from_setting(m_levels[lane]);
        const bool wants_swing = asked.swing > set.swing && (m_levels[lane] & dpcd::at_max_swing) == 0;
        const bool wants_emphasis =
            asked.pre_emphasis > set.pre_emphasis && (m_levels[lane] & dpcd::at_max_pre_emphasis) == 0;
        const bool ignored = (wants_swing || wants_emphasis) && m_levels[lane] == m_levels_at_read[lane];
        m_observations.findings.require(Rule::training_levels, !ignored, place, [&] {
            return fmt::format(
                "lane {} asked for swing {} with pre-emphasis {}, but the source tries again at {} and {}",
                lane, asked.swing, asked.pre_emphasis, set.swing, set.pre_emphasis);
        });
    }
}

void TrainingChecker::check_tries(const Place& place) {
    if (m_phase == Phase::equalisation) {
        order(all_lanes(dpcd::clock_recovered), place.time,
              "equalisation goes on although a lane has lost its clock; the source must start over");
        order(m_reads < most_equalisation_reads, place.time,
              "too many tries: equalisation may be tried five times, then the source must fall back");
        return;
    }
    order(m_reads_with_same_request < most_reads_with_same_request, place.time,
          "too many tries: clock recovery may be repeated five times for one request, then the source must "
          "fall back");
    order(!m_dpcd_1_4 || m_reads < 10, place.time,
          "too many tries: from DPCD 1.4 on, clock recovery may be tried ten times in all");
}

bool TrainingChecker::all_lanes(std::uint8_t bits) const {
    return std::all_of(m_status.begin(), m_status.begin() + lanes(),
                       [&](std::uint8_t status) { return (status & bits) == bits; });
}

bool TrainingChecker::phase_succeeded() const {
    if (!m_status_is_fresh) return false;
    return m_phase == Phase::clock_recovery ? all_lanes(dpcd::clock_recovered)
                                            : all_lanes(dpcd::lane_trained) && m_aligned;
}

std::string TrainingChecker::failure_text() const {
    if (!m_status_is_fresh) return "the source never read the status";
    std::vector<std::string> no_clock;
    std::vector<std::string> not_equalised;
    for (int lane = 0; lane < lanes(); ++lane) {
        if ((m_status[lane] & dpcd::clock_recovered) == 0) no_clock.push_back(std::to_string(lane));
        if ((m_status[lane] & dpcd::lane_trained) != dpcd::lane_trained)
            not_equalised.push_back(std::to_string(lane));
    }
    const auto named = [](const std::vector<std::string>& list) {
        return (list.size() == 1 ? "lane " : "lanes ") + join(list, ", ");
    };
    if (!no_clock.empty()) return named(no_clock) + " never recovered the clock";
    if (m_phase == Phase::clock_recovery) return "equalisation was never started";
    return not_equalised.empty() ? "the lanes never aligned"
                                 : named(not_equalised) + " recovered the clock but never equalised";
}

void TrainingChecker::video(bool on, Time time) {
    m_video = on;
    if (!on) return;
    order(!training(), time, "video starts before training is switched off in DPCD 102");
    if (!training()) order(m_link_valid, time, "video starts on a link that is not trained");
}

void TrainingChecker::finish(Time time) {
    Findings& findings = m_observations.findings;
    const bool unfinished = training();
    const bool trained =
        m_outcome == Outcome::trained || (m_phase == Phase::equalisation && phase_succeeded());
    const bool out_of_tries = m_reads >= most_equalisation_reads && !phase_succeeded();
    if (unfinished) m_failure = failure_text();
    if (m_history == History::whole && m_outcome == Outcome::trained) {
        const LanePattern left = m_seen[0].pattern;
        findings.require(Rule::training_pattern, left == LanePattern::stream || left == LanePattern::silent,
                         {time}, [&] {
                             return "training is switched off in DPCD 102, but the lanes still carry " +
                                    pattern_text(left);
                         });
    }
    enter(Phase::idle, time);
    const bool open_ended =
        unfinished ? !trained && !out_of_tries && m_ever_read && !m_failed_before : trained && m_reconfigured;
    if (m_history == History::partial && open_ended) {
        findings.breach(
            Rule::capture_truncated, {time},
            [] { return "the log ends before the last link that it sets up is trained"; }, "advised");
    } else if (m_outcome != Outcome::ended_early && (m_attempts > 0 || m_history == History::partial)) {
        findings.require(Rule::training_failed, trained, {time}, [&] {
            if (m_attempts == 0) return std::string("there is no link training to judge");
            return fmt::format("the link is not trained after {} attempt{}: {}", m_attempts,
                               m_attempts == 1 ? "" : "s", m_failure);
        });
    }
}

}  // namespace panelsim
