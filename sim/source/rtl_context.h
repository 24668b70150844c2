#pragma once

class VerilatedContext;

namespace panelsim {

/// The context for all Verilated models of this process. It starts no threads, so the process may fork.
VerilatedContext* rtl_context();

/// In a build with RTL coverage, adds this process's counts to the folder in PANELSIM_COVERAGE_DIR.
void save_rtl_coverage();

}  // namespace panelsim
