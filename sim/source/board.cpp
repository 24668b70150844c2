#include "sim/source/board.h"

#include <Vpower_sequencer.h>

#include "sim/source/rtl_clock.h"
#include "sim/source/rtl_context.h"

namespace panelsim {
namespace {

constexpr Time lit_time = 10ms;

std::uint32_t ticks(Time time) {
    return static_cast<std::uint32_t>((time + sequencer_tick / 2) / sequencer_tick);
}

Oscillator::Shape pwm_shape(const BoardConfig& board) {
    const double high = board.has(Rule::level_pwm_high) ? board.value(Rule::level_pwm_high) : 3.3;
    const double low = board.value(Rule::level_pwm_low);
    return {Frequency{board.value(Rule::backlight_pwm_frequency)}, board.value(Rule::backlight_pwm_duty),
            high, low, low};
}

Oscillator::Shape lamp_shape(const BoardConfig& board) {
    const double amperes = board.value(Rule::backlight_ccfl_current);
    return {Frequency{board.value(Rule::backlight_ccfl_frequency)}, 0.5, amperes, -amperes, 0};
}

}  // namespace

Board::Board(const sc_core::sc_module_name& name, const RunConfig& config, const Source& source)
    : sc_module(name),
      m_config(config),
      m_settings(config.board),
      m_source(source),
      m_sequencer(std::make_unique<Vpower_sequencer>(rtl_context())),
      m_vdd("vdd_supply", m_settings.value(Rule::level_vdd_ripple)),
      m_vled("led_supply", 0),
      m_pwm("pwm", pwm_shape(m_settings)),
      m_lamp("inverter", lamp_shape(m_settings)) {
    m_vdd.volts(vdd);
    m_vled.volts(vled);
    m_pwm.out(backlight_pwm);
    m_lamp.out(lamp_current);
    power_request.initialize(true);
    backlight_enable.initialize(m_settings.value(Rule::level_enable_low));
    SC_HAS_PROCESS(Board);
    SC_THREAD(run);
}

Board::~Board() = default;

void Board::run() {
    m_sequencer->rst_ni = 0;
    m_sequencer->eval();
    tick_clock(*m_sequencer, m_sequencer->clk_i);
    m_sequencer->rst_ni = 1;
    while (!may_start.read()) wait(may_start.value_changed_event());
    if (m_source.switches.any()) {
        serve_design();
    } else {
        if (m_config.power_cycle) {
            sequence(true, true);
            stay_lit();
            sequence(false, true);
        }
        sequence(true, false);
    }
    while (!frames_sent.read()) wait(frames_sent.value_changed_event());
    // A miniature frame can be over before VDD has finished rising.
    wait(to_sc_time(m_vdd.settled_at() - now()));
    sc_core::sc_pause();
}

/// Runs the sequencer until it is fully up or fully down. Between changes it runs ahead of the kernel.
void Board::sequence(bool power, bool lit) {
    Vpower_sequencer& rtl = *m_sequencer;
    const PowerPlan plan = plan_power(m_settings, m_config.panel.link, lit);
    for (std::size_t output = 0; output < power_outputs; ++output) {
        rtl.on_delays_i[output] = ticks(plan.on[output]);
        rtl.off_delays_i[output] = ticks(plan.off[output]);
    }
    rtl.rest_i = ticks(plan.rest);
    rtl.power_i = power;
    const unsigned goal = power ? (1U << power_outputs) - 1 : 0;
    for (;;) {
        rtl.link_ready_i = link_ready.read();
        rtl.video_active_i = video_active.read();
        rtl.eval();
        if (rtl.idle_o != 0) {
            if (rtl.enables_o == goal && video_active.read() == power) return;
            wait(link_ready.value_changed_event() | video_active.value_changed_event());
            continue;
        }
        const unsigned before = rtl.enables_o;
        std::int64_t cycles = 0;
        for (; rtl.enables_o == before && rtl.idle_o == 0; ++cycles) tick_clock(rtl, rtl.clk_i);
        wait(to_sc_time(cycles * sequencer_tick));
        switch_outputs(before, rtl.enables_o, lit);
        wait(sc_core::SC_ZERO_TIME);
    }
}

void Board::switch_outputs(unsigned before, unsigned after, bool lit) {
    const auto on = [&](PowerOutput output) { return (after >> static_cast<int>(output) & 1) != 0; };
    const auto ramp = [&](Supply& supply, PowerOutput output, Rule level, Rule rise, Rule fall) {
        if (((before ^ after) >> static_cast<int>(output) & 1) == 0) return;
        supply.ramp_to(on(output) ? m_settings.value(level) : 0, m_settings.time(on(output) ? rise : fall));
    };
    ramp(m_vdd, PowerOutput::vdd, Rule::level_vdd, Rule::power_vdd_rise, Rule::power_vdd_fall);
    link_enable.write(on(PowerOutput::link));
    video_enable.write(on(PowerOutput::video));
    if (!lit) return;
    ramp(m_vled, PowerOutput::vled, Rule::level_vled, Rule::power_vled_rise, Rule::power_vled_fall);
    PowerOutputs over_aux;
    over_aux.set(PowerOutput::pwm, m_settings.level_over_aux && on(PowerOutput::pwm));
    over_aux.set(PowerOutput::backlight, m_settings.enable_over_aux && on(PowerOutput::backlight));
    if (m_settings.level_over_aux) on_aux_backlight(over_aux);
    const bool enabled = on(PowerOutput::backlight) && !m_settings.enable_over_aux;
    m_pwm.set_running(on(PowerOutput::pwm) && !m_settings.level_over_aux);
    m_lamp.set_running(enabled);
    backlight_enable.write(m_settings.value(enabled ? Rule::level_enable_high : Rule::level_enable_low));
}

void Board::stay_lit() {
    // Long enough for the supplies to settle, and for a few periods of a slow PWM.
    const Time settling =
        std::max(m_settings.time(Rule::power_vled_rise), m_settings.time(Rule::power_vdd_rise)) * 5 / 4;
    const double pwm_hz = m_settings.value(Rule::backlight_pwm_frequency);
    wait(to_sc_time(std::max({lit_time, settling, pwm_hz > 0 ? from_seconds(2 / pwm_hz) : Time{}})));
    const double led_volts = m_settings.value(Rule::level_vled);
    if (m_settings.adapter_volts > 0) {
        for (const auto& [volts, rule] : {std::pair{m_settings.adapter_volts, Rule::power_vled_step_up},
                                          {led_volts, Rule::power_vled_step_down}}) {
            m_vled.ramp_to(volts, m_settings.time(rule));
            // It rests for longer than it took, or it would be no step but a swell.
            wait(to_sc_time(m_settings.time(rule) * 9 / 4 + 2ms));
        }
    }
    // A panel sees PWM stop at its last edge, so the stop is aimed at the middle of a pulse.
    const Time to_pwm_off =
        plan_power(m_settings, m_config.panel.link, true).off_delay(PowerOutput::pwm) + 2 * sequencer_tick;
    wait(to_sc_time(m_pwm.next_mid_pulse(now() + to_pwm_off) - to_pwm_off - now()));
}

}  // namespace panelsim
