#include "models/core/text.h"
#include "models/panel/panel_file.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    for (const auto& [rule, limit] : parse_panel(decode_text(input), "fuzz").limits) {
        require(!limit.min || !limit.max || *limit.min <= *limit.max);
    }
}
