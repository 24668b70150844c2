#include "sim/channel/lvds_channel.h"

namespace panelsim {
namespace {

/// Each wire of each burst takes its displacements from a random place in one pool, which costs nothing
/// for each bit.
constexpr std::size_t jitter_pool_size = 1 << 17;

}  // namespace

LvdsChannel::LvdsChannel(const ChannelConfig& config, std::uint64_t seed)
    : m_config(config), m_seed(random_at(seed, 1)), m_errors(config.bit_error_rate, random_at(seed, 2)) {
    if (config.jitter == Time{}) return;
    std::vector<std::int16_t> pool(jitter_pool_size + most_burst_words * LvdsBurst::group_bits);
    const double peak_to_peak_ps = to_seconds(config.jitter) * 1e12;
    for (std::int16_t& displacement : pool) {
        displacement = static_cast<std::int16_t>(
            std::lrint((random_fraction(m_seed, m_draws++) - 0.5) * peak_to_peak_ps));
    }
    m_jitter_pool = std::make_shared<const std::vector<std::int16_t>>(std::move(pool));
}

void LvdsChannel::pass(LvdsBurst& first, LvdsBurst* second) {
    if (m_config.order != ChannelConfig{}.order) reorder(first, second);
    impair(0, first);
    if (second != nullptr) impair(1, *second);
}

void LvdsChannel::reorder(LvdsBurst& first, LvdsBurst* second) const {
    std::array<std::uint8_t, 256> moved{};
    for (unsigned lanes = 0; lanes < moved.size(); ++lanes) {
        for (std::size_t input = 0; input < m_config.order.size(); ++input)
            moved[lanes] |= (lanes >> m_config.order[input] & 1) << input;
    }
    for (std::size_t i = 0; i < first.levels.size(); ++i) {
        const std::uint8_t lanes =
            moved[(first.levels[i] & 15) | (second == nullptr ? 0 : second->levels[i] & 15) << 4];
        first.levels[i] = (first.levels[i] & 0xf0) | (lanes & 15);
        if (second != nullptr) second->levels[i] = (second->levels[i] & 0xf0) | lanes >> 4;
    }
}

void LvdsChannel::impair(int link, LvdsBurst& burst) {
    std::uint8_t keep = 0xff;
    std::uint8_t flip = 0;
    for (int wire = 0; wire < lvds_wires; ++wire) {
        const PairConfig& pair =
            wire == lvds_clock_wire ? m_config.clocks[link] : m_config.lanes[link * lvds_data_lanes + wire];
        burst.delay[wire] = pair.skew;
        keep &= ~(unsigned{pair.stuck.has_value()} << wire);
        flip |= unsigned{pair.stuck.value_or(pair.inverted)} << wire;
        if (m_jitter_pool)
            burst.jitter_ps[wire] = m_jitter_pool->data() + random_at(m_seed, m_draws++) % jitter_pool_size;
    }
    burst.jitter_storage = m_jitter_pool;
    m_errors.apply(burst.levels.size() * lvds_data_lanes, [&](std::uint64_t bit) {
        burst.levels[bit / lvds_data_lanes] ^= 1U << bit % lvds_data_lanes;
    });
    if (keep == 0xff && flip == 0) return;
    for (std::uint8_t& levels : burst.levels) levels = (levels & keep) ^ flip;
}

}  // namespace panelsim
