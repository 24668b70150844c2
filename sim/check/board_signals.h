// The optional supply and backlight signals of a waveform.
#pragma once

#include "sim/check/capture/signal_lookup.h"
#include "sim/check/judging.h"

namespace panelsim {

class BoardSignals {
public:
    /// Finds the signals, and adds them to `watches`.
    BoardSignals(Judging& judging, const WaveHeader& header, std::vector<WaveWatch>& watches);

    bool has_supply() const { return m_has_supply; }
    bool watches(std::uint32_t watch) const { return watch < m_watched.size() && m_watched[watch]; }
    /// Returns whether the panel has power after this change.
    bool take(const WaveChange& change);
    DpcdBacklight& dpcd_backlight() { return m_monitor.dpcd_backlight(); }
    void finish(const LinkActivity& link, Time end) { m_monitor.finish(link, end); }

private:
    struct Signal {
        BoardPin pin;
        WatchedBit bit;
        bool real;
    };

    BoardMonitor m_monitor;
    std::vector<Signal> m_signals;
    std::vector<bool> m_watched;
    bool m_has_supply = false;
    bool m_powered = true;
};

}  // namespace panelsim
