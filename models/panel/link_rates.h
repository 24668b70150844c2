#pragma once

#include <algorithm>
#include <array>

namespace panelsim {

/// The eDP rates that have a code in DPCD 100. Others exist only through a panel's rate table.
constexpr std::array standard_link_rates_bps{1.62e9, 2.7e9, 5.4e9, 8.1e9};

/// How far a link may run from its nominal rate, with room below for spreading downwards.
constexpr double least_link_rate_ppm = -5300;
constexpr double most_link_rate_ppm = 300;

inline bool is_standard_link_rate(double bps) {
    return std::count(standard_link_rates_bps.begin(), standard_link_rates_bps.end(), bps) != 0;
}

}  // namespace panelsim
