#include "sim/batch/shard.h"

#include <fmt/core.h>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {

Shard parse_shard(const std::string& text) {
    const auto number = [](const std::string& digits) -> std::size_t {
        const bool plain = !digits.empty() && digits.size() < 9 &&
                           digits.find_first_not_of("0123456789") == std::string::npos;
        return plain ? std::stoul(digits) : 0;
    };
    if (const std::vector<std::string> parts = split(text, '/'); parts.size() == 2) {
        const Shard shard{number(parts[0]), number(parts[1])};
        if (shard.number >= 1 && shard.number <= shard.count && shard.count <= most_shards) return shard;
    }
    throw InputError(fmt::format("--shard {}: write K/N, such as 2/8, with K from 1 to N and N up to {}",
                                 text, most_shards));
}

}  // namespace panelsim
