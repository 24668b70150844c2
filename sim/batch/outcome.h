// What a batch keeps of one simulation.
#pragma once

#include <vector>

#include "sim/batch/process_pool.h"

namespace panelsim {

enum class Verdict { pass, fail, invalid, crash };

struct Outcome {
    Verdict verdict = Verdict::crash;
    std::vector<std::string> rules;  ///< what failed it, in the order found; under --strict, warnings too
    std::vector<std::string> warnings;
    std::string message;  ///< of the first of `rules`, or why it was not judged
};

std::string verdict_name(Verdict verdict);

Outcome outcome_of_report(const Json& report, bool strict);
/// For a job that returns an outcome_json().
Outcome outcome_of_job(const JobResult& result);

Json outcome_json(const Outcome& outcome);
/// What cannot be read is a crash, and so never a pass.
Outcome outcome_from(const Json& json);

}  // namespace panelsim
