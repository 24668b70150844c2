// What an eDP transmitter sends depends on how the training goes, so its tape is a tree. Each branch is a
// call with its arguments and what it gave, and is played only to a point that has made the very same calls.
#pragma once

#include "sim/batch/sweep/tape.h"

namespace panelsim {

std::unique_ptr<Tape> make_edp_tape();

}  // namespace panelsim
