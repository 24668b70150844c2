// Turns the `power.*` intervals into the delays that the power sequencer is programmed with.
#pragma once

#include <array>

#include "sim/config/board_config.h"

namespace panelsim {

/// The outputs of power_sequencer, in the order of its bits.
enum class PowerOutput { vdd, link, video, vled, pwm, backlight };
constexpr std::size_t power_outputs = 6;
constexpr Time sequencer_tick = 1us;

/// Some of the outputs.
struct PowerOutputs {
    std::uint8_t bits = 0;

    bool any() const { return bits != 0; }
    bool has(PowerOutput output) const { return (bits >> static_cast<int>(output) & 1) != 0; }
    bool has_backlight() const {
        return has(PowerOutput::vled) || has(PowerOutput::pwm) || has(PowerOutput::backlight);
    }
    void set(PowerOutput output, bool on) {
        bits = (bits & ~(1U << static_cast<int>(output))) | unsigned{on} << static_cast<int>(output);
    }
};

/// Supplies ramp linearly. A ramp is timed so that its first datasheet point, 90 % of the way up or 10 % of
/// the way down, falls on a sequencer tick; `slope` is its time from 10 to 90 %.
Time rise_lead(Time slope);
Time fall_lead(Time slope);

struct PowerPlan {
    std::array<Time, power_outputs> on{};
    std::array<Time, power_outputs> off{};
    Time rest{};  ///< from the start of power-down to the next power-up

    Time off_delay(PowerOutput output) const { return off[static_cast<std::size_t>(output)]; }
};

/// Without `lit`, the backlight's outputs take no time, and the board leaves them unconnected.
PowerPlan plan_power(const BoardConfig& board, LinkType link, bool lit);

}  // namespace panelsim
