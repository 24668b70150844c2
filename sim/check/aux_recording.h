// AUX and HPD in a waveform, and their order in time against the lanes and the supply.
//
// An exchange is known only once its reply is over, but takes effect as its request ends. So all else that
// happens is held back until AUX is known up to its time.
#pragma once

#include <map>

#include "sim/check/aux_exchanges.h"
#include "sim/check/capture/aux_wires.h"
#include "sim/check/hpd_watch.h"

namespace panelsim {

class AuxRecording {
public:
    /// Adds the signals to `watches`.
    AuxRecording(Judging& judging, const WaveHeader& header, const AuxSignals& signals,
                 DpcdBacklight& backlight, std::vector<WaveWatch>& watches);
    AuxRecording(const AuxRecording&) = delete;
    AuxRecording& operator=(const AuxRecording&) = delete;

    /// The waveform has lanes too. They are joined to AUX if it shows the link being set up before their
    /// video.
    void offer_lanes(RecordedLanes& lanes);
    void take(const WaveChange& change);
    void supply(bool on, Time time);
    /// Holds `event` back until its turn.
    void at(Time time, std::function<void()> event) { m_held.emplace(time, std::move(event)); }
    /// Every change before `now` has been given. Returns the time up to which all has been judged.
    Time advance(Time now);
    void finish(Time end);

private:
    void release(Time until);
    void take_exchange(const SeenAux& seen);
    void when_judging(std::function<void()> event);
    void begin_judging(bool with_lanes);

    Judging& m_judging;
    DpcdBacklight& m_backlight;
    AuxWires m_wires;
    std::string m_wire_names;
    AuxExchanges m_exchanges;
    std::optional<WatchedBit> m_hpd;
    bool m_hpd_is_real = false;
    std::optional<bool> m_hpd_high;
    bool m_powered = true;
    std::multimap<Time, std::function<void()>> m_held;

    RecordedLanes* m_lanes = nullptr;
    bool m_saw_panel_absent = false;
    std::vector<std::function<void()>> m_before_judging;  ///< while it is open whether the lanes are joined
    std::optional<AuxJudge> m_judge;
    std::optional<HpdWatch> m_watch;
};

}  // namespace panelsim
