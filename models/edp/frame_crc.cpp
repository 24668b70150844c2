#include "models/edp/frame_crc.h"

#include <boost/crc.hpp>

namespace panelsim {

std::array<std::uint16_t, 3> dpcd_frame_crc(const Picture& picture) {
    std::array<boost::crc_optimal<16, 0x8005>, 3> crcs;
    for (const Pixel pixel : picture.pixels) {
        for (int colour = 0; colour < 3; ++colour) {
            const unsigned sample = colour_of(pixel, colour) << 6;
            crcs[colour].process_byte(static_cast<unsigned char>(sample >> 8));
            crcs[colour].process_byte(static_cast<unsigned char>(sample));
        }
    }
    return {crcs[0].checksum(), crcs[1].checksum(), crcs[2].checksum()};
}

}  // namespace panelsim
