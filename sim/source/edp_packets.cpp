#include "sim/source/edp_packets.h"

#include <algorithm>

#include "sim/source/video_ports.h"

namespace panelsim {
namespace {

constexpr std::uint8_t vsc_type = 0x07;

/// The place of DBn.
constexpr std::size_t data_byte(std::size_t n) { return 4 + n; }

void put_word(SidePacket& packet, std::size_t at, unsigned word) {
    packet[at] = static_cast<std::uint8_t>(word);
    packet[at + 1] = static_cast<std::uint8_t>(word >> 8);
}

/// x^16 + x^15 + x^2 + 1, high bit first: what each byte leaves as it is shifted out.
constexpr std::array<std::uint16_t, 256> crc_remainders = [] {
    std::array<std::uint16_t, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
        unsigned rest = byte << 8;
        for (int bit = 0; bit < 8; ++bit) rest = rest << 1 ^ ((rest & 0x8000) != 0 ? 0x8005 : 0);
        table[byte] = static_cast<std::uint16_t>(rest);
    }
    return table;
}();

}  // namespace

void SidePackets::set(int slot, const std::vector<std::uint8_t>& bytes) {
    slots.at(slot).reset();
    if (!bytes.empty()) std::copy(bytes.begin(), bytes.end(), slots.at(slot).emplace().begin());
}

void SidePackets::set_self_refresh(const std::optional<SentCrc>& crc) {
    constexpr std::uint8_t active_with_crc = 0x05;
    auto* slot = std::find_if(slots.begin(), slots.end(),
                              [](const auto& held) { return held && (*held)[1] == vsc_type; });
    if (slot == slots.end()) {
        slot = &slots[slots[0] && !slots[1] ? 1 : 0];
        *slot = SidePacket{0x00, vsc_type, 0x02, 0x08};
    }
    SidePacket& packet = slot->value();
    packet[data_byte(1)] = crc ? active_with_crc : 0;
    for (std::size_t colour = 0; colour < 3; ++colour)
        put_word(packet, data_byte(2 + 2 * colour), crc.value_or(SentCrc{})[colour]);
}

SidePacket colour_packet(const EdpPacketConfig& config) {
    SidePacket packet{0x00, vsc_type, 0x05, 0x13};
    packet[data_byte(16)] = config.encoding << 4;
    packet[data_byte(17)] = std::min((config.bpc - 6) / 2, 4);
    return packet;
}

SidePacket adaptive_sync_packet(const EdpPacketConfig& config) {
    SidePacket packet{0x00, 0x22, 0x02, 0x09};
    packet[data_byte(0)] = config.fixed_total ? 1 : 0;
    put_word(packet, data_byte(1), config.v_total);
    return packet;
}

SentCrc crc_of_frame_sent(const RunConfig& config) {
    const std::unique_ptr<const Picture> buffer = frame_buffer(config.video);
    const Picture picture = buffer ? *buffer : picture_sent(config.video);
    SentCrc crc{};
    for (const Pixel pixel : picture.pixels) {
        for (int colour = 0; colour < 3; ++colour) {
            std::uint16_t& rest = crc[colour];
            rest ^= colour_of(pixel, colour) << 6;
            for (int byte = 0; byte < 2; ++byte) rest = rest << 8 ^ crc_remainders[rest >> 8];
        }
    }
    if (config.edp.packets.bad_crc) crc[0] ^= 1;
    return crc;
}

}  // namespace panelsim
