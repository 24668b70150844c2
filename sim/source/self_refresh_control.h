// Firmware that takes the panel into self refresh, version 1, once, and out of it again.
#pragma once

#include "sim/source/dpcd_queue.h"
#include "sim/source/link_player.h"

namespace panelsim {

class SelfRefreshControl {
public:
    /// All three must outlive it.
    SelfRefreshControl(const SourceHost& host, DpcdQueue& dpcd, SidePackets& side)
        : m_host(host), m_dpcd(dpcd), m_side(side) {}

    /// `interrupt` is high for one call.
    void play(const LinkPlayer::Inputs& inputs, bool link_up, bool interrupt);
    /// The panel was unplugged, and has forgotten all.
    void abandon();

    bool under_way() const { return m_phase != Phase::waiting && m_phase != Phase::over; }
    bool stops_video() const { return m_phase == Phase::refreshing; }
    bool stops_lanes() const { return stops_video() && !m_host.config.edp.self_refresh_link_on; }
    bool exits_untrained() const { return m_exits_untrained; }
    bool is_over() const { return m_phase == Phase::over; }
    /// The panel may yet interrupt with an error.
    bool enabled() const { return m_enabled; }

private:
    enum class Phase { waiting, enabling, entering, refreshing, leaving, over };

    void enable(const DpcdQueue::Bytes& capabilities);
    void begin(Phase phase);
    void leave();
    void finish();
    void poll(const char* goal);
    void read_status();
    void take_status(const DpcdQueue::Bytes& status);

    const SourceHost& m_host;
    DpcdQueue& m_dpcd;
    SidePackets& m_side;
    Phase m_phase = Phase::waiting;
    bool m_exits_untrained = false;
    bool m_enabled = false;
    bool m_must_disable = false;
    bool m_has_video = false;
    Time m_time{};
    Time m_next_poll{};
    Time m_deadline{};  ///< for the entry or the exit
};

}  // namespace panelsim
