// `edp.script`: a driver's steps, played through the source's manual mode.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

struct ScriptStep {
    enum class Kind { wait, wait_hpd, request, link, pattern, drive, assr, framing, video };

    Kind kind = Kind::wait;
    Time duration{};                    ///< wait
    std::vector<std::uint8_t> bytes{};  ///< request: all of it, as it goes on the wire
    double rate_bps = 0;                ///< link; 0 turns the lanes off
    int value = 0;                      ///< link: lanes. pattern: 0 to 3. drive: swing. Otherwise 0 or 1
    int pre_emphasis = 0;               ///< drive
};

/// One step to a line, or with `;` between. Throws InputError naming the line.
std::vector<ScriptStep> parse_edp_script(const std::string& text, const std::string& name);

}  // namespace panelsim
