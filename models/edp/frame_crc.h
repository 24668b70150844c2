#pragma once

#include <array>
#include <cstdint>

#include "models/video/picture.h"

namespace panelsim {

/// The R, G and B CRCs of DPCD 240 to 245: polynomial 8005 over samples left-aligned in 16 bits.
std::array<std::uint16_t, 3> dpcd_frame_crc(const Picture& picture);

}  // namespace panelsim
