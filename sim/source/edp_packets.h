// The contents of the secondary-data packets that our source sends.
#pragma once

#include "sim/source/edp_transmitter.h"

namespace panelsim {

using SidePacket = EdpTransmitter::Packet;
/// Of red, green and blue.
using SentCrc = std::array<std::uint16_t, 3>;

/// What goes beside the video.
struct SidePackets {
    bool colour_by_packet = false;
    decltype(EdpTransmitter::Control::packets) slots{};

    /// The header and data, with zeros for the rest. No bytes empty the slot.
    void set(int slot, const std::vector<std::uint8_t>& bytes);
    /// Makes the VSC packet ask for self refresh of the frame with this CRC, or with none, end it. If no slot
    /// has such a packet, it takes the first free one, or else slot 0.
    void set_self_refresh(const std::optional<SentCrc>& crc);
};

SidePacket colour_packet(const EdpPacketConfig& config);
SidePacket adaptive_sync_packet(const EdpPacketConfig& config);

/// As DPCD 240 would have it for the picture that is sent, unless `edp.sdp.bad_crc` spoils it.
SentCrc crc_of_frame_sent(const RunConfig& config);

}  // namespace panelsim
