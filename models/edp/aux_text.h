// AUX transactions in words.
#pragma once

#include <string>
#include <string_view>

#include "models/edp/burst.h"
#include "models/monitor/aux_transaction.h"

namespace panelsim {

/// `write 00102: 21 00`
std::string describe_request(const AuxTransaction& transaction);
/// What the bytes mean: `TPS1, scrambler off; lane 0 swing 0, pre-emphasis 0`
std::string describe_meaning(const AuxTransaction& transaction);
std::string pattern_text(LanePattern pattern);
std::string_view reply_name(AuxReply reply);

}  // namespace panelsim
