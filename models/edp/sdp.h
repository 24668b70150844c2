// Secondary-data packets as bytes: their interleave over the lanes, and their parity.
#pragma once

#include <cstdint>
#include <vector>

namespace panelsim {

struct Sdp {
    static constexpr std::uint8_t vsc = 0x07;
    static constexpr std::uint8_t adaptive_sync = 0x22;

    /// `lanes` holds each lane's bytes between SS and SE, descrambled.
    static Sdp from_lanes(const std::vector<std::vector<std::uint8_t>>& lanes);

    bool header_sound = false;  ///< it is whole, and its parity holds
    std::uint8_t type = 0;
    std::uint8_t revision = 0;
    std::uint8_t length = 0;
    bool data_sound = true;
    std::vector<std::uint8_t> data;  ///< from DB0, and no further than DB31

    int word(std::size_t low_byte) const { return data.at(low_byte) | data.at(low_byte + 1) << 8; }
};

/// Of a header byte, or of four data bytes.
std::uint8_t sdp_parity(const std::vector<std::uint8_t>& bytes);

}  // namespace panelsim
