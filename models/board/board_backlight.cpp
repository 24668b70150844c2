// The board monitor's rules for the backlight: its supply, its order and its dimming.
#include <fmt/core.h>

#include "models/board/board_monitor.h"
#include "models/board/stretches.h"

namespace panelsim {

void BoardMonitor::judge_backlight_against_video(const LinkActivity& link) {
    const bool by_lamp = !m_lamp.lit.empty();
    const Time start =
        m_dpcd.lit().empty() ? trace(by_lamp ? BoardPin::lamp : BoardPin::enable).time(0) : Time{};
    // A simulation begins at time zero with nothing before it. A recording may begin anywhere.
    const bool has_past = analogue(BoardPin::vdd) || start > start_guard;
    const std::vector<Stretch> videos = as_stretches(link.video);
    for (const Stretch& lit : m_lit) {
        const Stretch* video = partner(videos, lit);
        if (video == nullptr) continue;
        const bool lit_at_start = lit.start.time <= start + (by_lamp ? pwm_rest : Time{});
        if (powers_up() || video->start.time > start + start_guard || !(has_past || lit_at_start))
            interval(Rule::power_video_to_backlight, video->start, lit.start, link.resolution);
        if (video->end.time > m_end - end_guard) continue;
        // A backlight that is still lit at the end has outlasted the video by at least that long.
        interval(Rule::power_backlight_to_video_off, no_later_than(lit.end, m_end - end_guard), video->end,
                 link.resolution);
    }
}

void BoardMonitor::judge_step(Rule rule, const Stretch& step) {
    slope(rule, BoardPin::vled, step);
    const int periods = m_panel.seamless_pwm_periods;
    const std::optional<Reading>& pwm_hz = m_dimming.frequency_hz.lowest;
    if (periods == 0 || !pwm_hz || !any_overlaps(m_lit.empty() ? m_pulsing : m_lit, step)) return;
    const Limit* firm = m_panel.limit(rule);
    const Limit advice{rounded_seconds(from_seconds(periods / (pwm_hz->value + pwm_hz->doubt)), 1ns),
                       {},
                       {},
                       "advised for a seamless change",
                       firm != nullptr ? firm->label : ""};
    judge(rule, advice,
          {rounded_seconds(step.length(), 1ns), step.end.time, rounded_seconds(step.doubt(), 1ns)}, 0,
          fmt::format("a step within {} PWM periods shows in the brightness", periods));
}

void BoardMonitor::judge_led_supply() {
    for (const RailPeriod& period : m_vled) {
        slope(Rule::power_vled_rise, BoardPin::vled, period.rise);
        slope(Rule::power_vled_fall, BoardPin::vled, period.fall);
        for (const Stretch& step : period.steps_up) judge_step(Rule::power_vled_step_up, step);
        for (const Stretch& step : period.steps_down) judge_step(Rule::power_vled_step_down, step);
    }
}

void BoardMonitor::judge_led_sequence(const std::vector<Stretch>& dimmed, bool by_aux) {
    const std::vector<Stretch> supplied = plateaus(m_vled, trace(BoardPin::vled));
    const std::optional<Reading>& pwm_hz = m_dimming.frequency_hz.lowest;
    const Time longest_period = pwm_hz ? from_seconds(1 / pwm_hz->value) : Time{};
    const auto step = [&](Rule rule, Moment from, Moment to) {
        const Limit* for_pins = m_panel.limit(rule);
        if (for_pins == nullptr) return;
        Limit limit = *for_pins;
        if (by_aux) limit.origin = "unconfirmed over AUX: " + limit.origin;
        interval(rule, limit, from, to, 1us, false);
    };
    for (const Stretch& pulsing : dimmed) {
        // What was on when the input began has been on for an unknown time.
        const bool starts = by_aux || pulsing.start.time > trace(BoardPin::pwm).time(0) + longest_period;
        const bool stops = pulsing.end.time < m_end - std::max(pwm_rest, longest_period);
        if (const std::optional<Stretch> supply = partners(supplied, pulsing)) {
            if (supply->start.time > trace(BoardPin::vled).time(0))
                step(Rule::power_vled_to_pwm, supply->start, pulsing.start);
            if (supply->end.time != Time::max() && (!by_aux || pulsing.end.time != Time::max()))
                step(Rule::power_pwm_off_to_vled, no_later_than(pulsing.end, m_end - end_guard), supply->end);
        }
        if (const std::optional<Stretch> enabled = partners(m_enabled, pulsing)) {
            if (starts || powers_up()) step(Rule::power_pwm_to_enable, pulsing.start, enabled->start);
            if (stops)
                step(Rule::power_enable_to_pwm_off, no_later_than(enabled->end, m_end - end_guard),
                     pulsing.end);
        }
    }
}

void BoardMonitor::judge_unheard_pins() {
    Findings& findings = m_observations.findings;
    if (!m_dpcd.takes_enable_pin() && !m_enable.pulses.empty()) {
        findings.require(Rule::edp_dpcd, !m_lit.empty(), {m_enable.pulses.front().start.time}, [] {
            return "the backlight stays dark: its enable pin is raised, but the panel takes only DPCD 720";
        });
    }
    // Only the LED supply shows that the source meant to light the panel by now.
    if (m_dpcd.enable_ignored() && !m_vled.empty() && !trace(BoardPin::enable).empty()) {
        findings.require(Rule::edp_dpcd, !m_lit.empty(), {*m_dpcd.enable_ignored()}, [] {
            return "the backlight stays dark: DPCD 720 switches it on, but the panel takes only its enable "
                   "pin";
        });
    }
    if (!m_pulsing.empty() && !m_lit.empty() && m_dpcd.heeding_pin(m_lit).empty()) {
        findings.require(
            Rule::edp_dpcd, m_dpcd.sets_level_during(m_lit), {m_lit.front().start.time},
            [] {
                return "the backlight stays at its preset level: PWM runs, but the panel does not heed that "
                       "pin";
            },
            "advised");
    }
}

const Stretch* BoardMonitor::steadily_lit() const {
    const Limit* frequency = m_panel.limit(Rule::backlight_pwm_frequency);
    const double least_hz = frequency != nullptr ? frequency->min.value_or(0) : 0;
    const Time longest_period = least_hz > 100 ? from_seconds(1 / least_hz) : pwm_rest;
    for (const Stretch& lit : m_lit) {
        if (std::min(lit.end.time, m_end) - lit.start.time >= longest_period) return &lit;
    }
    return nullptr;
}

void BoardMonitor::judge_dimming() {
    extremes(Rule::backlight_pwm_frequency, m_dimming.frequency_hz);
    extremes(Rule::backlight_pwm_duty, m_dimming.duty);
    if (const Stretch* lit = steadily_lit(); lit != nullptr && !trace(BoardPin::pwm).empty() &&
                                             !m_dimming.duty.lowest && !m_dpcd.heeding_pin({*lit}).empty() &&
                                             !m_dpcd.sets_level_during({*lit})) {
        value(Rule::backlight_pwm_duty,
              Reading{any_overlaps(m_pwm.pulses, *lit) ? 1.0 : 0.0, lit->start.time});
    }
    if (!analogue(BoardPin::lamp)) return;
    extremes(Rule::backlight_ccfl_current, m_lamp.rms_amperes);
    extremes(Rule::backlight_ccfl_frequency, m_lamp.frequency_hz);
}

}  // namespace panelsim
