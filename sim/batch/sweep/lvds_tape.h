// An LVDS transmitter hears nothing from the panel, so its tape is one stream from the start.
#pragma once

#include "sim/batch/sweep/tape.h"

namespace panelsim {

std::unique_ptr<Tape> make_lvds_tape();

}  // namespace panelsim
