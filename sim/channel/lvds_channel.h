// The board traces and cable of an LVDS link.
#pragma once

#include "models/lvds/wires.h"
#include "sim/channel/bit_errors.h"
#include "sim/config/channel_config.h"

namespace panelsim {

/// The longest burst that the channel takes.
constexpr std::size_t most_burst_words = 2048;

class LvdsChannel {
public:
    LvdsChannel(const ChannelConfig& config, std::uint64_t seed);

    /// Turns what the source's pins send into what the connector gets. `second` is null for a single link.
    void pass(LvdsBurst& first, LvdsBurst* second);

private:
    void reorder(LvdsBurst& first, LvdsBurst* second) const;
    void impair(int link, LvdsBurst& burst);

    const ChannelConfig& m_config;
    std::uint64_t m_seed;
    std::uint64_t m_draws = 0;
    std::shared_ptr<const std::vector<std::int16_t>> m_jitter_pool;
    BitErrors m_errors;
};

}  // namespace panelsim
