// Finding and choosing the scenarios of a regression.
#pragma once

#include "sim/config/scenario.h"
#include "sim/report/report.h"
#include "sim/source/source.h"

namespace panelsim {

struct Judgement {
    Verdict verdict = Verdict::fail;
    std::string message;
};

struct SuiteEntry {
    std::string name;  ///< unique in the suite
    std::string path;  ///< the file, from the folder that it was found in
    Scenario scenario;
    std::vector<std::string> repeat;  ///< the arguments that run it alone

    // For `qualify`
    std::string origin = {};
    std::string skip_reason = {};
    /// In the place of the scenario's expectations.
    std::function<Judgement(const Report&, const std::vector<AuxTransaction>&)> judge = {};
};

using Suite = std::vector<SuiteEntry>;

/// Each path is a file, or a folder to search. Nothing is taken from under `out`. Throws InputError.
Suite find_suite(const std::vector<std::string>& paths, const std::filesystem::path& out);
/// The built-in scenarios, as they will be once unpacked into `out`.
Suite builtin_suite(const std::filesystem::path& out);
void unpack_builtin_suite(const std::filesystem::path& out);

struct Selection {
    std::vector<std::string> filters;  ///< parts of a name or a path, or shell patterns; any may match
    std::vector<std::string> tags;     ///< any may match
    std::vector<std::string> excluded_tags;
};

/// Throws InputError if nothing is left, or if a filter or a tag matches nothing.
Suite select_scenarios(const Suite& suite, const Selection& selection);

/// What the command line lays over every scenario.
struct Overrides {
    std::vector<Field> settings;
    std::optional<std::uint64_t> seed;
    bool strict = false;
};

/// Applies the overrides, fills in `repeat`, and throws InputError if the scenario could not be run.
void prepare_scenario(SuiteEntry& entry, const Overrides& overrides, const Source& source);

}  // namespace panelsim
