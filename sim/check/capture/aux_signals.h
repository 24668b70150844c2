// Finding AUX and HPD in a waveform, from --aux, --aux-enable and --hpd or from obvious names.
#pragma once

#include <optional>

#include "sim/check/capture/signal_lookup.h"

namespace panelsim {

/// The options' text. An empty one is looked for, and `none` leaves it out.
struct AuxNames {
    std::string wires;
    std::string enable;  ///< `~` before it means active low
    std::string hpd;
};

struct AuxSignals {
    struct Wire {
        SignalBit bit;
        bool gated = false;  ///< it reaches the pair only while `enable` is on
    };

    std::vector<Wire> wires;  ///< none if the waveform has no AUX
    std::optional<SignalBit> enable;
    bool enable_active_low = false;
    std::optional<SignalBit> hpd;
};

/// Where several signals fit and none is named, it takes none, and lists them in `notes`. Throws InputError.
AuxSignals find_aux_signals(const WaveHeader& header, const AuxNames& names, std::vector<std::string>& notes);
/// For a waveform in which nothing could be judged: throws InputError, with the wires that could be AUX.
[[noreturn]] void fail_no_aux(const WaveHeader& header);

}  // namespace panelsim
