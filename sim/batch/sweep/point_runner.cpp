#include "sim/batch/sweep/point_runner.h"

#include "models/core/text.h"
#include "sim/batch/sweep/edp_tape.h"
#include "sim/batch/sweep/lvds_tape.h"
#include "sim/report/report_json.h"

namespace panelsim {
namespace {

Outcome outcome_of_job(const JobResult& result) {
    if (result.end == JobResult::End::done) return outcome_from(result.value);
    return {
        result.end == JobResult::End::bad_input ? Verdict::invalid : Verdict::crash, {}, {}, result.message};
}

}  // namespace

std::shared_ptr<Tape> make_tape(LinkType link) {
    try {
        return link == LinkType::lvds ? make_lvds_tape() : make_edp_tape();
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

bool leaves_bits_alone(const std::string& key, LinkType link, const Source& source) {
    // An eDP stream is made of the ratio of two clocks.
    if (link == LinkType::edp)
        return starts_with(key, "channel.") && key != "channel.ppm" && !starts_with(key, "channel.spread");
    return starts_with(key, "channel.") || (key == "video.pixel_clock" && source.ignores_time);
}

PointRunner::PointRunner(const BatchOptions& batch, Identity identity, const JournalHeader& header)
    : m_batch(batch),
      m_identity(std::move(identity)),
      m_journal(batch.out, header),
      m_pool(batch.processes, batch.timeout) {
    if (batch.resume) m_results = read_journals(find_journals(batch.out, header.id));
}

bool PointRunner::is_done(const std::string& job) const {
    const auto saved = m_results.find(job);
    return saved != m_results.end() && saved->second.final &&
           outcome_from(saved->second.result).verdict != Verdict::crash;
}

Outcome PointRunner::outcome(const std::string& job) const { return outcome_from(m_results.at(job).result); }

Report PointRunner::report(const std::string& job) const {
    return report_from(m_results.at(job).result.at("report"));
}

void PointRunner::add(const std::string& job, const RunRequest& request, const std::shared_ptr<Tape>& tape,
                      const std::function<void()>& done, Detail detail) {
    const auto simulate = [this, request, tape, detail] {
        RunOptions options;
        options.command = repeat_command(request);
        options.stop_at_first_error = m_batch.shortcuts && detail == Detail::verdict;
        options.source = m_batch.source;
        if (tape && m_batch.shortcuts) tape->attach(options.source);
        const Report report = run_simulation(m_batch.source.configure(request), options);
        if (tape && report.verdict != Verdict::interrupted) tape->publish();
        Json result = as_json(outcome_of(report, request.strict));
        if (detail == Detail::report) result["report"] = as_json(report);
        return result;
    };
    m_pool.add(simulate, [this, job, done](const JobResult& ended) {
        m_identity.require_unchanged_files();
        const Outcome outcome = outcome_of_job(ended);
        // An invalid point costs nothing to try again, and may be due to a file that was out of reach.
        const bool judged = outcome.verdict == Verdict::pass || outcome.verdict == Verdict::fail;
        m_results[job] = {judged ? ended.value : as_json(outcome), judged};
        m_journal.append(job, m_results[job]);
        done();
    });
}

void PointRunner::step() {
    try {
        m_pool.step();
    } catch (const Interrupted&) {
        throw Interrupted(
            "interrupted; the finished points are saved, and the same command goes on from them");
    }
}

}  // namespace panelsim
