// One machine's part of a batch.
#pragma once

#include <string>

namespace panelsim {

/// Jobs are dealt round like cards, so that slow neighbours spread over the shards.
struct Shard {
    std::size_t number = 1;  ///< counted from 1
    std::size_t count = 1;

    bool whole() const { return count == 1; }
    bool has(std::size_t job) const { return job % count == number - 1; }
    /// How many of `jobs` it has.
    std::size_t share_of(std::size_t jobs) const { return (jobs + count - number) / count; }
    /// `2/3`
    std::string text() const { return std::to_string(number) + "/" + std::to_string(count); }
    /// `2-of-3`
    std::string file_name() const { return std::to_string(number) + "-of-" + std::to_string(count); }
};

constexpr std::size_t most_shards = 100000;

/// Reads `K/N`. Throws InputError.
Shard parse_shard(const std::string& text);

}  // namespace panelsim
