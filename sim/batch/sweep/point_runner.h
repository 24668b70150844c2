// Simulates the points of a sweep or a margin search, and saves each result as it comes.
#pragma once

#include "sim/batch/batch_options.h"
#include "sim/batch/identity.h"
#include "sim/batch/journal.h"
#include "sim/batch/sweep/tape.h"
#include "sim/report/outcome.h"

namespace panelsim {

/// Call before forking. Null if there is no memory for it.
std::shared_ptr<Tape> make_tape(LinkType link);

/// Whether requests that differ only in this setting share a tape. So do those that differ in the seed.
bool leaves_bits_alone(const std::string& key, LinkType link, const Source& source);

class PointRunner {
public:
    enum class Detail { verdict, report };

    PointRunner(const BatchOptions& batch, Identity identity, const JournalHeader& header);

    /// Whether the job needs no simulation, being saved from this process or an earlier one.
    bool is_done(const std::string& job) const;
    Outcome outcome(const std::string& job) const;
    /// Of a job with Detail::report that passed or failed.
    Report report(const std::string& job) const;
    const SavedResults& results() const { return m_results; }

    /// `done` is called from step(), once the result is saved.
    void add(const std::string& job, const RunRequest& request, const std::shared_ptr<Tape>& tape,
             const std::function<void()>& done, Detail detail = Detail::verdict);
    bool has_room() const { return m_pool.has_room(); }
    bool busy() const { return m_pool.busy(); }
    /// Throws Interrupted.
    void step();

private:
    const BatchOptions& m_batch;
    Identity m_identity;
    Journal m_journal;
    SavedResults m_results;
    ProcessPool m_pool;
};

}  // namespace panelsim
