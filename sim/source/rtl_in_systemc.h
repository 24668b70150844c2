// Include this ahead of a Verilated model in a file that uses SystemC.
#pragma once

#include "models/systemc/sim_time.h"

// Verilator's headers expect the global name that <systemc.h> would give.
using sc_core::sc_time_stamp;  // NOLINT(google-global-names-in-headers)
