#include "models/core/text.h"
#include "sim/config/run_config.h"
#include "sim/config/scenario.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    // A path would have the fuzzer read files of its own choosing.
    const std::string text = decode_text(input);
    if (text.find_first_of("/\\") != std::string::npos) return;
    for (const Scenario& scenario : parse_scenarios(text, "no-such-folder/fuzz.toml")) {
        const Mode mode = resolve(scenario.request).video.mode;
        require(mode.h.blank() > 0 && mode.v.blank() > 0 && mode.frame_time() > Time{});
    }
}
