// From the changes of a waveform's AUX wires to the frames on the channel.
//
// Each wire is decoded by itself, and a frame that several show counts once. So two wires may be the legs of
// a pair, a request's and a reply's, or a driver's and its receiver's, with no need to say which.
#pragma once

#include "models/edp/manchester.h"
#include "sim/check/capture/aux_signals.h"

namespace panelsim {

class AuxWires {
public:
    /// Adds the signals to `watches`.
    AuxWires(const WaveHeader& header, const AuxSignals& signals, std::vector<WaveWatch>& watches);

    bool watches(std::uint32_t watch) const { return watch < m_watched.size() && m_watched[watch]; }
    void take(const WaveChange& change);
    /// The frames that are complete, in order, given every change before `now`.
    std::vector<AuxFrame> take_frames(Time now);
    /// No frame that is still to come starts before this.
    Time settled() const { return m_settled; }

private:
    struct Wire {
        WatchedBit bit;
        bool gated = false;
        std::optional<bool> value = {};  ///< empty for X and Z
        /// What the pair was last driven to. Undriven it has no level, and so no edge.
        std::optional<bool> level = {};
        std::optional<Time> held_edge = {};  ///< until it is known to be no glitch
        ManchesterDecoder decoder = {};
    };

    std::vector<Wire> m_wires;
    std::optional<WatchedBit> m_enable;
    bool m_enable_active_low;
    bool m_enabled;
    std::vector<bool> m_watched;
    std::vector<AuxFrame> m_frames;
    Time m_settled{};
};

}  // namespace panelsim
