// The `power.*`, `level.*` and `backlight.*` settings: what the board does. Each has its rule's name.
#pragma once

#include <map>

#include "models/core/fields.h"
#include "models/panel/panel.h"

namespace panelsim {

struct BoardConfig {
    std::map<Rule, double> values;   ///< only for what this panel's connector has
    double adapter_volts = 0;        ///< the LED supply while an adapter is plugged in; 0 for no such step
    bool needs_power_cycle = false;  ///< something was set that only a power cycle reaches
    // Writes to the DPCD take the place of the PWM pin, and perhaps of the enable pin too.
    bool level_over_aux = false;
    bool enable_over_aux = false;

    bool has(Rule rule) const { return values.count(rule) != 0; }
    double value(Rule rule) const { return has(rule) ? values.at(rule) : 0; }
    Time time(Rule rule) const { return from_seconds(value(rule)); }
};

/// What is not set obeys the panel's limits.
BoardConfig read_board_config(Fields& fields, const Panel& panel);

}  // namespace panelsim
