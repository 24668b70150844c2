#include "sim/batch/outcome.h"

#include <algorithm>

namespace panelsim {

std::string verdict_name(Verdict verdict) {
    constexpr std::array names{"pass", "fail", "invalid", "crash"};
    return names.at(static_cast<std::size_t>(verdict));
}

Outcome outcome_of_report(const Json& report, bool strict) {
    Outcome outcome;
    for (const Json& finding : report.at("findings")) {
        const std::string rule = finding["rule"];
        const bool error = finding["severity"] == "error";
        if (!error) outcome.warnings.push_back(rule);
        if (!(error || strict) || std::count(outcome.rules.begin(), outcome.rules.end(), rule) != 0) continue;
        if (outcome.rules.empty()) outcome.message = finding["message"];
        outcome.rules.push_back(rule);
    }
    if (report.at("verdict") == (outcome.rules.empty() ? "pass" : "fail")) {
        outcome.verdict = outcome.rules.empty() ? Verdict::pass : Verdict::fail;
    } else {
        outcome.message = "it ended without a verdict";
    }
    return outcome;
}

Outcome outcome_of_job(const JobResult& result) {
    if (result.end == JobResult::End::done) return outcome_from(result.value);
    return {
        result.end == JobResult::End::bad_input ? Verdict::invalid : Verdict::crash, {}, {}, result.message};
}

Json outcome_json(const Outcome& outcome) {
    return {{"verdict", verdict_name(outcome.verdict)},
            {"rules", outcome.rules},
            {"warnings", outcome.warnings},
            {"message", outcome.message}};
}

Outcome outcome_from(const Json& json) {
    try {
        for (const Verdict verdict : {Verdict::pass, Verdict::fail, Verdict::invalid, Verdict::crash}) {
            if (json.at("verdict") != verdict_name(verdict)) continue;
            if ((verdict == Verdict::fail) == json.at("rules").empty() && verdict != Verdict::crash) break;
            return {verdict, json.at("rules"), json.at("warnings"), json.at("message")};
        }
    } catch (const Json::exception&) {  // NOLINT(bugprone-empty-catch): as for an unknown verdict
    }
    return {Verdict::crash, {}, {}, "its result cannot be read"};
}

}  // namespace panelsim
