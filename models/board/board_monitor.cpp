#include "models/board/board_monitor.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/board/stretches.h"

namespace panelsim {
namespace {

/// Longer than any PWM period that could be mistaken for dimming.
constexpr Time longest_pwm_gap = 250ms;
constexpr double smallest_logic_swing = 0.2;

}  // namespace

void BoardMonitor::sample(BoardPin pin, Time time, double value) {
    m_pins[static_cast<std::size_t>(pin)].trace.add(time, value);
}

void BoardMonitor::sample_logic(BoardPin pin, Time time, bool high) {
    m_pins[static_cast<std::size_t>(pin)].logic_only = true;
    const double volts = high ? 5 : 0;
    if (trace(pin).empty() || trace(pin).value(trace(pin).size() - 1) != volts) sample(pin, time, volts);
}

LogicLevels BoardMonitor::logic_levels(Rule low, Rule high) const {
    const Limit* low_limit = m_panel.limit(low);
    const Limit* high_limit = m_panel.limit(high);
    return {low_limit != nullptr ? low_limit->max.value_or(0.8) : 0.8,
            high_limit != nullptr ? high_limit->min.value_or(2) : 2};
}

RailUse BoardMonitor::rail_use(Rule level, std::vector<Interval> needed) const {
    RailUse use;
    if (const Limit* limit = m_panel.limit(level)) use.least_volts = limit->min.value_or(0);
    use.needed = std::move(needed);
    return use;
}

void BoardMonitor::measure(const LinkActivity& link) {
    for (Pin& pin : m_pins) pin.trace.end_at(m_end);
    m_enable =
        measure_logic(trace(BoardPin::enable), logic_levels(Rule::level_enable_low, Rule::level_enable_high));
    m_pwm = measure_logic(trace(BoardPin::pwm), logic_levels(Rule::level_pwm_low, Rule::level_pwm_high));
    m_hpd = measure_logic(trace(BoardPin::hpd), {0.7, 0.9});
    m_lamp = measure_lamp(trace(BoardPin::lamp));
    m_pulsing = m_pwm.stretches(longest_pwm_gap);
    m_enabled = m_dpcd.lit().empty() && m_dpcd.takes_enable_pin() ? m_enable.pulses : m_dpcd.lit();
    m_lit = m_lamp.lit.empty() ? m_enabled : m_lamp.lit;

    // PWM does nothing while the backlight is off, and drivers set it up then.
    std::vector<Stretch> dimmed = m_lit.empty() ? std::vector<Stretch>{{{Time{}}, {m_end}}} : m_lit;
    for (Stretch& each : dimmed) each.start.time = std::max(each.start.time, trace(BoardPin::pwm).time(0));
    m_dimming = measure_pwm(m_pwm.pulses, m_dpcd.heeding_pin(dimmed), longest_pwm_gap);
    m_dpcd.measure(m_lit, m_dimming);

    RailUse vdd = rail_use(Rule::level_vdd, link.driven);
    vdd.rise_has_rule = m_panel.link == LinkType::edp || m_panel.limit(Rule::power_vdd_to_video) != nullptr;
    vdd.fall_has_rule = m_panel.limit(Rule::power_video_off_to_vdd) != nullptr;
    m_vdd = rail_periods(trace(BoardPin::vdd), vdd);

    const bool has_enable = !trace(BoardPin::enable).empty() || !m_lit.empty();
    const bool presumed = !has_enable && trace(BoardPin::pwm).empty();
    RailUse vled =
        rail_use(Rule::level_vled, presumed ? link.video : as_intervals(has_enable ? m_lit : m_pulsing));
    vled.presumed = presumed;
    vled.may_step = true;
    m_vled = rail_periods(trace(BoardPin::vled), vled);
}

bool BoardMonitor::judge(Rule rule, const Limit& limit, const Reading& reading, double least,
                         std::string_view hint) {
    const RuleInfo& info = rule_info(rule);
    // Rounding of edge times moves a frequency or a duty by parts in a billion, and a curve that nears a
    // voltage never quite gets there.
    const double rounding = info.unit == Unit::second ? 0
                            : info.unit == Unit::volt ? 5e-5
                                                      : std::abs(reading.value) * 1e-7;
    const double lowest = std::max(reading.value - reading.doubt, least);
    const double highest = std::min(reading.value + reading.doubt, info.unit == Unit::ratio ? 1 : HUGE_VAL);
    const auto within_doubt = [&](const std::optional<double>& bound) {
        return reading.doubt > rounding && bound && *bound > lowest && *bound < highest;
    };
    if (!within_doubt(limit.min) && !within_doubt(limit.max)) {
        m_observations.findings.check(rule, limit, reading.value, {reading.time}, rounding + reading.doubt,
                                      hint);
        return true;
    }
    if (m_in_doubt.insert(rule).second) {
        m_observations.notes.push_back(
            fmt::format("{} is not judged at {}: it reads {}, give or take {}, and must be {}. Sample "
                        "faster, or with less noise",
                        info.name, format_time(reading.time), format_quantity(reading.value, info.unit, 4),
                        format_quantity(reading.doubt, info.unit, 4), describe_limit(limit, info.unit)));
    }
    return false;
}

void BoardMonitor::value(Rule rule, const std::optional<Reading>& reading) {
    const Limit* limit = m_panel.limit(rule);
    if (limit != nullptr && reading) judge(rule, *limit, *reading);
}

void BoardMonitor::extremes(Rule rule, const Extremes& measured) {
    if (!measured.lowest) return;
    value(rule, measured.lowest);
    if (measured.highest->value > measured.lowest->value * (1 + 1e-7)) value(rule, measured.highest);
}

void BoardMonitor::interval(Rule rule, Moment from, Moment to, Time resolution, bool in_order) {
    if (const Limit* limit = m_panel.limit(rule)) interval(rule, *limit, from, to, resolution, in_order);
}

void BoardMonitor::interval(Rule rule, const Limit& limit, Moment from, Moment to, Time resolution,
                            bool in_order) {
    if (from.time > m_end) return;
    const bool open = to.time > m_end;
    to = no_later_than(to, m_end);
    const Reading length{rounded_seconds(to.time - from.time, resolution), std::max(from.time, to.time),
                         rounded_seconds(from.doubt + to.doubt, resolution)};
    // An interval that has not ended can only be too long.
    if (open && (!limit.max || length.value <= *limit.max)) return;
    if (judge(rule, limit, length, in_order ? 0 : -HUGE_VAL,
              length.value < 0 ? "the two come in the wrong order" : ""))
        draw(std::string(rule_info(rule).name), limit.label, from.time, to.time);
}

void BoardMonitor::slope(Rule rule, BoardPin pin, const std::optional<Stretch>& slope) {
    if (slope && analogue(pin)) interval(rule, slope->start, slope->end, 1ns, true);
}

void BoardMonitor::finish(const LinkActivity& link, Time end) {
    m_end = end;
    measure(link);
    draw_timeline(link);
    judge_supply();
    judge_video(link);
    judge_backlight_against_video(link);
    judge_led_supply();
    if (m_dpcd.takes_pwm_pin()) judge_led_sequence(m_pulsing, false);
    judge_led_sequence(m_dpcd.pulsing(), true);
    judge_unheard_pins();
    judge_promises(link);
    if (!trace(BoardPin::vdd).empty()) judge_signals_while_off(link);
    judge_levels(link);
    judge_dimming();
}

void BoardMonitor::judge_supply() {
    for (std::size_t i = 0; i < m_vdd.size(); ++i) {
        slope(Rule::power_vdd_rise, BoardPin::vdd, m_vdd[i].rise);
        slope(Rule::power_vdd_fall, BoardPin::vdd, m_vdd[i].fall);
        if (i > 0) interval(Rule::power_off_time, m_vdd[i - 1].fall->end, m_vdd[i].rise->start, 1us, true);
    }
}

void BoardMonitor::judge_video(const LinkActivity& link) {
    for (const RailPeriod& period : m_vdd) {
        std::optional<Interval> video;
        for (const Interval& each : link.video) {
            if (each.end < period.on_from() || each.start > period.on_until()) continue;
            video = {video ? video->start : each.start, each.end};
        }
        if (!video) continue;
        if (period.rise) {
            interval(Rule::power_vdd_to_video, no_later_than(period.rise->end, m_end), {video->start},
                     link.resolution);
        }
        if (period.fall)
            interval(Rule::power_video_off_to_vdd, {video->end}, period.fall->start, link.resolution);
        if (!period.fall) interval(Rule::power_video_off_to_vdd, {video->end}, {Time::max()});
    }
}

void BoardMonitor::judge_promises(const LinkActivity& link) {
    if (m_display.empty()) return;
    // When `wanted` is first shown after `from`; empty if the panel is switched off before.
    const auto shown_after = [&](Time from, Display wanted) -> std::optional<Time> {
        for (const auto& [time, shown] : m_display) {
            if (time >= from && (shown == wanted || shown == Display::off))
                return shown == wanted ? std::optional{time} : std::nullopt;
        }
        return Time::max();
    };
    for (const RailPeriod& period : m_vdd) {
        if (!period.rise) continue;
        const auto black = shown_after(period.on_from(), Display::black);
        const auto picture = shown_after(period.on_from(), Display::picture);
        if (black)
            interval(Rule::power_vdd_to_black_video, period.rise->end,
                     {std::min(*black, picture.value_or(Time::max()))});
        for (const Stretch& high : m_hpd.stretches(longest_hpd_interrupt)) {
            if (high.start.time < period.on_from() || high.start.time >= period.on_until()) continue;
            interval(Rule::power_vdd_to_hpd, period.rise->end, high.start);
            break;  // A later rise ends an unplug.
        }
    }
    for (const Interval& video : link.video) {
        const auto picture = shown_after(video.start, Display::picture);
        if (!picture || m_observations.frames.empty()) continue;
        if (*picture <= video.end + end_guard || video.end > m_end - end_guard) {
            interval(Rule::power_video_to_picture, {video.start}, {*picture}, link.resolution);
        }
        if (*picture > video.end) continue;
        const auto black = shown_after(video.end, Display::black);
        const bool resumed = std::any_of(link.video.begin(), link.video.end(), [&](const Interval& next) {
            return black && next.start >= video.end && next.start < *black;
        });
        if (black && !resumed)
            interval(Rule::power_video_loss_to_black, {video.end}, {*black}, link.resolution);
    }
}

void BoardMonitor::judge_signals_while_off(const LinkActivity& link) {
    const std::array<std::pair<const char*, std::vector<Stretch>>, 3> inputs{
        {{"the video pairs are", as_stretches(link.driven)},
         {"the backlight enable is", m_enable.pulses},
         {"PWM is", m_pulsing}}};
    for (const auto& input : inputs) {
        for (const Stretch& driven : input.second) {
            const Time start = std::max(driven.start.time + driven.start.doubt, trace(BoardPin::vdd).time(0));
            const Time end = std::min(driven.end.time - driven.end.doubt, m_end);
            if (end < start) continue;
            Time unpowered = start;
            for (const RailPeriod& period : m_vdd) {
                if (period.on_from() <= start + 1us && start < period.on_until())
                    unpowered = period.on_until();
            }
            m_observations.findings.require(
                Rule::power_signals_while_off, unpowered != start && unpowered >= end - 1us, {unpowered},
                [&] { return fmt::format("{} driven while VDD is off", input.first); },
                m_panel.signals_while_off_origin.c_str());
        }
    }
}

void BoardMonitor::judge_levels(const LinkActivity& link) {
    const Extremes& common_mode = trace(BoardPin::common_mode).extremes();
    if (analogue(BoardPin::vdd)) {
        const Extremes& all = trace(BoardPin::vdd).extremes();
        if (m_vdd.empty() && !link.driven.empty()) value(Rule::level_vdd, all.highest);
        for (const RailPeriod& period : m_vdd) {
            extremes(Rule::level_vdd, period.volts);
            value(Rule::level_vdd_ripple, period.ripple);
            if (period.volts.lowest) judge_brown_out(*period.volts.lowest, link);
            if (!common_mode.highest || !period.volts.lowest) continue;
            value(
                Rule::level_common_mode_headroom,
                Reading{period.volts.lowest->value - common_mode.highest->value, common_mode.highest->time});
        }
        value(Rule::level_vdd_absolute, all.highest);
        if (all.lowest->value < 0) value(Rule::level_vdd_absolute, all.lowest);
    }
    if (analogue(BoardPin::vled)) {
        if (m_vled.empty() && !m_lit.empty())
            value(Rule::level_vled, trace(BoardPin::vled).extremes().highest);
        for (const RailPeriod& period : m_vled) extremes(Rule::level_vled, period.volts);
    }
    extremes(Rule::level_differential, trace(BoardPin::differential).extremes());
    extremes(Rule::level_common_mode, common_mode);
    extremes(Rule::level_aux, trace(BoardPin::aux_amplitude).extremes());
    if (analogue(BoardPin::hpd)) extremes(Rule::level_hpd, m_hpd.high_volts);

    // A pin that never reads high has tried to if the enable sat out a whole run of PWM, or if PWM stirred
    // under a lit backlight.
    const Extremes& pwm = trace(BoardPin::pwm).extremes();
    const bool pwm_ran = !m_pulsing.empty() && m_pulsing.front().end.time < m_end - pwm_rest;
    const bool pwm_stirred = pwm.lowest && pwm.highest->value - pwm.lowest->value > smallest_logic_swing;
    judge_logic_levels(BoardPin::enable, m_enable, pwm_ran && m_lit.empty(), Rule::level_enable_high,
                       Rule::level_enable_low);
    judge_logic_levels(BoardPin::pwm, m_pwm, pwm_stirred && steadily_lit(), Rule::level_pwm_high,
                       Rule::level_pwm_low);
}

void BoardMonitor::judge_brown_out(const Reading& vdd, const LinkActivity& link) {
    // The picture is lost, even on a panel that gives no least VDD.
    const Stretch moment{{vdd.time}, {vdd.time + 1us}};
    if (has_power(vdd.value, true) || !any_overlaps(as_stretches(link.driven), moment)) return;
    const Limit* limit = m_panel.limit(Rule::level_vdd);
    if (limit != nullptr && limit->min) return;
    m_observations.findings.require(
        Rule::level_vdd, false, {vdd.time},
        [&] {
            return fmt::format("VDD sinks to {} under running video, which resets the panel",
                               format_quantity(vdd.value, Unit::volt));
        },
        "common to all panels");
}

void BoardMonitor::judge_logic_levels(BoardPin pin, const LogicReadings& readings, bool was_due, Rule high,
                                      Rule low) {
    if (!analogue(pin)) return;
    if (!readings.pulses.empty()) {
        extremes(high, readings.high_volts);
        value(low, readings.low_volts.highest);
        return;
    }
    const auto& [lowest, highest] = readings.low_volts;
    if (!highest) return;
    const bool left_low = highest->value > logic_levels(low, high).low_volts &&
                          highest->value - lowest->value > smallest_logic_swing;
    if (left_low || was_due) value(high, highest);
    // A pin that was never raised from 0 V shows no more than that it is connected.
    if (const Reading& level = left_low ? *lowest : *highest; level.value != 0) value(low, level);
}

void BoardMonitor::draw(const std::string& track, const std::string& name, Time start, Time end) {
    if (m_observations.power_timeline.size() < max_logged_events) {
        m_observations.power_timeline.push_back({track, name, start, std::min(end, m_end)});
    }
}

void BoardMonitor::draw_timeline(const LinkActivity& link) {
    if (trace(BoardPin::vdd).empty() && m_lit.empty()) return;
    const std::array<std::pair<const char*, std::vector<Stretch>>, 6> tracks{
        {{"VDD", plateaus(m_vdd, trace(BoardPin::vdd))},
         {"HPD", m_hpd.stretches(longest_hpd_interrupt)},
         {"video", as_stretches(link.video)},
         {"VLED", plateaus(m_vled, trace(BoardPin::vled))},
         {"PWM", m_pulsing.empty() ? m_dpcd.pulsing() : m_pulsing},
         {"backlight", m_lit}}};
    for (const auto& [track, stretches] : tracks) {
        for (const Stretch& on : stretches) draw(track, "on", on.start.time, on.end.time);
    }
}

}  // namespace panelsim
