// The host of our link controller while that trains by itself. It programs the controller's policy, takes the
// mode from the EDID, and borrows the AUX master for packets, the backlight and self refresh.
#pragma once

#include "sim/source/backlight_writer.h"
#include "sim/source/self_refresh_control.h"

namespace panelsim {

class EdpFirmware : public LinkPlayer {
public:
    EdpFirmware(Vedp_link_control& rtl, DriverHost host);

    State play(const Inputs& inputs) override;

private:
    enum class Offers { unknown, asked, known };

    void follow_plug();
    void follow_edid(Time time);
    Mode mode_to_send(Time time);
    void choose_packets();
    const char* failure(const Inputs& inputs) const;

    Vedp_link_control& m_rtl;
    DriverHost m_around;
    const SourceHost& m_host = m_around.host;
    const EdpConfig& m_edp = m_host.config.edp;
    DpcdQueue m_dpcd{m_around.ports, m_host};
    SidePackets m_side;
    SelfRefreshControl m_self_refresh{m_host, m_dpcd, m_side};
    std::optional<BacklightWriter> m_backlight;  ///< from when the link is first up
    Offers m_packet_offers = Offers::unknown;
    std::vector<std::uint8_t> m_edid;
    bool m_plugged = false;
    std::optional<Time> m_deadline;  ///< for a link that is not coming up
};

}  // namespace panelsim
