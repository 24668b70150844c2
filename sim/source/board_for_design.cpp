// The board under a design that switches the panel's supply or its backlight itself.
#include "sim/source/board.h"

namespace panelsim {
namespace {

/// PWM is watched for some whole periods, unless it is very slow or steady.
constexpr int pwm_pulses_watched = 3;
constexpr Time longest_pwm_watch = 50ms;

}  // namespace

void Board::follow_switches(PowerOutputs on) {
    if (on.bits == m_switched_on.bits) return;
    const auto changed = [&](PowerOutput output) { return on.has(output) != m_switched_on.has(output); };
    const auto ramp = [&](Supply& supply, PowerOutput output, Rule level, Rule rise, Rule fall) {
        if (changed(output))
            supply.ramp_to(on.has(output) ? m_settings.value(level) : 0,
                           m_settings.time(on.has(output) ? rise : fall));
    };
    ramp(m_vdd, PowerOutput::vdd, Rule::level_vdd, Rule::power_vdd_rise, Rule::power_vdd_fall);
    ramp(m_vled, PowerOutput::vled, Rule::level_vled, Rule::power_vled_rise, Rule::power_vled_fall);
    if (changed(PowerOutput::pwm)) {
        m_pwm.hold(on.has(PowerOutput::pwm));
        m_pwm_pulses += static_cast<int>(on.has(PowerOutput::pwm));
    }
    const bool lit = on.has(PowerOutput::backlight);
    m_lamp.set_running(lit);
    backlight_enable.write(m_settings.value(lit ? Rule::level_enable_high : Rule::level_enable_low));
    m_switched_on = on;
    m_switched.notify(sc_core::SC_ZERO_TIME);
}

void Board::run_pwm(Frequency frequency, double duty) {
    if (duty > 0) m_pwm.reshape(frequency, duty);
    m_pwm.set_running(duty > 0);
    m_pwm_pulses += static_cast<int>(duty > 0);
    m_switched.notify(sc_core::SC_ZERO_TIME);
}

void Board::follow_aux(const AuxTransaction& transaction) {
    if (transaction.command != AuxCommand::native_write || transaction.reply != AuxReply::ack) return;
    const std::uint8_t before = m_on_over_aux.bits;
    const AuxBacklight takes = m_config.panel.edp.aux_backlight;
    const auto control = transaction.byte_at(0x720);
    if (control && (takes == AuxBacklight::both || takes == AuxBacklight::only))
        m_on_over_aux.set(PowerOutput::backlight, (*control & 1) != 0);
    // A panel with no PWM pin has a preset level.
    if (takes != AuxBacklight::none &&
        (transaction.byte_at(0x722) || (control && takes == AuxBacklight::only)))
        m_on_over_aux.set(PowerOutput::pwm, true);
    if (m_on_over_aux.bits != before) m_switched.notify(sc_core::SC_ZERO_TIME);
}

void Board::serve_design() {
    switch_for_design(true);
    // A driver's run ends with its frames, unless the power sequence was asked for.
    if (!m_source.driver || m_config.power_cycle || m_config.request.power_cycle) await_design_lit();
    if (!m_config.power_cycle) return;

    power_request.write(false);
    await_switches(m_source.longest_wait, [this] {
        return !m_switched_on.has(PowerOutput::vdd) && !m_switched_on.has(PowerOutput::vled) &&
               !m_switched_on.has(PowerOutput::backlight);
    });
    switch_for_design(false);
    power_request.write(true);
    switch_for_design(true);
}

/// A design that switches VDD has power itself all the time. Any other runs while the sequencer has video on.
void Board::switch_for_design(bool power) {
    if (!m_source.switches.has(PowerOutput::vdd)) return sequence(power, false);
    link_enable.write(true);
    video_enable.write(true);
    if (power) return;
    const Time fall = m_settings.time(Rule::power_vdd_fall);
    wait(to_sc_time(fall_lead(fall) + fall + m_settings.time(Rule::power_off_time)));
}

void Board::await_design_lit() {
    while (!frames_sent.read()) wait(frames_sent.value_changed_event());
    const auto ready = [this](PowerOutput output) {
        return !m_source.switches.has(output) || m_on_over_aux.has(output) ||
               (output == PowerOutput::pwm ? m_pwm_pulses > 0 : m_switched_on.has(output));
    };
    m_stayed_dark = !await_switches(m_source.longest_wait, [&] {
        return ready(PowerOutput::vled) && ready(PowerOutput::pwm) && ready(PowerOutput::backlight);
    });
    if (m_stayed_dark) return;
    // The panel takes a supply's level from where it stays longest.
    if (m_switched_on.has(PowerOutput::vled)) wait(to_sc_time(2 * m_settings.time(Rule::power_vled_rise)));
    const int pulses_wanted = m_pwm_pulses + pwm_pulses_watched;
    if (m_source.switches.has(PowerOutput::pwm) && !m_on_over_aux.has(PowerOutput::pwm))
        await_switches(longest_pwm_watch, [&] { return m_pwm_pulses >= pulses_wanted; });
}

bool Board::await_switches(Time longest, const std::function<bool()>& done) {
    const Time deadline = now() + longest;
    while (!done() && now() < deadline) wait(to_sc_time(deadline - now()), m_switched);
    return done();
}

}  // namespace panelsim
