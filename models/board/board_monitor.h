// Measures the power sequence, the levels and the backlight from the panel's pins.
#pragma once

#include <array>
#include <set>

#include "models/board/dpcd_backlight.h"
#include "models/board/rail.h"
#include "models/monitor/observations.h"
#include "models/panel/panel.h"

namespace panelsim {

enum class BoardPin { vdd, vled, enable, pwm, lamp, differential, common_mode, aux_amplitude, hpd };
enum class Display { off, black, picture };

/// A panel starts well under any panel's least supply, and stops lower still, so that noise cannot switch it.
constexpr bool has_power(double vdd_volts, bool had_power) { return vdd_volts >= (had_power ? 1.0 : 1.5); }

class BoardMonitor {
public:
    BoardMonitor(const Panel& panel, Observations& observations)
        : m_panel(panel), m_observations(observations), m_dpcd(panel, observations.findings) {}

    /// In volts; the lamp in amperes. A pin is not judged before its first sample.
    void sample(BoardPin pin, Time time, double value);
    /// For a capture that has a pin only as a logic level: its order is judged, its levels and slopes are
    /// not.
    void sample_logic(BoardPin pin, Time time, bool high);
    void display(Time time, Display shown) { m_display.emplace_back(time, shown); }

    /// Give it the AUX transactions, and it stands in for the enable and PWM pins.
    DpcdBacklight& dpcd_backlight() { return m_dpcd; }

    /// Judges everything. Call once, at the end.
    void finish(const LinkActivity& link, Time end);

private:
    struct Pin {
        PinTrace trace;
        bool logic_only = false;
    };

    const PinTrace& trace(BoardPin pin) const { return m_pins[static_cast<std::size_t>(pin)].trace; }
    bool analogue(BoardPin pin) const {
        return !trace(pin).empty() && !m_pins[static_cast<std::size_t>(pin)].logic_only;
    }
    LogicLevels logic_levels(Rule low, Rule high) const;
    RailUse rail_use(Rule level, std::vector<Interval> needed) const;
    void measure(const LinkActivity& link);
    bool powers_up() const { return !m_vdd.empty() && m_vdd.front().rise; }
    /// The first time that the backlight is lit for as long as a PWM period may be; null if there is none.
    const Stretch* steadily_lit() const;

    /// Judges nothing if the limit lies within the reading's doubt. The true value is at least `least`.
    bool judge(Rule rule, const Limit& limit, const Reading& reading, double least = 0,
               std::string_view hint = {});
    void value(Rule rule, const std::optional<Reading>& reading);
    void extremes(Rule rule, const Extremes& measured);
    /// `in_order` says that `to` cannot come before `from`.
    void interval(Rule rule, Moment from, Moment to, Time resolution = 1us, bool in_order = false);
    void interval(Rule rule, const Limit& limit, Moment from, Moment to, Time resolution, bool in_order);
    void slope(Rule rule, BoardPin pin, const std::optional<Stretch>& slope);

    void judge_supply();
    void judge_video(const LinkActivity& link);
    void judge_backlight_against_video(const LinkActivity& link);
    void judge_step(Rule rule, const Stretch& step);
    void judge_led_supply();
    void judge_led_sequence(const std::vector<Stretch>& dimmed, bool by_aux);
    void judge_unheard_pins();
    void judge_promises(const LinkActivity& link);
    void judge_signals_while_off(const LinkActivity& link);
    void judge_levels(const LinkActivity& link);
    void judge_logic_levels(BoardPin pin, const LogicReadings& readings, bool was_due, Rule high, Rule low);
    void judge_brown_out(const Reading& vdd, const LinkActivity& link);
    void judge_dimming();
    void draw_timeline(const LinkActivity& link);
    void draw(const std::string& track, const std::string& name, Time start, Time end);

    const Panel& m_panel;
    Observations& m_observations;
    std::array<Pin, 9> m_pins;
    DpcdBacklight m_dpcd;
    std::vector<std::pair<Time, Display>> m_display;
    std::set<Rule> m_in_doubt;

    // What the pins' traces showed
    Time m_end{};
    std::vector<RailPeriod> m_vdd;
    std::vector<RailPeriod> m_vled;
    LogicReadings m_enable;
    LogicReadings m_pwm;
    LogicReadings m_hpd;
    PwmReadings m_dimming;
    LampReadings m_lamp;
    std::vector<Stretch> m_pulsing;  ///< of the pin
    std::vector<Stretch> m_enabled;  ///< by the pin or over AUX
    std::vector<Stretch> m_lit;
};

}  // namespace panelsim
