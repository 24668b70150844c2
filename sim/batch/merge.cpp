#include "sim/batch/merge.h"

#include <fmt/core.h>

#include <set>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

/// A batch's journals, and the folders that hold them.
struct FoundBatch {
    std::vector<JournalFile> journals;
    std::set<std::string> folders;
};

std::map<std::string, FoundBatch> find_batches(const std::set<std::string>& folders) {
    std::map<std::string, FoundBatch> batches;
    for (const std::string& folder : folders) {
        bool any = false;
        for (JournalFile& journal : find_journals(folder)) {
            if (journal.header.jobs == 0) continue;
            FoundBatch& batch = batches[journal.header.id];
            batch.journals.push_back(std::move(journal));
            batch.folders.insert(folder);
            any = true;
        }
        if (any) continue;
        std::error_code ignored;
        throw InputError(fmt::format(
            "{}: {}; give the --out folders of the shards", folder,
            std::filesystem::exists(folder, ignored) ? "it holds no saved shard" : "no such folder"));
    }
    return batches;
}

/// The only batch that is in all the folders. The newest is not taken in case of doubt: if today's shards
/// never started, that would be yesterday's pass.
FoundBatch choose_batch(const std::set<std::string>& folders, const std::string& id) {
    std::vector<FoundBatch> candidates;
    std::string listing;
    for (const auto& [found_id, batch] : find_batches(folders)) {
        if (batch.folders == folders && (id.empty() || id == found_id)) candidates.push_back(batch);
        listing += fmt::format("\n  {} in {}: {}", found_id,
                               join({batch.folders.begin(), batch.folders.end()}, ", "),
                               batch.journals.front().header.command);
    }
    if (candidates.size() == 1) return candidates.front();
    if (!candidates.empty())
        throw InputError("several batches are saved here; pick one with --id:" + listing);
    if (!id.empty())
        throw InputError(fmt::format("--id {}: not every folder has a shard of it:{}", id, listing));
    throw InputError(
        "these shards do not belong together; their settings, their input files or their builds of the "
        "program differ:" +
        listing);
}

void require_every_job(const std::vector<JournalFile>& journals, const SavedResults& results) {
    // The batch may have been started with several numbers of shards. Gaps are named by the largest.
    std::size_t count = 1;
    for (const JournalFile& journal : journals) count = std::max(count, journal.header.shard.count);
    const std::size_t jobs = journals.front().header.jobs;
    std::vector<std::string> gaps;
    for (Shard shard{1, count}; shard.number <= count; ++shard.number) {
        std::size_t saved = 0;
        for (std::size_t job = shard.number - 1; job < jobs; job += count)
            saved += results.count(std::to_string(job));
        if (saved == shard.share_of(jobs)) continue;
        gaps.push_back(saved == 0 ? fmt::format("shard {} is missing", shard.text())
                                  : fmt::format("shard {} is unfinished, with {} of {} results", shard.text(),
                                                saved, shard.share_of(jobs)));
    }
    if (gaps.empty()) return;
    throw InputError(fmt::format("{}; one of the shards was started as: {}", join(gaps, "; "),
                                 journals.front().header.command));
}

}  // namespace

MergedBatch merge_shards(const std::vector<std::string>& folders, const std::string& id) {
    const FoundBatch batch = choose_batch({folders.begin(), folders.end()}, id);
    MergedBatch merged{batch.journals.front().header, read_journals(batch.journals)};
    require_every_job(batch.journals, merged.results);
    return merged;
}

}  // namespace panelsim
