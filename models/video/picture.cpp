#include "models/video/picture.h"

#include <zlib.h>

#include <cstring>

#include "models/core/large_buffer.h"

namespace panelsim {

Picture Picture::black(int width, int height, int bpc) {
    Picture picture{width, height, bpc, {}};
    const std::size_t count = static_cast<std::size_t>(width) * height;
    reserve_large(picture.pixels, count);
    picture.pixels.resize(count);
    return picture;
}

std::uint32_t picture_crc32(const Picture& picture) {
    const int shift = 10 - picture.bpc;
    const std::size_t pixel_bytes = picture.bpc > 8 ? 6 : 3;
    const int colour_bits = picture.bpc > 8 ? 16 : 8;
    const auto width = static_cast<std::size_t>(picture.width);
    std::vector<unsigned char> bytes(width * pixel_bytes + sizeof(std::uint64_t));
    uLong crc = 0;
    for (int y = 0; y < picture.height; ++y) {
        const Pixel* row = picture.row(y);
        unsigned char* out = bytes.data();
        for (std::size_t x = 0; x < width; ++x, out += pixel_bytes) {
            const auto colour = [&](int index) { return std::uint64_t{colour_of(row[x], index) >> shift}; };
            const std::uint64_t packed = colour(0) | colour(1) << colour_bits | colour(2) << 2 * colour_bits;
            std::memcpy(out, &packed, sizeof packed);
        }
        crc = crc32_z(crc, bytes.data(), width * pixel_bytes);
    }
    return static_cast<std::uint32_t>(crc);
}

}  // namespace panelsim
