#include "sim/source/video_ports.h"

#include <array>

namespace panelsim {
namespace {

constexpr unsigned full_scale = 0x3ff;

void draw_noise(Picture& picture) {
    // Lines are independent, so eight at a time hide the latency of the generator.
    constexpr int together = 8;
    for (int top = 0; top < picture.height; top += together) {
        std::array<std::uint32_t, together> states{};
        states.fill(0x92d68ca2);
        const int lines = std::min(together, picture.height - top);
        for (int x = 0; x < picture.width; ++x) {
            for (int line = 0; line < lines; ++line) picture.row(top + line)[x] = states[line];
            for (int line = 0; line < together; ++line) {
                std::uint32_t state = states[line] + (static_cast<std::uint32_t>(top + line) << 16 | x);
                state ^= state << 13;
                state ^= state >> 17;
                states[line] = state ^ state << 5;
            }
        }
    }
}

Pixel pattern_pixel(Pattern pattern, unsigned x, unsigned y) {
    constexpr unsigned bar_width = 128;
    // White, yellow, cyan, green, magenta, red, blue, black: one bit each for R, G and B.
    constexpr std::array<unsigned, 8> bars{0b111, 0b110, 0b011, 0b010, 0b101, 0b100, 0b001, 0b000};
    const unsigned bar = bars[x / bar_width % bars.size()];
    switch (pattern) {
        case Pattern::bars:
            return make_pixel(bar >> 2, bar >> 1 & 1, bar & 1) * full_scale;
        case Pattern::ramp:
            return make_pixel(x % 256, y % 256, (3 * x + 5 * y + (x >> 8) + 16 * (y >> 8) + 128) % 256) << 2;
        case Pattern::checker:
            return (x + y) % 2 * solid_colour(Pattern::white);
        default:
            return solid_colour(pattern);
    }
}

}  // namespace

Pixel solid_colour(Pattern pattern) {
    const auto level = [&](Pattern colour) {
        return pattern == colour || pattern == Pattern::white ? full_scale : 0;
    };
    return make_pixel(level(Pattern::red), level(Pattern::green), level(Pattern::blue));
}

Picture picture_sent(const VideoConfig& video) {
    Picture picture =
        video.image ? *video.image : Picture::black(video.mode.h.active, video.mode.v.active, video.bpc);
    if (!video.image && video.pattern == Pattern::noise) {
        draw_noise(picture);
    } else if (!video.image) {
        for (int y = 0; y < picture.height; ++y) {
            for (int x = 0; x < picture.width; ++x) picture.row(y)[x] = pattern_pixel(video.pattern, x, y);
        }
    }
    picture.bpc = video.bpc;
    const Pixel mask = depth_mask(video.bpc);
    for (Pixel& pixel : picture.pixels) pixel &= mask;
    return picture;
}

}  // namespace panelsim
