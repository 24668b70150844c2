// Joining the saved results of a batch's shards.
#pragma once

#include "sim/batch/journal.h"

namespace panelsim {

struct MergedBatch {
    JournalHeader header;  ///< of one of the shards
    SavedResults results;  ///< of every job
};

/// `id` picks one of several batches, and may be empty. Throws InputError for a folder that holds another
/// batch, and for shards that are missing or unfinished.
MergedBatch merge_shards(const std::vector<std::string>& folders, const std::string& id);

}  // namespace panelsim
