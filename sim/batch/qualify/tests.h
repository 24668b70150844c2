// The tests of `qualify`: how the panel behaves in each, and what the source must make of that.
#pragma once

#include <set>

#include "sim/source/source.h"

namespace panelsim {

/// What a source does with a polite panel. The tests are cut to fit it.
struct Habits {
    bool shows_picture = false;
    double rate_bps = 0;
    int lanes = 0;
    double payload_bps = 0;
    int edid_bytes = 0;  ///< different ones that it reads
    int edid_times = 0;
    bool hides_edid = false;  ///< it is a driver, and its picture does not depend on what it read
    bool reads_capabilities = false;
    std::set<Rule> errors;
};

struct QualifyTest {
    /// What it must show besides a run with no error.
    enum class Also { nothing, same_link, same_edid, distrusts_edid, dims, refreshes, answers_error };

    std::string group;
    std::string name;
    std::string must;
    std::string origin;
    std::vector<Field> settings;
    Also also = Also::nothing;
    std::string skip_reason;         ///< empty if it applies
    std::vector<Field> wishes = {};  ///< settings for a source that takes them; another decides by itself
    bool power_cycle = false;
};

/// Always the same tests, in the same order. The first has the polite panel.
std::vector<QualifyTest> qualify_tests(const Habits& habits, const Trainer& trainer);

}  // namespace panelsim
