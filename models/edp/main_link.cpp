#include "models/edp/main_link.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/text.h"

namespace panelsim {
namespace {

/// Clock recovery pulls in this far from the configured rate.
constexpr double capture_range = 0.02;
/// More pre-emphasis than loss, by this much, closes the eye too.
constexpr double most_overshoot_db = 4;
constexpr double db_rounding = 1e-9;

/// Lane n leaves the source 2n symbols after lane 0, so each input's lag names the lane that it carries.
std::optional<Explanation> diagnose_lane_order(const std::array<int, edp_max_lanes>& lag_bits, int lanes) {
    constexpr int step_bits = 20;
    const int earliest = *std::min_element(lag_bits.begin(), lag_bits.begin() + lanes);
    std::vector<std::string> wrong;
    std::vector<int> carried;
    unsigned seen = 0;
    for (int input = 0; input < lanes; ++input) {
        const int lag = lag_bits[input] - earliest;
        const int lane = (lag + step_bits / 2) / step_bits;
        if (std::abs(lag - lane * step_bits) > step_bits / 4) return std::nullopt;
        seen |= 1U << lane;
        carried.push_back(lane);
        if (lane != input) wrong.push_back(fmt::format("input {} carries lane {}", input, lane));
    }
    if (wrong.empty() || seen != (1U << lanes) - 1) return std::nullopt;
    return Explanation{
        {{Cause::lane_order, fmt::format("by their skew, the lanes are exchanged: {}; mend the "
                                         "wiring or the source's lane map (data-lanes)",
                                         join(wrong, ", "))}},
        [carried](const Picture& sent) { return with_columns_in_order(sent, carried); }};
}

const Limit& rate_tolerance() {
    static const Limit tolerance{least_link_rate_ppm, {}, most_link_rate_ppm, "protocol"};
    return tolerance;
}

double loss_db(const LaneSignal& signal) { return 20 * std::log10(signal.run_volts / signal.edge_volts); }

}  // namespace

EdpMainLink::EdpMainLink(const Panel& panel, Observations& observations, StartUp start_up,
                         const Scoreboard* scoreboard)
    : m_panel(panel),
      m_observations(observations),
      m_checker(panel, observations, start_up, scoreboard),
      m_packets(panel, m_checker, observations),
      m_self_refresh(panel, observations),
      m_frames(panel, m_checker, m_packets),
      m_parser(m_checker, m_frames, m_packets, observations.findings),
      m_aligner([this](const SymbolBlock& block) { take_block(block); }) {
    m_frames.on_video = [this](Time time, bool on, bool announced) {
        if (on) m_video.push_back({time, Time::max()});
        if (!on) m_video.back().end = time;
        on ? m_self_refresh.video_starts(time) : m_self_refresh.video_stops(time, !m_training_dropped);
        m_video_ended_in_order = !on && (announced || m_self_refresh.holds_picture());
        if (on_video) on_video(time, on, announced);
    };
    m_frames.on_step = [this](Time time, FrameStep step) { m_self_refresh.take_step(step, time); };
    m_packets.on_packet = [this](Time time, const Sdp& packet) {
        m_self_refresh.take_packet(packet, time);
        if (on_packet) on_packet(time, packet);
    };
    m_parser.on_header = [this](Time time, bool video) {
        if (std::exchange(m_source_video, video) == video || !video) return;
        m_ever_untrained_video |= !trained();
        if (on_source_video) on_source_video(time);
        if (!trained()) m_self_refresh.video_comes_untrained(time);
    };
}

void EdpMainLink::configure(const StreamSetup& setup, std::optional<double> rate_bps, Time time) {
    const bool new_link = setup.lanes != m_setup.lanes || rate_bps != m_rate_bps;
    m_setup = setup;
    m_rate_bps = rate_bps;
    m_self_refresh.configure(setup, time);
    if (new_link) lose_signal(time);
    m_parser.configure(setup);
    if (setup.asleep) {
        for (LaneStatus& status : m_lanes)
            status.clock_recovered = status.equalised = status.symbol_locked = false;
        m_aligned = false;
    }
    follow_state(time);
}

void EdpMainLink::drop_training(Time time, LinkLoss loss) {
    if (loss == LinkLoss::equalisation) {
        for (LaneStatus& status : m_lanes) status.equalised = false;
    } else {
        m_loss = loss;
    }
    m_training_dropped = true;
    follow_state(time);
}

unsigned EdpMainLink::status_bits(int index) const {
    const LaneStatus& status = m_lanes[index];
    const auto lost = [&](LinkLoss loss) { return index == m_setup.lanes - 1 && m_loss == loss; };
    return (status.clock_recovered && !lost(LinkLoss::clock)) * dpcd::clock_recovered |
           status.equalised * dpcd::equalised |
           (status.symbol_locked && !lost(LinkLoss::symbol_lock)) * dpcd::symbol_locked;
}

bool EdpMainLink::all_lanes(bool LaneStatus::* flag) const {
    return m_setup.lanes != 0 && std::all_of(m_lanes.begin(), m_lanes.begin() + m_setup.lanes,
                                             [&](const LaneStatus& status) { return status.*flag; });
}

void EdpMainLink::follow_state(Time time) {
    m_training_dropped &= !trained();
    m_parser.set_trained(trained());
    if (!trained()) m_frames.end_video(time, m_setup.asleep);
}

void EdpMainLink::require_configured_rate() {
    if (m_off_rate)
        m_checker.findings().check(Rule::edp_link_rate, rate_tolerance(), m_off_rate->second,
                                   m_off_rate->first);
}

void EdpMainLink::lose_signal(Time time) {
    m_aligner.restart(m_setup.lanes);
    m_parser.interrupt(time);
    m_lanes = {};
    m_loss.reset();
    m_aligned = m_source_video = false;
    m_off_rate.reset();
    follow_pattern(LanePattern::silent, time);
}

void EdpMainLink::follow_pattern(LanePattern pattern, Time time) {
    if (std::exchange(m_pattern, pattern) == pattern) return;
    if (pattern == LanePattern::silent) m_self_refresh.lanes_stop(time);
    if (on_pattern) on_pattern(time, pattern);
}

void EdpMainLink::receive(const EdpBurst& burst) {
    if (burst.bits.empty()) return;
    m_heard_until = burst.end;
    const auto last_driven =
        std::find_if(burst.bits.rbegin(), burst.bits.rend(), [](std::uint64_t word) { return word != 0; });
    if (last_driven != burst.bits.rend())
        m_driven.seen(burst.start, burst.time_of(burst.bits.rend() - last_driven));
    if (m_setup.lanes == 0) return;
    for (int index = m_setup.lanes; index < edp_max_lanes; ++index) {
        const std::uint64_t code = burst.bits.back() >> 10 * index & 0x3ff;
        m_unused_lane_moved |= code != 0 && code != 0x3ff;
    }
    m_measured_rate_bps = burst.rate_bps();
    m_analogue = burst.signal.has_value();
    for (int index = 0; m_analogue && index < m_setup.lanes; ++index)
        m_lanes[index].signal = (*burst.signal)[index];
    const Place place = m_checker.place(burst.start);
    if (m_rate_bps && burst.bits.size() >= 16) {
        const double ppm = std::round((m_measured_rate_bps / *m_rate_bps - 1) * 1e7) / 10;
        if (std::abs(ppm) <= capture_range * 1e6) {
            m_checker.findings().check(Rule::edp_link_rate, rate_tolerance(), ppm, place);
        } else if (!m_off_rate) {
            m_off_rate = {place, ppm};
        }
    }
    const Limit* amplitude = m_panel.limit(Rule::level_differential);
    for (int index = 0; m_analogue && amplitude != nullptr && m_frames.video() && index < m_setup.lanes;
         ++index) {
        const LaneSignal& signal = m_lanes[index].signal;
        for (const double volts : {signal.run_volts, signal.edge_volts}) {
            m_checker.findings().check(Rule::level_differential, *amplitude, volts, place);
        }
    }
    m_aligner.receive(burst);
}

bool EdpMainLink::strong_enough(const LaneSignal& signal) const {
    return !m_analogue || signal.edge_volts * (1 + db_rounding) >= m_panel.edp.sensitivity_volts;
}

bool EdpMainLink::refuses_to_equalise(int index) const {
    return m_panel.edp.never_equalises == index || above(m_panel.edp.no_equalisation_above_bps);
}

/// A panel makes do with what the source says is its most, from the level that every source must have.
int EdpMainLink::level_needed(int index, int wanted, std::uint8_t at_most_flag) const {
    if (!m_analogue) return 0;
    return (m_announced[index] & at_most_flag) != 0 ? std::min(wanted, 2) : wanted;
}

bool EdpMainLink::wants_more_swing(int index) const {
    constexpr std::array least_volts{0.0, 0.59, 0.79, 1.19};
    const int level = level_needed(index, m_panel.edp.wanted_swing[index], dpcd::at_max_swing);
    return m_lanes[index].signal.run_volts < least_volts.at(level);
}

bool EdpMainLink::wants_more_pre_emphasis(int index) const {
    constexpr std::array least_db{0.0, 3.4, 5.9, 9.4};
    const int level = level_needed(index, m_panel.edp.wanted_pre_emphasis[index], dpcd::at_max_pre_emphasis);
    return level > 0 && -loss_db(m_lanes[index].signal) < least_db.at(level);
}

/// Positive when the equaliser cannot make up the loss, negative when there is too much pre-emphasis.
double EdpMainLink::excess_loss_db(int index) const {
    const LaneSignal& signal = m_lanes[index].signal;
    if (!m_analogue || signal.edge_volts <= 0) return 0;
    const double loss = loss_db(signal);
    // A panel that is set to want pre-emphasis stands for one with the loss to match.
    if (loss < 0 && m_panel.edp.wanted_pre_emphasis != std::array<int, edp_max_lanes>{}) return 0;
    return loss - std::clamp(loss, -most_overshoot_db - db_rounding, m_panel.edp.equaliser_db + db_rounding);
}

dpcd::Levels EdpMainLink::request(int index, dpcd::Levels levels) const {
    const LaneStatus& status = m_lanes[index];
    const double excess = excess_loss_db(index);
    const EdpInput& input = m_panel.edp;
    const auto with_swing = [&](int swing) {
        return dpcd::Levels{swing, std::min(levels.pre_emphasis, 3 - swing)};
    };
    const int more_swing = std::min(levels.swing + 1, 3);
    if (above(input.no_clock_above_bps)) return with_swing(input.stuck_swing.value_or(more_swing));
    if (wants_more_swing(index)) return with_swing(std::max(input.wanted_swing[index], more_swing));
    if (status.pattern == LanePattern::silent || !strong_enough(status.signal)) return with_swing(more_swing);
    // A source may drive a level that it has not announced, and must not be asked back down from it.
    levels = with_swing(
        std::max(levels.swing, level_needed(index, input.wanted_swing[index], dpcd::at_max_swing)));
    if (status.pattern == LanePattern::tps1) return levels;
    if (status.equalised) {
        const int needed = level_needed(index, input.wanted_pre_emphasis[index], dpcd::at_max_pre_emphasis);
        return {levels.swing, std::max(levels.pre_emphasis, std::min(needed, 3 - levels.swing))};
    }
    if (wants_more_pre_emphasis(index)) {
        levels.pre_emphasis =
            std::min(std::max(input.wanted_pre_emphasis[index], levels.pre_emphasis + 1), 3 - levels.swing);
    } else if (excess != 0 || refuses_to_equalise(index)) {
        levels.pre_emphasis = std::clamp(levels.pre_emphasis + (excess < 0 ? -1 : 1), 0, 3);
        levels.swing = std::min(levels.swing, 3 - levels.pre_emphasis);
    }
    return levels;
}

bool EdpMainLink::adapts_to(const LaneState& seen) const {
    // Drivers leave self refresh with no word in DPCD 102.
    const bool leaving = m_self_refresh.holds_picture();
    if (!m_setup.equalising.has_value() || (leaving && !m_panel.edp.self_refresh_training)) return true;
    return (*m_setup.equalising || leaving) && seen.flawless && is_equalisation(seen.pattern);
}

void EdpMainLink::update_lane(int index, const SymbolBlock& block) {
    const LaneState& seen = block.lanes[index];
    LaneStatus& status = m_lanes[index];
    status.pattern = seen.pattern;
    m_inverted[index] |= seen.inverted;
    m_ever_moved[index] |= seen.pattern != LanePattern::silent;
    const bool on_rate = !m_rate_bps || std::abs(m_measured_rate_bps / *m_rate_bps - 1) <= capture_range;
    status.clock_recovered = awake() && !seen.noise && seen.pattern != LanePattern::silent && on_rate &&
                             strong_enough(status.signal) && !wants_more_swing(index) &&
                             !above(m_panel.edp.no_clock_above_bps);
    const bool steady =
        to_seconds(status.signal.jitter) * m_measured_rate_bps <= m_panel.edp.jitter_tolerance_ui;
    const bool eye_open = status.clock_recovered && steady && excess_loss_db(index) == 0 &&
                          !refuses_to_equalise(index) && !wants_more_pre_emphasis(index);
    status.symbol_locked = eye_open && seen.locked;
    status.equalised = status.symbol_locked && (status.equalised || adapts_to(seen));
    for (std::size_t i = 0; block.aligned && block.any_damaged && i < block.count; ++i) {
        status.symbol_errors += unsigned{(lane_symbol(block.symbols[i], index) & symbol::damaged) != 0};
    }
}

void EdpMainLink::check_skew(const SymbolBlock& block) {
    const Place place{block.start};
    // Reported at once: a capture's lanes align during its start-up, and stay so.
    Findings& findings = m_observations.findings;
    const double most = m_panel.edp.max_lane_skew_bits;
    for (int index = 1; block.newly_aligned && index < m_setup.lanes; ++index) {
        findings.check(Rule::edp_skew, {-most, {}, most, "protocol"}, block.lanes[index].lag - 20 * index,
                       place, 0, fmt::format("lane {} must lag lane 0 by {} symbols", index, 2 * index));
    }
    if (block.cannot_align && block.lanes[0].pattern == LanePattern::stream && !m_ever_aligned) {
        m_checker.findings().require(Rule::edp_skew, false, place,
                                     [] { return "the lanes are too far apart to be aligned"; });
    }
}

void EdpMainLink::take_block(const SymbolBlock& block) {
    const bool was_trained = trained();
    // Only TPS1 brings a clock back.
    const LanePattern pattern = block.lanes[0].pattern;
    if (m_loss && pattern != LanePattern::stream &&
        (pattern == LanePattern::tps1 || m_loss != LinkLoss::clock)) {
        m_loss.reset();
        for (LaneStatus& status : m_lanes) status.equalised = false;
    }
    for (int index = 0; index < m_setup.lanes; ++index) update_lane(index, block);
    if (block.newly_aligned || block.cannot_align) check_skew(block);
    m_aligned = block.aligned && all_lanes(&LaneStatus::symbol_locked);
    m_ever_aligned |= m_aligned;
    if (block.stream_lags) m_lane_order = diagnose_lane_order(*block.stream_lags, m_setup.lanes);
    follow_pattern(pattern, block.start);
    if (on_symbols) on_symbols(block);
    const bool streaming = m_pattern == LanePattern::stream;
    if (was_trained && !m_aligned && streaming && m_parser.synchronised()) {
        m_checker.findings().breach(Rule::edp_symbol, m_checker.place(block.start),
                                    [] { return "a lane lost symbol lock"; });
    }
    follow_state(block.start);
    m_source_video &= streaming;
    block.aligned&& streaming ? m_parser.receive(block) : m_parser.interrupt(block.start);
}

LinkActivity EdpMainLink::activity() const {
    // Video starts and ends only at a BS, so it is no sharper than a line.
    Activity shown{{}};
    const std::vector<Interval>& gaps = m_self_refresh.gaps_bridged();
    auto gap = gaps.begin();
    for (const Interval& video : m_video) {
        const bool bridged = gap != gaps.end() && gap->start == video.end;
        shown.seen(video.start, bridged ? gap++->end : std::min(video.end, m_driven.last()));
    }
    return {m_driven.intervals(), shown.intervals(), 10us};
}

std::string EdpMainLink::no_video_reason() const {
    if (m_driven.intervals().empty()) return "the lanes never moved";
    if (m_ever_untrained_video && m_video.empty()) return "the link was not trained when the video came";
    if (!m_ever_aligned) return "the lanes never locked and aligned";
    if (!m_parser.ever_synchronised()) return "no SR came, so the stream could not be descrambled";
    return m_frames.no_video_reason();
}

void EdpMainLink::finish(Time end, bool powered, const std::string& reason) {
    m_aligner.flush();
    if (awake()) require_configured_rate();
    m_frames.finish(m_driven.last());
    m_packets.finish();
    m_self_refresh.finish(std::max(end, m_heard_until));
    // Lanes may rest as a capture ends, but not for frames on end with no word of it.
    const std::optional<MeasuredMode>& mode = m_observations.measured;
    const bool long_silent = mode && m_heard_until - m_driven.last() > 2 * mode->frame_rate.period();
    const Time last_activity = long_silent ? m_heard_until : m_driven.last();
    const bool descrambled = m_checker.findings().find(Rule::edp_scrambler) == nullptr;
    VideoEnd video{
        m_video_ended_in_order ? m_video.back().end : last_activity, end, powered, true, {}, reason};
    if (video_lost()) video.lost_at = activity().video.back().end;
    if (reason.empty())
        video.no_video_reason = descrambled ? no_video_reason() : "the stream could not be descrambled";
    m_checker.finish(video);
    diagnose();
}

void EdpMainLink::diagnose() {
    if (m_lane_order) m_observations.explain(*m_lane_order);
    if (!m_observations.frames.empty()) return;
    const bool any_moved = std::find(m_ever_moved.begin(), m_ever_moved.end(), true) != m_ever_moved.end();
    for (int index = 0; index < m_setup.lanes; ++index) {
        if (m_inverted[index]) {
            m_observations.diagnosis.push_back(
                {Cause::polarity, fmt::format("lane {} is inverted; exchange its P and N wires", index)});
        } else if (m_unused_lane_moved && !any_moved) {
            m_observations.diagnosis = {{Cause::lane_order,
                                         "the inputs in use are silent while others carry a signal; mend the "
                                         "wiring or the source's lane map (data-lanes)"}};
        } else if (any_moved && !m_ever_moved[index]) {
            m_observations.diagnosis.push_back(
                {Cause::stuck,
                 fmt::format("lane {} never toggles; check its pair for an open or a short", index)});
        }
    }
}

}  // namespace panelsim
