#include "sim/source/rtl_context.h"

#include <verilated.h>

#if VM_COVERAGE
#include <unistd.h>
#include <verilated_cov.h>

#include <cstdlib>
#include <string>
#endif

namespace panelsim {

VerilatedContext* rtl_context() {
    static VerilatedContext* const context = [] {
        auto* made = new VerilatedContext;
        made->threads(1);
        return made;
    }();
    return context;
}

void save_rtl_coverage() {
#if VM_COVERAGE
    if (const char* folder = std::getenv("PANELSIM_COVERAGE_DIR")) {
        rtl_context()->coveragep()->write(
            (std::string(folder) + "/" + std::to_string(getpid()) + ".dat").c_str());
    }
#endif
}

}  // namespace panelsim
