// The settings of an eDP link on a user's ports: its rate in Mbit/s, lane count, levels and training pattern.
#pragma once

#include <optional>

#include "sim/api/user/user_design.h"

namespace panelsim {

/// What `value` on the ports of `signal` stands for, or what it is fixed at. Empty if it means nothing.
std::optional<int> meaning_of(const MappedSignal& signal, std::uint64_t value);
/// The other way round. Empty if the design cannot be set so.
std::optional<std::uint64_t> value_for(const MappedSignal& signal, int meaning);
/// One lane's part of the value of `swing` or `pre_emphasis`, which may also be one for all.
std::uint64_t level_of_lane(const MappedSignal& signal, std::uint64_t value, int lane, int lanes);

/// Whether the port map lets our link controller ask for TPS3, or for TPS4.
bool takes_pattern(const UserDesign& design, int tps);

}  // namespace panelsim
