// The board: the RTL power sequencer, the supplies and the backlight driver. It also ends the simulation.
#pragma once

#include <memory>

#include "sim/config/run_config.h"
#include "sim/source/power_plan.h"
#include "sim/source/rtl_in_systemc.h"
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

    Board(const sc_core::sc_module_name& name, const RunConfig& config);
    ~Board() override;

private:
    void run();
    void sequence(bool power, bool lit);
    void switch_outputs(unsigned before, unsigned after, bool lit);
    void stay_lit();

    const RunConfig& m_config;
    const BoardConfig& m_settings;
    std::unique_ptr<Vpower_sequencer> m_sequencer;
    Supply m_vdd;
    Supply m_vled;
    Oscillator m_pwm;
    Oscillator m_lamp;
};

}  // namespace panelsim
