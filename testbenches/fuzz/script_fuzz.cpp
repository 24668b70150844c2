#include "sim/config/edp_script.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    for (const ScriptStep& step : parse_edp_script(input, "fuzz")) {
        require(step.kind != ScriptStep::Kind::request ||
                (step.bytes.size() >= 3 && step.bytes.size() <= 20));
    }
}
