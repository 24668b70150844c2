// What an eDP panel offers. A log or a dump shows only some of it, so each part may be unknown.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "models/panel/panel.h"

namespace panelsim {

struct DpcdCapabilities {
    std::optional<int> revision;  ///< 0x14 is 1.4
    std::optional<double> max_rate_bps;
    std::optional<std::vector<double>> rate_table_bps;
    std::optional<int> lanes;
    std::optional<int> training_wait;
    std::optional<bool> tps3;
    std::optional<bool> tps4;
    std::optional<bool> enhanced_framing;
    std::optional<bool> assr;
    std::optional<bool> ignore_msa;
    std::optional<bool> training_without_aux;
    std::optional<bool> coding_128b_132b;
    std::optional<bool> multi_stream;
    std::optional<bool> compression;
    std::optional<bool> self_refresh;
    std::optional<bool> self_refresh_2;
    std::optional<bool> self_refresh_training;  ///< is needed on exit
    std::optional<Time> self_refresh_setup;
    std::optional<bool> colour_by_packet;
    std::optional<bool> adaptive_sync;
};

/// A capability that is one flag, both in the DPCD and under `edp.` in a panel file.
struct CapabilityFlag {
    const char* field;  ///< null, like `modelled`, for one that no modelled panel has
    bool EdpInput::* modelled;
    std::optional<bool> DpcdCapabilities::* offered;
    std::uint32_t address;
    std::uint8_t mask;
};

const std::vector<CapabilityFlag>& capability_flags();

using DpcdBytes = std::map<std::uint32_t, std::uint8_t>;

std::optional<int> byte_at(const DpcdBytes& bytes, std::uint32_t address);

/// As in Linux, 2200 replaces 000 if 00E says that it exists, unless its revision is lower.
DpcdCapabilities read_dpcd_capabilities(const DpcdBytes& bytes);

/// Empty unless 701 and 702 are there.
std::optional<AuxBacklight> aux_backlight_in(const DpcdBytes& bytes);

/// The read-only registers that say what this panel offers.
DpcdBytes capability_bytes(const EdpInput& input);

/// The parts that a panel file speaks of.
DpcdCapabilities stated_capabilities(const EdpInput& input);

/// `first`, with what it leaves unknown taken from `second`.
DpcdCapabilities completed(DpcdCapabilities first, const DpcdCapabilities& second);

}  // namespace panelsim
