// `edp.script`: a driver's steps, played through the source's manual mode.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

struct ScriptStep {
    enum class Kind {
        wait,
        wait_hpd,
        request,
        link,
        pattern,
        drive,
        assr,
        framing,
        video,
        packet,
        colour,
        self_refresh
    };

    Kind kind = Kind::wait;
    Time duration{};  ///< wait
    /// request: all of it, as it goes on the wire. packet: header and data; none for off
    std::vector<std::uint8_t> bytes{};
    double rate_bps = 0;   ///< link; 0 turns the lanes off
    int value = 0;         ///< link: lanes. pattern: 0 to 4. drive: swing. packet: slot. Otherwise 0 or 1
    int pre_emphasis = 0;  ///< drive

    bool is_about_packets() const {
        return kind == Kind::packet || kind == Kind::colour || kind == Kind::self_refresh;
    }
};

/// One step to a line, or with `;` between. Throws InputError naming the line.
std::vector<ScriptStep> parse_edp_script(const std::string& text, const std::string& name);

}  // namespace panelsim
