#include "sim/batch/regress/regression.h"

#include <fmt/core.h>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/batch/batch_progress.h"
#include "sim/batch/journal.h"
#include "sim/batch/regress/expectation.h"
#include "sim/check/check.h"
#include "sim/report/files/results.h"
#include "sim/report/report_json.h"

namespace panelsim {
namespace {

/// With `options.out`, it leaves what `run` or `check` would.
Report play_scenario(const SuiteEntry& entry, const Source& source, RunOptions options) {
    const Scenario& scenario = entry.scenario;
    if (!scenario.capture.empty()) {
        CheckRequest check;
        check.file = scenario.capture;
        check.run = scenario.request;
        check.out = options.out;
        check.command = command_text(entry.repeat);
        return run_check(check);
    }
    options.command = command_text(entry.repeat);
    options.source = source;
    return run_simulation(source.configure(scenario.request), options);
}

/// A failure, until it is judged.
ScenarioResult unjudged(const SuiteEntry& entry) {
    const Scenario& scenario = entry.scenario;
    ScenarioResult record;
    record.name = entry.name;
    record.file = scenario.file.string();
    record.description = scenario.description;
    record.tags = scenario.tags;
    record.expected = rule_names(scenario.errors);
    record.expected_warnings = rule_names(scenario.warnings.value_or(std::set<Rule>{}));
    record.just_passes = rule_names(scenario.just_passes);
    record.command = command_text(entry.repeat);
    record.origin = entry.origin;
    return record;
}

ScenarioResult judge_scenario(const SuiteEntry& entry, const Source& source) {
    std::vector<AuxTransaction> aux_log;
    RunOptions options;
    if (entry.judge)
        options.inspect = [&](const Observations& observations) { aux_log = observations.aux_log; };
    const Report report = play_scenario(entry, source, options);
    const Outcome outcome = outcome_of(report, entry.scenario.request.strict);
    const std::string unmet = entry.judge ? "" : join(unmet_expectations(entry.scenario, report), "; ");
    const Judgement judgement = entry.judge ? entry.judge(report, aux_log)
                                            : Judgement{unmet.empty() ? Verdict::pass : Verdict::fail, unmet};
    ScenarioResult record = unjudged(entry);
    record.verdict = judgement.verdict;
    record.found = outcome.rules;
    record.warnings = outcome.warnings;
    record.message = judgement.message;
    return record;
}

ScenarioResult scenario_record(const SuiteEntry& entry, const JobResult& result) {
    const bool done = result.end == JobResult::End::done;
    ScenarioResult record = done ? scenario_result_from(result.value) : unjudged(entry);
    if (!done) record.message = result.message;
    record.crashed = result.end == JobResult::End::crash;
    record.seconds = std::round(result.duration.count() * 1e3) / 1e3;
    return record;
}

/// A name may come from a file, and must not lead out of the folder.
std::vector<std::filesystem::path> failure_folders(const Suite& suite, const std::filesystem::path& out) {
    std::vector<std::filesystem::path> folders;
    std::set<std::string> taken;
    for (const SuiteEntry& entry : suite) {
        std::string name = entry.name.substr(0, 200);
        std::replace_if(
            name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; }, '-');
        while (!taken.insert(name).second) name += fmt::format("-{}", folders.size());
        folders.push_back(out / "failures" / name);
    }
    return folders;
}

/// The waveform of an earlier failure would be taken for today's.
void clear_old_failure(const std::filesystem::path& folder) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(folder, ignored)) return;
    try {
        prepare_results(OutputFolder(folder), false);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the user has made the folder their own
    }
}

class Regression {
public:
    Regression(const Suite& suite, const RegressOptions& options, const BatchOptions& batch)
        : m_suite(suite),
          m_options(options),
          m_batch(batch),
          m_folders(failure_folders(suite, batch.out)),
          m_pool(batch.processes, batch.timeout) {
        if (!batch.sharded) return;
        m_identity = suite_identity(suite, options);
        Json plan{{"require_coverage", options.require_coverage}};
        if (batch.source.credit) plan["source"] = as_json(*batch.source.credit);
        m_journal.emplace(batch.out, JournalHeader{name_of(options.kind), m_identity->text(), batch.shard,
                                                   suite.size(), batch.command, plan});
    }

    RegressReport run() {
        const Shard& shard = m_batch.shard;
        const std::size_t total = shard.share_of(m_suite.size());
        BatchProgress progress(m_options.kind == RegressReport::Kind::qualify ? "tests" : "scenarios", total);
        for (std::size_t next = shard.number - 1;;) {
            const bool stop = m_options.fail_fast && m_failures > 0;
            for (; !stop && next < m_suite.size() && m_pool.has_room(); next += shard.count) start(next);
            if (!m_pool.busy()) break;
            m_pool.step();
            progress.show(m_records.size(), m_failures == 0 ? "" : fmt::format("{} failed", m_failures));
        }
        RegressReport report;
        report.kind = m_options.kind;
        report.command = m_batch.command;
        for (auto& [index, record] : m_records) report.scenarios.push_back(std::move(record));
        report.skipped = total - report.scenarios.size();
        // Only the whole suite can cover every rule, so for shards that is left to `merge`.
        report.require_coverage = m_options.require_coverage && shard.whole();
        if (!shard.whole()) report.shard = shard.text();
        return report;
    }

private:
    void start(std::size_t index) {
        clear_old_failure(m_folders[index]);
        if (!m_suite[index].skip_reason.empty()) {
            ScenarioResult record = unjudged(m_suite[index]);
            record.verdict = Verdict::skip;
            record.message = m_suite[index].skip_reason;
            return keep(index, record);
        }
        m_pool.add([this, index] { return as_json(judge_scenario(m_suite[index], m_batch.source)); },
                   [this, index](const JobResult& result) {
                       const ScenarioResult record = scenario_record(m_suite[index], result);
                       const bool failed = record.failed();
                       if (failed) ++m_failures;
                       // What crashed or hung would only do so again.
                       failed&& result.end == JobResult::End::done ? record_waveform(index, record)
                                                                   : keep(index, record);
                   });
    }

    void record_waveform(std::size_t index, ScenarioResult record) {
        m_pool.add(
            [this, index] {
                RunOptions options;
                options.out = m_folders[index];
                play_scenario(m_suite[index], m_batch.source, options);
                return Json();
            },
            [this, index, record](const JobResult& result) mutable {
                if (result.end == JobResult::End::done) {
                    record.folder = m_folders[index].string();
                } else {
                    record.message += "; no waveform is kept: " + result.message;
                }
                keep(index, record);
            });
    }

    void keep(std::size_t index, const ScenarioResult& record) {
        m_records[index] = record;
        if (!m_journal) return;
        m_identity->require_unchanged_files();
        m_journal->append(std::to_string(index), {as_json(record)});
    }

    const Suite& m_suite;
    const RegressOptions& m_options;
    const BatchOptions& m_batch;
    std::vector<std::filesystem::path> m_folders;
    std::optional<Identity> m_identity;
    std::optional<Journal> m_journal;
    std::map<std::size_t, ScenarioResult> m_records;
    std::size_t m_failures = 0;
    ProcessPool m_pool;
};

}  // namespace

Identity suite_identity(const Suite& suite, const RegressOptions& options) {
    Identity identity;
    identity.add(options.require_coverage ? "regress with coverage" : name_of(options.kind));
    for (const SuiteEntry& entry : suite) {
        identity.add(entry.scenario.name());
        if (!entry.scenario.file.empty()) identity.add_file(entry.scenario.file);
        identity.add_request(entry.scenario.request);
        if (!entry.scenario.capture.empty()) identity.add_file(entry.scenario.capture);
    }
    return identity;
}

RegressReport run_regression(const Suite& suite, const RegressOptions& options, const BatchOptions& batch) {
    return Regression(suite, options, batch).run();
}

}  // namespace panelsim
