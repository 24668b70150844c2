// Scenario files: a panel, settings, and what is expected.
#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "models/rules/rule.h"
#include "sim/config/run_request.h"

namespace panelsim {

constexpr int scenario_schema = 1;

struct Scenario {
    std::filesystem::path file;
    std::string case_name;  ///< empty in a file without cases
    std::string description;
    std::vector<std::string> tags;
    RunRequest request;
    std::string capture;  ///< a file to `check` in place of a run

    std::set<Rule> errors;                        ///< exactly these are expected; none for a pass
    std::optional<std::set<Rule>> warnings;       ///< exactly these, if given
    std::optional<std::set<std::string>> causes;  ///< exactly this diagnosis, if given
    std::set<Rule> just_passes;  ///< rules that must be evaluated and hold, at their very edge

    /// Values that the report must hold, under keys such as `link.lanes` or `frames.0.crc32`.
    std::vector<Field> report;

    /// `stem` or `stem/case`.
    std::string name() const { return file.stem().string() + (case_name.empty() ? "" : "/" + case_name); }
};

/// One scenario, or one for each `[[case]]`. Paths in the file are relative to it. Throws InputError.
std::vector<Scenario> load_scenarios(const std::filesystem::path& file);
std::vector<Scenario> parse_scenarios(const std::string& toml, const std::filesystem::path& file);
/// The file's only scenario, or the case that `case_name` picks.
Scenario load_scenario(const std::filesystem::path& file, const std::string& case_name);

}  // namespace panelsim
