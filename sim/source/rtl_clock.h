// Clocking a Verilated model at the cost of about one evaluation for each cycle.
//
// The build gives each of our models a `complete_clock_cycle(model)`. It evaluates the clocks that have been
// raised, lowers them all, and evaluates again. The model must have had one eval(), which initialises it.
#pragma once

#include <cstdint>

namespace panelsim {

/// One cycle of the model's input `clock`.
template <typename Model>
void tick_clock(Model& model, std::uint8_t& clock) {
    clock = 1;
    complete_clock_cycle(model);
}

}  // namespace panelsim
