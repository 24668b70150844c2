#include <Vlvds_source.h>

#include <cstring>

#include "sim/source/lvds_transmitter.h"
#include "sim/source/rtl_context.h"
#include "sim/source/video_bundles.h"

namespace panelsim {
namespace {

/// The last lines of a frame go first, so that a DE-only panel sees a frame end before the first whole one.
constexpr int lead_in_lines = 2;

class LvdsRtl : public LvdsTransmitter {
public:
    explicit LvdsRtl(const RunConfig& config) : m_config(config), m_rtl(rtl_context()) {
        m_rtl.clk_pix_i = m_rtl.clk_ddr_i = 0;
        m_rtl.eval();
    }

    std::int64_t start(const Mode& mode) override {
        const LvdsConfig& lvds = m_config.lvds;
        const int start_line = std::max(mode.v.active - lead_in_lines, 0);
        mode_bundle(mode, m_config.video.line_stretch, start_line, mode.v.total()).write(m_rtl.mode_i);
        picture_bundle(m_config.video).write(m_rtl.picture_i);
        m_rtl.vesa_i = lvds.mapping == Mapping::vesa24;
        m_rtl.four_lanes_i = lvds.mapping != Mapping::jeida18;
        m_rtl.mirror_i = lvds.mirror;
        m_rtl.swap_rb_i = lvds.swap_rb;
        m_rtl.dual_i = lvds.links == 2;
        m_rtl.clock_pattern_i = 0b1100011'1100011 >> lvds.clock_rotation & 0x7f;
        m_rtl.tie_low_i = lvds.tie_low;
        m_rtl.tie_high_i = lvds.tie_high;
        m_rtl.video_enable_i = 0;
        m_rtl.rst_pix_ni = 0;
        m_bit_left_over = false;
        std::array<std::uint8_t, 7> discarded{};
        for (int word = 0; word < 4; ++word) step(1, {{discarded.data(), discarded.data()}});
        m_rtl.rst_pix_ni = 1;
        // The bare clock runs first, for the panel to lock on.
        m_words_to_video = m_config.panel.lvds.lock_clocks + 32;
        return static_cast<std::int64_t>(m_words_to_video) +
               std::int64_t{mode.v.total() - start_line} * mode.h.total() / lvds.links;
    }

    void run(std::size_t words, const Output& output) override {
        const std::size_t bare = std::min(words, m_words_to_video);
        step(bare, output);
        m_words_to_video -= bare;
        m_rtl.video_enable_i = m_words_to_video == 0;
        const auto past = [](auto* pointer, std::size_t count) {
            return pointer == nullptr ? pointer : pointer + count;
        };
        step(words - bare, {{past(output.levels[0], 7 * bare), past(output.levels[1], 7 * bare)},
                            past(output.probes, bare)});
    }

private:
    void step(std::size_t words, const Output& output) {
        m_config.lvds.links == 2 ? step_words<true>(words, output) : step_words<false>(words, output);
    }

    template <bool Dual>
    void step_words(std::size_t words, Output output) {
        const Picture* image = m_frame_buffer.get();
        // Copies, which a store of a byte cannot be suspected of changing
        auto& pixel_clock = m_rtl.clk_pix_i;
        auto& ddr_clock = m_rtl.clk_ddr_i;
        const auto& data = m_rtl.data_o;
        const auto& clock = m_rtl.clock_o;
        bool left_over = m_bit_left_over;
        const auto tick = [&](bool pixel_edge) {
            if (pixel_edge) {
                feed_pixels(m_rtl, image);
                pixel_clock = 1;
            }
            ddr_clock = 1;
            complete_clock_cycle(m_rtl);
        };
        /// Of the two bits on the pins, `count` from `first` on.
        const auto take = [&](int first, std::size_t count) {
            const unsigned clocks = clock * 0x810U & 0x1010U;
            const unsigned lanes = data;
            for (int link = 0; link < (Dual ? 2 : 1); ++link) {
                const auto levels =
                    static_cast<std::uint16_t>(((lanes >> 4 * link & 0x0f0fU) | clocks) >> 8 * first);
                std::memcpy(output.levels[link], &levels, count);
                output.levels[link] += count;
            }
        };
        for (std::size_t word = 0; word < words; ++word, left_over = !left_over) {
            // Every second word begins with the bit that the clock before left over.
            if (left_over) take(1, 1);
            for (int cycle = 0; cycle < 3; ++cycle) {
                tick(cycle == 0 || (Dual && cycle == 2));
                take(0, 2);
            }
            if (!left_over) {
                tick(false);
                take(0, 1);
            }
            if (output.probes != nullptr) output.probes[word] = m_rtl.probe_o;
        }
        m_bit_left_over = left_over;
    }

    const RunConfig& m_config;
    std::unique_ptr<const Picture> m_frame_buffer = frame_buffer(m_config.video);
    Vlvds_source m_rtl;
    std::size_t m_words_to_video = 0;
    bool m_bit_left_over = false;
};

}  // namespace

std::unique_ptr<LvdsTransmitter> make_lvds_rtl(const RunConfig& config) {
    return std::make_unique<LvdsRtl>(config);
}

}  // namespace panelsim
