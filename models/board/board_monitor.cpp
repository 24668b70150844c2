#include "models/board/board_monitor.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelsim {
namespace {

/// Longer than any PWM period that could be mistaken for dimming.
constexpr Time longest_pwm_gap = 250ms;
/// Activity that lasts to within this of the end of the input has not been seen to stop.
constexpr Time end_guard = 100us;
/// PWM that has been low for this long at the end of the input has stopped.
constexpr Time pwm_rest = 10ms;
constexpr double smallest_logic_swing = 0.2;

/// Half way between the highest low and the lowest high.
double logic_threshold(const Panel& panel, Rule low, Rule high) {
    const Limit* low_limit = panel.limit(low);
    const Limit* high_limit = panel.limit(high);
    return ((low_limit != nullptr ? low_limit->max.value_or(0.8) : 0.8) +
            (high_limit != nullptr ? high_limit->min.value_or(2) : 2)) /
           2;
}

/// The stretch that overlaps `with`, or else lies nearest to it.
const Interval* partner(const std::vector<Interval>& stretches, const Interval& with) {
    const auto distance = [&](const Interval& other) {
        return std::max({Time{}, other.start - std::min(with.end, other.start),
                         with.start - std::min(other.end, with.start)});
    };
    const auto nearest = std::min_element(stretches.begin(), stretches.end(),
                                          [&](auto& a, auto& b) { return distance(a) < distance(b); });
    return nearest == stretches.end() ? nullptr : &*nearest;
}

/// From 90 % on the way up to 90 % on the way down.
std::vector<Interval> plateaus(const std::vector<RailPeriod>& periods) {
    std::vector<Interval> result;
    result.reserve(periods.size());
    for (const RailPeriod& period : periods) {
        result.push_back(
            {period.rise ? period.rise->end : Time{}, period.fall ? period.fall->start : Time::max()});
    }
    return result;
}

}  // namespace

BoardMonitor::BoardMonitor(const Panel& panel, Observations& observations)
    : m_panel(panel),
      m_observations(observations),
      m_enable(logic_threshold(panel, Rule::level_enable_low, Rule::level_enable_high), Time{-1}),
      m_pwm(logic_threshold(panel, Rule::level_pwm_low, Rule::level_pwm_high), longest_pwm_gap) {}

void BoardMonitor::sample(BoardPin pin, Time time, double value) {
    switch (pin) {
        case BoardPin::vdd:
            return m_vdd.sample(time, value);
        case BoardPin::vled:
            return m_vled.sample(time, value);
        case BoardPin::enable:
            return m_enable.sample(time, value);
        case BoardPin::pwm:
            return m_pwm.sample(time, value);
        case BoardPin::hpd:
            return m_hpd.sample(time, value);
        case BoardPin::lamp:
            return m_lamp.sample(time, value);
        default:
            m_levels[pin].add(value, time);
    }
}

void BoardMonitor::sample_logic(BoardPin pin, Time time, bool high) {
    m_logic_only[static_cast<std::size_t>(pin)] = true;
    sample(pin, time, high ? 3.3 : 0);
}

void BoardMonitor::value(Rule rule, double measured, Time time) {
    // Rounding of edge times moves a frequency or a duty by parts in a billion.
    if (const Limit* limit = m_panel.limit(rule))
        m_observations.findings.check(rule, *limit, measured, {time}, std::abs(measured) * 1e-7);
}

void BoardMonitor::extremes(Rule rule, const Extremes& measured) {
    if (!measured.lowest) return;
    value(rule, measured.lowest->value, measured.lowest->time);
    if (measured.highest->value > measured.lowest->value * (1 + 1e-7))
        value(rule, measured.highest->value, measured.highest->time);
}

void BoardMonitor::interval(Rule rule, Time from, Time to, Time resolution) {
    const Limit* limit = m_panel.limit(rule);
    if (limit == nullptr || from > m_end) return;
    const bool open = to > m_end;
    const double steps = std::round(to_seconds(std::min(to, m_end) - from) / to_seconds(resolution));
    const double length = to_seconds(resolution * static_cast<std::int64_t>(steps));
    // An interval that has not ended can only be too long.
    if (open && (!limit->max || length <= *limit->max)) return;
    to = std::min(to, m_end);
    m_observations.findings.check(rule, *limit, length, {std::max(from, to)}, 0,
                                  length < 0 ? "the two come in the wrong order" : "");
    draw(std::string(rule_info(rule).name), limit->label, from, to);
}

void BoardMonitor::slope(Rule rule, BoardPin pin, const std::optional<Slope>& slope) {
    if (slope && analogue(pin)) interval(rule, slope->start, slope->end, 1ns);
}

const std::vector<Interval>& BoardMonitor::backlight() const {
    return m_lamp.stretches().empty() ? m_enable.stretches() : m_lamp.stretches();
}

void BoardMonitor::finish(const LinkActivity& link, Time end) {
    m_end = end;
    const std::vector<RailPeriod> supply = m_vdd.periods(end);
    draw_timeline(supply, link);
    judge_supply(supply);
    judge_video(supply, link);
    judge_backlight_against_video(link, !supply.empty() && supply.front().rise);
    judge_led_sequence();
    judge_promises(supply, link);
    if (m_vdd.observed()) judge_signals_while_off(supply, link);
    judge_levels(supply);
}

void BoardMonitor::judge_supply(const std::vector<RailPeriod>& supply) {
    for (std::size_t i = 0; i < supply.size(); ++i) {
        slope(Rule::power_vdd_rise, BoardPin::vdd, supply[i].rise);
        slope(Rule::power_vdd_fall, BoardPin::vdd, supply[i].fall);
        if (i > 0) interval(Rule::power_off_time, supply[i - 1].on_until(), supply[i].on_from());
    }
}

void BoardMonitor::judge_video(const std::vector<RailPeriod>& supply, const LinkActivity& link) {
    for (const RailPeriod& period : supply) {
        std::optional<Interval> video;
        for (const Interval& each : link.video) {
            if (each.end < period.on_from() || each.start > period.on_until()) continue;
            video = {video ? video->start : each.start, each.end};
        }
        if (!video) continue;
        if (period.rise) interval(Rule::power_vdd_to_video, period.rise->end, video->start, link.resolution);
        if (period.fall)
            interval(Rule::power_video_off_to_vdd, video->end, period.fall->start, link.resolution);
        if (!period.fall) interval(Rule::power_video_off_to_vdd, video->end, Time::max());
    }
}

void BoardMonitor::judge_backlight_against_video(const LinkActivity& link, bool powers_up) {
    for (const Interval& lit : backlight()) {
        const Interval* video = partner(link.video, lit);
        if (video == nullptr) continue;
        // A backlight and a video that are both on from the start may have come on in any order.
        if (lit.start > Time{} || video->start > 1ms || powers_up)
            interval(Rule::power_video_to_backlight, video->start, lit.start, link.resolution);
        if (video->end > m_end - end_guard) continue;
        // A backlight that is still lit at the end has outlasted the video by at least that long.
        interval(Rule::power_backlight_to_video_off, std::min(lit.end, m_end - end_guard), video->end,
                 link.resolution);
    }
}

void BoardMonitor::judge_led_sequence() {
    const std::vector<RailPeriod> periods = m_vled.periods(m_end);
    for (const RailPeriod& period : periods) {
        slope(Rule::power_vled_rise, BoardPin::vled, period.rise);
        slope(Rule::power_vled_fall, BoardPin::vled, period.fall);
        slope(Rule::power_vled_step_up, BoardPin::vled, period.step_up);
        slope(Rule::power_vled_step_down, BoardPin::vled, period.step_down);
    }
    const std::vector<Interval> supplied = plateaus(periods);
    for (const Interval& pulsing : m_pwm.stretches()) {
        if (const Interval* supply = partner(supplied, pulsing)) {
            if (std::max(supply->start, pulsing.start) > Time{})
                interval(Rule::power_vled_to_pwm, supply->start, pulsing.start);
            if (supply->end != Time::max())
                interval(Rule::power_pwm_off_to_vled, std::min(pulsing.end, m_end - end_guard), supply->end);
        }
        if (const Interval* enabled = partner(m_enable.stretches(), pulsing)) {
            if (std::max(pulsing.start, enabled->start) > Time{})
                interval(Rule::power_pwm_to_enable, pulsing.start, enabled->start);
            const bool stopped = pulsing.end < m_end - pwm_rest;
            if (stopped)
                interval(Rule::power_enable_to_pwm_off, std::min(enabled->end, m_end - end_guard),
                         pulsing.end);
        }
    }
}

void BoardMonitor::judge_promises(const std::vector<RailPeriod>& supply, const LinkActivity& link) {
    if (m_display.empty()) return;
    // When `wanted` is first shown after `from`; empty if the panel is switched off before.
    const auto shown_after = [&](Time from, Display wanted) -> std::optional<Time> {
        for (const auto& [time, shown] : m_display) {
            if (time >= from && (shown == wanted || shown == Display::off))
                return shown == wanted ? std::optional{time} : std::nullopt;
        }
        return Time::max();
    };
    for (const RailPeriod& period : supply) {
        if (!period.rise) continue;
        const auto black = shown_after(period.rise->start, Display::black);
        const auto picture = shown_after(period.rise->start, Display::picture);
        if (black)
            interval(Rule::power_vdd_to_black_video, period.rise->end,
                     std::min(*black, picture.value_or(Time::max())));
        for (const Interval& high : m_hpd.stretches()) {
            if (high.start >= period.rise->start && high.start < period.on_until())
                interval(Rule::power_vdd_to_hpd, period.rise->end, high.start);
        }
    }
    for (const Interval& video : link.video) {
        const auto picture = shown_after(video.start, Display::picture);
        if (!picture || m_observations.frames.empty()) continue;
        if (*picture <= video.end + end_guard || video.end > m_end - end_guard) {
            interval(Rule::power_video_to_picture, video.start, *picture, link.resolution);
        }
        if (*picture > video.end) continue;
        const auto black = shown_after(video.end, Display::black);
        const bool resumed = std::any_of(link.video.begin(), link.video.end(), [&](const Interval& next) {
            return black && next.start >= video.end && next.start < *black;
        });
        if (black && !resumed) interval(Rule::power_video_loss_to_black, video.end, *black, link.resolution);
    }
}

void BoardMonitor::judge_signals_while_off(const std::vector<RailPeriod>& supply, const LinkActivity& link) {
    const std::array<std::pair<const char*, const std::vector<Interval>*>, 3> inputs{
        {{"the video pairs are", &link.driven},
         {"the backlight enable is", &m_enable.stretches()},
         {"PWM is", &m_pwm.stretches()}}};
    for (const auto& input : inputs) {
        for (const Interval& driven : *input.second) {
            Time unpowered = driven.start;
            for (const RailPeriod& period : supply) {
                if (period.on_from() <= driven.start + 1us && driven.start < period.on_until())
                    unpowered = period.on_until();
            }
            const bool safe = unpowered != driven.start && unpowered >= std::min(driven.end, m_end) - 1us;
            m_observations.findings.require(
                Rule::power_signals_while_off, safe, {unpowered},
                [&] { return fmt::format("{} driven while VDD is off", input.first); }, "datasheet 5.1.2");
        }
    }
}

void BoardMonitor::judge_levels(const std::vector<RailPeriod>& supply) {
    const Extremes& common_mode = m_levels[BoardPin::common_mode];
    for (const RailPeriod& period : analogue(BoardPin::vdd) ? supply : std::vector<RailPeriod>{}) {
        const Time time = period.rise ? period.rise->end : Time{};
        for (const Rule rule : {Rule::level_vdd, Rule::level_vdd_absolute})
            extremes(rule, {{{period.lowest, time}}, {{period.highest, time}}});
        value(Rule::level_vdd_ripple, period.highest - period.lowest, time);
        if (common_mode.highest)
            value(Rule::level_common_mode_headroom, period.lowest - common_mode.highest->value,
                  common_mode.highest->time);
    }
    for (const RailPeriod& period :
         analogue(BoardPin::vled) ? m_vled.periods(m_end) : std::vector<RailPeriod>{}) {
        const Time time = period.rise ? period.rise->end : Time{};
        extremes(Rule::level_vled, {{{period.lowest, time}}, {{period.highest, time}}});
    }
    extremes(Rule::level_differential, m_levels[BoardPin::differential]);
    extremes(Rule::level_common_mode, common_mode);
    extremes(Rule::level_aux, m_levels[BoardPin::aux_amplitude]);
    if (analogue(BoardPin::hpd)) extremes(Rule::level_hpd, m_hpd.high_volts);
    judge_logic_levels(BoardPin::enable, m_enable, m_pwm, Rule::level_enable_high, Rule::level_enable_low);
    judge_logic_levels(BoardPin::pwm, m_pwm, m_enable, Rule::level_pwm_high, Rule::level_pwm_low);
    extremes(Rule::backlight_pwm_frequency, m_pwm.frequency_hz);
    extremes(Rule::backlight_pwm_duty, m_pwm.duty);
    if (m_pwm.observed() && !m_pwm.duty.lowest && !backlight().empty()) {
        value(Rule::backlight_pwm_duty, m_pwm.stretches().empty() ? 0 : 1, backlight().front().start);
    }
    extremes(Rule::backlight_ccfl_current, m_lamp.rms_amperes);
    extremes(Rule::backlight_ccfl_frequency, m_lamp.frequency_hz);
}

void BoardMonitor::judge_logic_levels(BoardPin pin, const LogicMeter& meter, const LogicMeter& other,
                                      Rule high, Rule low) {
    if (!analogue(pin) || !meter.observed()) return;
    const Extremes& lows = meter.low_volts;
    if (meter.high_volts.highest) {
        extremes(high, meter.high_volts);
        if (lows.highest) value(low, lows.highest->value, lows.highest->time);
        return;
    }
    // A pin that never reads high has tried to if it moved, or if the enable sat out a whole run of PWM.
    const bool moved = lows.highest->value - lows.lowest->value > smallest_logic_swing;
    const bool was_due = pin == BoardPin::enable && !other.stretches().empty() &&
                         other.stretches().front().end < m_end - pwm_rest;
    if (moved || was_due) value(high, lows.highest->value, lows.highest->time);
    if (lows.lowest->value != 0) value(low, lows.lowest->value, lows.lowest->time);
}

void BoardMonitor::draw(const std::string& track, const std::string& name, Time start, Time end) {
    if (m_observations.power_timeline.size() < max_logged_events) {
        m_observations.power_timeline.push_back({track, name, start, std::min(end, m_end)});
    }
}

void BoardMonitor::draw_timeline(const std::vector<RailPeriod>& supply, const LinkActivity& link) {
    if (!m_vdd.observed() && backlight().empty()) return;
    const std::array<std::pair<const char*, std::vector<Interval>>, 6> tracks{
        {{"VDD", plateaus(supply)},
         {"HPD", m_hpd.stretches()},
         {"video", link.video},
         {"VLED", plateaus(m_vled.periods(m_end))},
         {"PWM", m_pwm.stretches()},
         {"backlight", backlight()}}};
    for (const auto& [track, stretches] : tracks) {
        for (const Interval& on : stretches) draw(track, "on", on.start, on.end);
    }
}

}  // namespace panelsim
