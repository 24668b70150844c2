#pragma once

#include <cmath>

#include "sim/config/channel_config.h"

namespace panelsim {

inline double amplitude_ratio(double decibels) { return std::pow(10, decibels / 20); }

/// The share of a lone bit's amplitude that reaches the connector. Loss in dB grows with the rate, as a
/// dielectric's does, and `channel.loss` gives it at 5.4 Gbit/s.
inline double share_after_loss(const ChannelConfig& channel, double bit_rate) {
    return amplitude_ratio(-channel.loss_db * bit_rate / 5.4e9);
}

}  // namespace panelsim
