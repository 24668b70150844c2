#include "models/edp/packet_checker.h"

#include <fmt/core.h>

#include <utility>

#include "models/core/text.h"

namespace panelsim {
namespace {

constexpr const char* layout_origin = "unconfirmed: one public core gives the layout";
constexpr const char* placement_origin = "unconfirmed: no public source says when a packet is due";
constexpr int first_revision_with_colour = 5;
constexpr std::size_t vsc_bytes_with_colour = 0x13;
constexpr std::size_t adaptive_sync_bytes = 5;

std::string packet_name(std::uint8_t type) {
    return type == Sdp::vsc             ? "VSC"
           : type == Sdp::adaptive_sync ? "adaptive-sync"
                                        : fmt::format("type {:02X}", type);
}

bool holds(const Sdp& packet, std::size_t bytes) {
    return packet.length >= bytes && packet.data.size() >= bytes;
}

}  // namespace

void PacketChecker::take(const Sdp& packet, Time time) {
    const Place place = m_checker.place(time);
    const bool is_read = packet.type == Sdp::vsc || packet.type == Sdp::adaptive_sync;
    const bool whole = packet.data.size() >= std::min<std::size_t>(packet.length, 32);
    const bool sound = packet.header_sound && (!is_read || (packet.data_sound && whole));
    m_checker.findings().require(
        Rule::edp_sdp, sound, place,
        [&] {
            if (!packet.header_sound)
                return std::string("a packet's header is cut short or fails its parity");
            return fmt::format("the {} packet's data {}", packet_name(packet.type),
                               whole ? "fails its parity" : "is cut short");
        },
        layout_origin);
    ++(sound ? m_counts[packet.type] : m_unread);
    if (packet.header_sound && on_packet) on_packet(time, packet);
    if (!sound) return;
    if (packet.type == Sdp::vsc && packet.revision >= first_revision_with_colour &&
        holds(packet, vsc_bytes_with_colour))
        take_colour(packet, place);
    if (packet.type != Sdp::adaptive_sync || !holds(packet, adaptive_sync_bytes)) return;
    const double divider = (packet.data[4] & 1 << 5) != 0 ? 1.001 : 1;
    m_sync = {static_cast<AdaptiveSync::Mode>(packet.data[0] & 3), packet.word(1),
              (packet.word(3) & 0x3ff) / divider};
}

void PacketChecker::take_split_packet() { ++m_unread; }

void PacketChecker::take_colour(const Sdp& packet, const Place& place) {
    m_ever_colour = true;
    if (std::exchange(m_colour_missed, std::nullopt)) {
        m_checker.findings().breach(
            Rule::edp_sdp, place,
            [] { return "the first VSC packet with the colour format comes after pixels that need it"; },
            placement_origin);
    }
    m_colour = {packet.data[16] >> 4 == 0, Msa::depth_of(packet.data[17] & 7)};
}

bool PacketChecker::give_colour(Msa& msa, Time time) {
    Findings& findings = m_checker.findings();
    const Place place = m_checker.place(time);
    // Such a panel can only go by MISC0.
    const bool misc0_serves = !m_colour || (m_colour->rgb == msa.rgb && m_colour->bpc == msa.bpc);
    const bool surely_lacks_it = m_panel.edp.unstated.count("vsc") == 0;
    findings.require(
        Rule::edp_sdp, m_panel.edp.vsc, place,
        [] {
            return "the MSA leaves the colour format to the VSC packet, which the panel does not offer in "
                   "DPCD 2210";
        },
        surely_lacks_it && !misc0_serves ? "protocol" : "advised: a panel may go by MISC0");
    if (!m_colour) {
        if (!m_colour_missed) m_colour_missed = time;
        return false;
    }
    msa.rgb = m_colour->rgb;
    msa.bpc = m_colour->bpc;
    return true;
}

std::string PacketChecker::AdaptiveSync::fault(const FramePeriod& period) const {
    if (mode == Mode::fixed && period.v_total != v_total)
        return fmt::format("a fixed total of {} lines, but the frame has {}", v_total, period.v_total);
    if (mode == Mode::varying && period.v_total < v_total)
        return fmt::format("a total that varies from {} lines up, but the frame has {}", v_total,
                           period.v_total);
    // The rate is whole hertz, and a source that aims between two totals takes them in turn.
    const double hz = 1 / to_seconds(period.duration);
    if (mode == Mode::target_reached && std::abs(hz - target_hz) > 0.5 + hz / period.v_total) {
        return fmt::format("that its target of {} is reached, but the frame comes at {}",
                           format_quantity(target_hz, Unit::hertz, 5), format_quantity(hz, Unit::hertz, 5));
    }
    return "";
}

/// It is not known whether a packet speaks of the blanking that it is in or of the next, so either will do.
void PacketChecker::frame_ended(const FramePeriod& period) {
    const std::optional<AdaptiveSync> before =
        std::exchange(m_sync_before, std::exchange(m_sync, std::nullopt));
    if (!before) return;
    const std::string fault = before->fault(period);
    m_checker.findings().require(
        Rule::edp_sdp, fault.empty() || (m_sync_before && m_sync_before->fault(period).empty()),
        m_checker.place(period.end), [&] { return "the adaptive-sync packet announces " + fault; },
        placement_origin);
}

void PacketChecker::finish() {
    if (m_colour_missed) {
        m_observations.findings.breach(
            Rule::edp_sdp, {*m_colour_missed},
            [&] {
                return fmt::format(
                    "the MSA leaves the colour format to the VSC packet, but none {}; MISC0 stands in",
                    m_unread != 0   ? "that gives it could be read"
                    : m_ever_colour ? "gives it once the video has started again"
                                    : "gives it");
            },
            m_unread != 0   ? layout_origin
            : m_ever_colour ? placement_origin
                            : "protocol");
    }
    std::vector<std::string> counts;
    for (const auto& [type, count] : m_counts) {
        const bool is_read = type == Sdp::vsc || type == Sdp::adaptive_sync;
        counts.push_back(fmt::format("{} {}{}", count, packet_name(type), is_read ? "" : ", passed over"));
    }
    if (m_unread != 0) counts.push_back(fmt::format("{} damaged or split by a BS, and not read", m_unread));
    if (!counts.empty()) m_observations.notes.push_back("Secondary-data packets: " + join(counts, "; "));
}

}  // namespace panelsim
