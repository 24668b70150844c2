// Which bit travels in which slot of which lane.
#pragma once

#include <array>
#include <string>

#include "models/panel/panel.h"
#include "models/video/picture.h"

namespace panelsim {

/// A decoded word is a Pixel with this bit added for DE.
constexpr Pixel data_enable = 1U << 31;

/// The Pixel bit or `data_enable` that a slot carries; 0 for HS, VS and spare slots, which a DE-only
/// panel ignores. Slot 0 arrives first.
Pixel slot_meaning(Mapping mapping, bool mirror, int lane, int slot);

/// `R5`, for one bit of a Pixel at a depth.
std::string colour_bit_name(Pixel bit, int bpc);

class WordDecoder {
public:
    explicit WordDecoder(const LvdsInput& input);

    /// `word` has a byte for each lane, with slot n in bit n.
    Pixel decode(std::uint32_t word) const {
        return m_lanes[0][word & 0x7f] | m_lanes[1][word >> 8 & 0x7f] | m_lanes[2][word >> 16 & 0x7f] |
               m_lanes[3][word >> 24 & 0x7f];
    }

private:
    std::array<std::array<Pixel, 128>, 4> m_lanes{};
};

}  // namespace panelsim
