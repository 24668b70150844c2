#include "sim/source/edp_firmware.h"

#include <Vedp_link_control.h>
#include <edp_link_trainer_enums.h>

#include <cmath>
#include <utility>

namespace panelsim {
namespace {

const char* reason_for(edp_link_trainer::failure_e failure) {
    switch (failure) {
        case edp_link_trainer::NoFailure:
            break;
        case edp_link_trainer::FailTimeout:
            return "AUX requests got no reply in time";
        case edp_link_trainer::FailDefer:
            return "AUX requests were deferred too often";
        case edp_link_trainer::FailNack:
            return "an AUX request was refused";
        case edp_link_trainer::FailCr:
            return "clock recovery failed on every link that fits the mode";
        case edp_link_trainer::FailEq:
            return "equalisation failed on every link that fits the mode";
    }
    return "";
}

}  // namespace

EdpFirmware::EdpFirmware(Vedp_link_control& rtl, DriverHost host) : m_rtl(rtl), m_around(std::move(host)) {
    rtl.manual_i = 0;
    rtl.enable_i = 1;
    rtl.force_rate_i = std::lround(m_edp.rate_bps.value_or(0) / link_rate_unit_bps);
    rtl.force_lanes_i = m_edp.lanes.value_or(0);
    rtl.want_tps3_i = m_edp.tps3;
    rtl.want_tps4_i = m_edp.tps4;
    rtl.want_assr_i = m_edp.assr != Wish::off;
    rtl.assume_assr_i = m_edp.assr == Wish::forced;
    rtl.want_enhanced_framing_i = m_edp.enhanced_framing != Wish::off;
    rtl.assume_enhanced_framing_i = m_edp.enhanced_framing == Wish::forced;
    rtl.want_fast_training_i = m_edp.fast_training != Wish::off;
    rtl.assume_fast_training_i = m_edp.fast_training == Wish::forced;
    rtl.fast_training_us_i = std::chrono::ceil<std::chrono::microseconds>(m_edp.fast_training_time).count();
    rtl.want_downspread_i = m_edp.downspread || m_host.config.channel.spread != 0;
    rtl.want_ignore_msa_i = !m_edp.vrr_lines.empty();
    rtl.mode_valid_i = 0;
}

LinkPlayer::State EdpFirmware::play(const Inputs& inputs) {
    const bool link_up = m_rtl.link_up_o != 0;
    if (link_up || !m_deadline) m_deadline = inputs.time + longest_bring_up;
    follow_plug();
    follow_edid(inputs.time);
    if (link_up && m_packet_offers == Offers::unknown) choose_packets();
    if (link_up && !m_backlight && m_host.config.backlight_over_aux()) m_backlight.emplace(m_host, m_dpcd);
    if (m_backlight && inputs.hpd) m_backlight->play(inputs.backlight);
    m_self_refresh.play(inputs, link_up, m_around.ports.interrupt());
    m_dpcd.serve();

    m_rtl.enable_i = inputs.link_wanted;
    m_rtl.sleep_i = inputs.sleep_wanted && !inputs.video_active;
    m_rtl.park_i = m_self_refresh.stops_lanes() && !inputs.video_active;
    m_rtl.unpark_untrained_i = m_self_refresh.exits_untrained();

    State state;
    state.wants_video =
        link_up && m_packet_offers == Offers::known && !inputs.sleep_wanted && !m_self_refresh.stops_video();
    state.side = m_side;
    // An interrupt is seen only as it ends.
    state.holds_run = !m_dpcd.empty() || (m_self_refresh.enabled() && (!inputs.hpd || m_rtl.idle_o == 0));
    state.failure = failure(inputs);
    state.failed = *state.failure != '\0';
    state.paused =
        m_rtl.state_o == edp_link_trainer::Asleep || (m_self_refresh.stops_video() && !inputs.video_active);
    state.resumed = m_self_refresh.is_over();
    state.in_self_refresh = m_self_refresh.under_way();
    state.resume_time = *m_deadline;
    return state;
}

/// A panel that comes back has forgotten its DPCD.
void EdpFirmware::follow_plug() {
    const bool plugged = m_around.ports.plugged();
    if (!std::exchange(m_plugged, plugged) || plugged) return;
    m_dpcd.clear();
    m_self_refresh.abandon();
    m_backlight.reset();
    m_side = {};
    m_packet_offers = Offers::unknown;
}

void EdpFirmware::follow_edid(Time time) {
    if (m_rtl.state_o == edp_link_trainer::ReadCaps) m_edid.clear();
    if (m_rtl.edid_valid_o != 0) m_edid.push_back(m_rtl.edid_data_o);
    m_rtl.mode_valid_i = m_rtl.mode_request_o;
    if (m_rtl.mode_request_o == 0) return;
    const Mode mode = mode_to_send(time);
    m_around.set_mode(mode);
    m_rtl.payload_kbps_i =
        static_cast<std::uint32_t>(std::ceil(mode.pixel_clock.hz() * 3 * m_host.config.video.bpc / 1000));
}

Mode EdpFirmware::mode_to_send(Time time) {
    const RunConfig& config = m_host.config;
    if (!config.panel.edp.spoils_edid() || m_edid == config.panel.edid)
        return m_host.mode_from_edid(m_edid, time);
    m_host.note("The source got no sound EDID, and sends the mode that it was given");
    return config.video.mode;
}

void EdpFirmware::choose_packets() {
    const EdpPacketConfig& wishes = m_edp.packets;
    const auto choose = [this, &wishes](const DpcdQueue::Bytes& features) {
        const auto granted = [](Wish wish, bool offered) {
            return wish == Wish::forced || (wish == Wish::if_offered && offered);
        };
        m_side.colour_by_packet = granted(wishes.vsc, (features.front() & 0x08) != 0);
        if (m_side.colour_by_packet && !wishes.omit) m_side.slots[0] = colour_packet(wishes);
        if (wishes.vsc != Wish::off && !m_side.colour_by_packet)
            m_host.note("The panel offers no colour by VSC packet, so the MSA gives it");
        if (granted(wishes.adaptive_sync, (features.back() & 0x01) != 0))
            m_side.slots[1] = adaptive_sync_packet(wishes);
        m_packet_offers = Offers::known;
    };
    // Adaptive sync is wished for by default, so only a board that was made for such a panel asks.
    const bool asks_sync = wishes.adaptive_sync == Wish::if_offered && m_host.config.panel.edp.adaptive_sync;
    if (wishes.vsc != Wish::if_offered && !asks_sync) return choose({0});
    m_packet_offers = Offers::asked;
    m_dpcd.read(0x2210, 5, choose);
}

const char* EdpFirmware::failure(const Inputs& inputs) const {
    if (m_rtl.failed_o != 0) return reason_for(static_cast<edp_link_trainer::failure_e>(m_rtl.failure_o));
    if (inputs.time < m_deadline) return "";
    return inputs.hpd ? "the link did not come up" : "HPD stays low";
}

}  // namespace panelsim
