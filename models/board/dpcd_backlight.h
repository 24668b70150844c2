// The backlight as a source sets it over AUX: what the enable and PWM pins would have shown.
#pragma once

#include "models/board/pulse_meters.h"
#include "models/monitor/observations.h"
#include "models/panel/dpcd_capabilities.h"

namespace panelsim {

class DpcdBacklight {
public:
    DpcdBacklight(const Panel& panel, Findings& findings);

    /// It needs only what is said on AUX, so a log will do. What is read there replaces the panel file.
    void take(const AuxTransaction& transaction);
    /// For a modelled panel whose file is silent on them. Drivers' habits then get no finding of their own.
    void lack_registers() {
        m_kind = AuxBacklight::none;
        m_stated = false;
    }
    /// The panel has lost its power.
    void reset(Time time);

    bool takes_enable_pin() const { return m_kind != AuxBacklight::only; }
    bool takes_pwm_pin() const { return m_kind != AuxBacklight::only && m_kind != AuxBacklight::level; }
    bool on() const { return !m_lit.empty() && m_lit.back().end.time == Time::max(); }
    /// Empty unless AUX sets the level, and its full scale is known.
    std::optional<double> duty() const { return m_settings.empty() ? std::nullopt : m_settings.back().duty; }

    const std::vector<Stretch>& lit() const { return m_lit; }
    /// With a level above zero. One that only a loss of power ends has no end, since drivers leave the level
    /// set.
    const std::vector<Stretch>& pulsing() const { return m_pulsing; }
    /// When the source first switched it on by a register that the panel lacks.
    std::optional<Time> enable_ignored() const { return m_enable_ignored; }
    bool sets_level_during(const std::vector<Stretch>& when) const;
    /// Those parts of `when` in which the PWM pin counts.
    std::vector<Stretch> heeding_pin(const std::vector<Stretch>& when) const;
    /// Adds every setting that holds at some time in `when`, and judges those that the panel cannot follow.
    void measure(const std::vector<Stretch>& when, PwmReadings& readings) const;

private:
    struct Setting {
        Time start;
        bool by_pin;
        bool by_aux = false;
        bool black = false;
        std::optional<double> duty = {};
        std::optional<double> hertz = {};  ///< empty for the panel's own
        const char* fault = nullptr;
    };

    std::optional<int> value(std::uint32_t address) const { return byte_at(m_bytes, address); }
    void check_offered(const AuxTransaction& write);
    Setting setting(Time time) const;
    template <typename Visit>
    void for_each_setting(const std::vector<Stretch>& when, const Visit& visit) const;

    Findings& m_findings;
    std::optional<AuxBacklight> m_kind;  ///< empty if not known
    bool m_stated = true;
    std::optional<Time> m_enable_ignored;
    DpcdBytes m_at_reset;
    DpcdBytes m_bytes;
    std::vector<Setting> m_settings;
    std::vector<Stretch> m_lit;
    std::vector<Stretch> m_pulsing;
    bool m_pulses = false;
};

}  // namespace panelsim
