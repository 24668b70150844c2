// A user's driver, as the code that panelsim_add_driver generates describes it.
#pragma once

#include <string>

#include "sim/api/include/panelsim/driver.h"
#include "sim/source/power_plan.h"

// Null unless the user has written them.
extern "C" {
[[gnu::weak]] void panelsim_driver_hpd(panelsim_hpd_event event);
[[gnu::weak]] void panelsim_driver_suspend();
[[gnu::weak]] int panelsim_driver_resume();
[[gnu::weak]] void panelsim_driver_self_refresh_enter();
[[gnu::weak]] int panelsim_driver_self_refresh_exit();
[[gnu::weak]] void panelsim_driver_off();
}

namespace panelsim {

struct UserDriver {
    std::string name;
    PowerOutputs switches;
    Time longest_wait{};  ///< with the lanes on and no video
};

/// As under SWITCHES, and after `panelsim_` in the function that switches it.
inline std::string switch_name(PowerOutput output) {
    constexpr std::array<const char*, power_outputs> names{"vdd", "", "", "vled", "pwm", "backlight"};
    return names.at(static_cast<std::size_t>(output));
}

}  // namespace panelsim
