#include "models/lvds/colour_map.h"

#include <fmt/core.h>

namespace panelsim {
namespace {

using SlotTable = std::array<std::array<std::string_view, 7>, 4>;

// Bits are numbered as in eight-bit colour. jeida-18 is jeida-24 without its last lane.
constexpr SlotTable jeida_slots{{
    {"G2", "R7", "R6", "R5", "R4", "R3", "R2"},
    {"B3", "B2", "G7", "G6", "G5", "G4", "G3"},
    {"DE", "VS", "HS", "B7", "B6", "B5", "B4"},
    {"--", "B1", "B0", "G1", "G0", "R1", "R0"},
}};

constexpr SlotTable vesa_slots{{
    {"G0", "R5", "R4", "R3", "R2", "R1", "R0"},
    {"B1", "B0", "G5", "G4", "G3", "G2", "G1"},
    {"DE", "VS", "HS", "B5", "B4", "B3", "B2"},
    {"--", "B7", "B6", "G7", "G6", "R7", "R6"},
}};

}  // namespace

Pixel slot_meaning(Mapping mapping, bool mirror, int lane, int slot) {
    if (mapping == Mapping::jeida18 && lane == 3) return 0;
    const std::string_view name =
        (mapping == Mapping::vesa24 ? vesa_slots : jeida_slots).at(lane).at(mirror ? 6 - slot : slot);
    if (name == "DE") return data_enable;
    const std::size_t colour = std::string_view("BGR").find(name[0]);
    return colour == std::string_view::npos ? 0 : 1U << (10 * colour + 2 + (name[1] - '0'));
}

std::string colour_bit_name(Pixel bit, int bpc) {
    const int index = __builtin_ctz(bit);
    return fmt::format("{}{}", "BGR"[index / 10], index % 10 - (10 - bpc));
}

WordDecoder::WordDecoder(const LvdsInput& input) {
    for (int lane = 0; lane < 4; ++lane) {
        for (int slot = 0; slot < 7; ++slot) {
            const Pixel meaning = slot_meaning(input.mapping, input.mirror, lane, slot);
            for (unsigned value = 0; value < 128; ++value)
                m_lanes[lane][value] |= (value >> slot & 1) * meaning;
        }
    }
}

}  // namespace panelsim
