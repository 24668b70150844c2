// The board: the RTL power sequencer, the supplies and the backlight driver. It also ends the simulation.
#pragma once

#include <memory>

#include "sim/config/run_config.h"
#include "sim/source/power_plan.h"
#include "sim/source/rtl_in_systemc.h"
#include "sim/source/source.h"
#include "sim/source/supply.h"

class Vpower_sequencer;

namespace panelsim {

class Board : public sc_core::sc_module {
public:
    // To the panel
    sc_core::sc_out<double> vdd{"vdd"};
    sc_core::sc_out<double> vled{"vled"};
    sc_core::sc_out<double> backlight_enable{"backlight_enable"};
    sc_core::sc_out<double> backlight_pwm{"backlight_pwm"};
    sc_core::sc_out<double> lamp_current{"lamp_current"};

    // To and from the video source
    sc_core::sc_out<bool> link_enable{"link_enable"};
    sc_core::sc_out<bool> video_enable{"video_enable"};
    sc_core::sc_in<bool> may_start{"may_start"};
    sc_core::sc_in<bool> link_ready{"link_ready"};
    sc_core::sc_in<bool> video_active{"video_active"};
    sc_core::sc_in<bool> frames_sent{"frames_sent"};  ///< since video_enable last rose

    /// For a design with switches of its own: it is asked to have the panel on.
    sc_core::sc_out<bool> power_request{"power_request"};

    Board(const sc_core::sc_module_name& name, const RunConfig& config, const Source& source);
    ~Board() override;

    /// The source has not lit the backlight in the time that it was given.
    bool stayed_dark() const { return m_stayed_dark; }
    /// Call whenever the source's own switches may have changed, with those that are on.
    void follow_switches(PowerOutputs on);
    /// For a source that programs its PWM, rather than making each edge. A duty of 0 stops it.
    void run_pwm(Frequency frequency, double duty);
    /// Call with each AUX transaction, since a source may light the backlight by those in the place of its
    /// pins.
    void follow_aux(const AuxTransaction& transaction);

    /// Called with those that are on, of the sequencer's outputs that go over AUX.
    std::function<void(PowerOutputs on)> on_aux_backlight = [](PowerOutputs) {};

private:
    void run();
    void sequence(bool power, bool lit);
    void switch_outputs(unsigned before, unsigned after, bool lit);
    void stay_lit();
    void serve_design();
    void await_design_lit();
    bool await_switches(Time longest, const std::function<bool()>& done);
    void switch_for_design(bool power);

    const RunConfig& m_config;
    const BoardConfig& m_settings;
    const Source& m_source;
    PowerOutputs m_switched_on;  ///< by the source
    PowerOutputs m_on_over_aux;  ///< likewise
    sc_core::sc_event m_switched;
    int m_pwm_pulses = 0;
    bool m_stayed_dark = false;
    std::unique_ptr<Vpower_sequencer> m_sequencer;
    Supply m_vdd;
    Supply m_vled;
    Oscillator m_pwm;
    Oscillator m_lamp;
};

}  // namespace panelsim
