#include "models/lvds/frame_evidence.h"

#include <algorithm>

#include "models/core/random.h"

namespace panelsim {
namespace {

class BitPlane {
public:
    template <typename Words>
    BitPlane(const Words& word_at, std::size_t size, int bit) : m_size(size), m_words(size / 64 + 2) {
        for (std::size_t first = 0; first < size; first += 64) {
            std::uint64_t packed = 0;
            for (std::size_t i = 0, count = std::min<std::size_t>(64, size - first); i < count; ++i) {
                packed |= std::uint64_t{word_at(first + i) >> bit & 1} << i;
            }
            m_words[first / 64] = packed;
        }
    }

    std::size_t size() const { return m_size; }
    bool at(std::size_t index) const { return (m_words[index / 64] >> index % 64 & 1) != 0; }

    /// Up to 64 bits from `first` on.
    std::uint64_t bits(std::size_t first, std::size_t count, bool inverted) const {
        const std::size_t shift = first % 64;
        const std::uint64_t word = m_words[first / 64] >> shift | m_words[first / 64 + 1] << 1
                                                                                          << (63 - shift);
        return (inverted ? ~word : word) & ~std::uint64_t{0} >> (64 - std::min<std::size_t>(count, 64));
    }

private:
    std::size_t m_size;
    std::vector<std::uint64_t> m_words;
};

struct Raster {
    std::size_t start = 0;
    std::size_t period = 0;
    std::size_t width = 0;
    std::size_t height = 0;
};

/// Cycles to spare around a frame, for strobes in neighbouring cycles.
constexpr std::size_t raster_margin = 4;

/// The first `height` evenly spaced pulses of `width` that follow a longer gap.
std::optional<Raster> find_raster(const BitPlane& plane, bool inverted, std::size_t width,
                                  std::size_t height) {
    Raster raster{0, 0, width, 0};
    std::size_t rise = 0;
    std::size_t previous_rise = 0;
    std::size_t gap_before = 0;
    for (std::size_t i = 1; i + raster_margin < plane.size(); ++i) {
        if (plane.at(i) == plane.at(i - 1)) continue;
        if (plane.at(i) != inverted) {
            rise = i;
            continue;
        }
        const std::size_t spacing = rise - previous_rise;
        previous_rise = rise;
        if (i - rise != width || rise < raster_margin) {
            raster.height = 0;
            continue;
        }
        if (raster.height == 1 && spacing < gap_before) raster.period = spacing;
        if (raster.height == 0 || spacing != raster.period) {
            raster = {rise, 0, width, 0};
            gap_before = spacing;
        }
        if (++raster.height == height) return raster;
    }
    return std::nullopt;
}

FrameEvidence::Strobe examine(const BitPlane& plane, const Raster& raster, bool inverted) {
    FrameEvidence::Strobe strobe;
    bool any_high = false;
    bool any_low = false;
    bool framed = raster.start > 0;
    for (std::size_t y = 0; y < raster.height; ++y) {
        const std::size_t line = raster.start + y * raster.period;
        for (std::size_t x = 0; x < raster.width; x += 64) {
            const std::uint64_t bits = plane.bits(line + x, raster.width - x, inverted);
            strobe.signature = random_at(strobe.signature ^ bits, 0);
            any_high |= bits != 0;
            any_low |= plane.bits(line + x, raster.width - x, !inverted) != 0;
        }
        framed =
            framed && plane.at(line - 1) != plane.at(line) && plane.at(line + raster.width) != plane.at(line);
    }
    if (any_high != any_low) strobe.constant = any_high;
    if (framed && strobe.constant) strobe.de_inverted = any_low;
    return strobe;
}

}  // namespace

std::optional<FrameEvidence> FrameEvidence::find(const std::vector<LinkRecording>& recordings, int lanes,
                                                 const Picture& expected, int links) {
    if (expected.width % links != 0) return std::nullopt;
    std::size_t size = SIZE_MAX;
    for (const LinkRecording& link : recordings) size = std::min(size, link.cycles().size());

    std::map<int, std::vector<BitPlane>> planes;
    std::optional<Raster> raster;
    for (std::size_t link = 0; link < recordings.size(); ++link) {
        const auto cycle_at = [&](std::size_t i) { return recordings[link].cycles()[i]; };
        for (int lane = lanes - 1; lane >= 0; --lane) {
            std::vector<BitPlane>& lane_planes = planes[static_cast<int>(link) * lvds_data_lanes + lane];
            for (int strobe = 0; strobe < 7; ++strobe) {
                const BitPlane& plane = lane_planes.emplace_back(cycle_at, size, 8 * lane + strobe);
                for (const bool inverted : {false, true}) {
                    if (!raster)
                        raster = find_raster(plane, inverted, expected.width / links, expected.height);
                }
            }
        }
    }
    if (!raster) return std::nullopt;

    FrameEvidence evidence;
    for (const auto& [lane, lane_planes] : planes) {
        for (int number = first_strobe; number <= last_strobe; ++number) {
            Raster shifted = *raster;
            shifted.start += (number - first_strobe) / 7 + first_strobe / 7;
            evidence.m_strobes[lane].push_back(
                examine(lane_planes[(number - first_strobe) % 7], shifted, false));
        }
    }
    evidence.sign_expected(expected, links);
    return evidence;
}

void FrameEvidence::sign_expected(const Picture& picture, int links) {
    const auto width = static_cast<std::size_t>(picture.width / links);
    const Raster whole{0, width, width, static_cast<std::size_t>(picture.height)};
    for (int link = 0; link < links; ++link) {
        const auto pixel_at = [&](std::size_t i) { return picture.pixels[i * links + link]; };
        for (int bit = 0; bit < 30; ++bit) {
            if ((depth_mask(8) >> bit & 1) == 0) continue;
            const BitPlane plane(pixel_at, width * whole.height, bit);
            for (const bool inverted : {false, true}) {
                m_expected[{1U << bit, link, inverted}] = examine(plane, whole, inverted).signature;
            }
        }
    }
}

}  // namespace panelsim
