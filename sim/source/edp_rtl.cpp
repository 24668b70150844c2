#include <Vedp_tx.h>

#include "sim/source/edp_transmitter.h"
#include "sim/source/edp_words.h"
#include "sim/source/rtl_context.h"
#include "sim/source/video_bundles.h"

namespace panelsim {
namespace {

class EdpRtl : public EdpTransmitter {
public:
    explicit EdpRtl(const RunConfig& config) : m_config(config), m_rtl(rtl_context()) {
        m_rtl.clk_pix_i = m_rtl.clk_link_i = 0;
        m_rtl.eval();
    }

    void start(const Mode& mode, const Control& control, double pixel_clocks_per_symbol) override {
        const EdpConfig& edp = m_config.edp;
        m_mode = mode;
        program_mode(mode.v.total());
        picture_bundle(m_config.video).write(m_rtl.picture_i);
        m_rtl.pixels_log2_i = pixels_log2(mode, pixel_clocks_per_symbol);
        m_rtl.bpc_i = m_config.video.bpc;
        m_rtl.tu_size_i = edp.tu_size;
        m_rtl.mvid_override_i = edp.mvid;
        m_rtl.sr_interval_i = edp.sr_interval;
        m_rtl.scramble_i = edp.scramble;
        m_rtl.lane_skew_i = edp.lane_skew;
        m_rtl.sdp_bad_parity_i = static_cast<int>(edp.sdp_bad_parity);
        m_next_total = 0;
        m_total_taken = true;
        follow_variable_refresh();
        set(control);
        m_rtl.rst_ni = 0;
        for (int clock = 0; clock < reset_clocks; ++clock) step(pixel_increment(pixel_clocks_per_symbol));
        m_rtl.rst_ni = 1;
        m_next_slot = symbols_per_word;
    }

    void set(const Control& control) override {
        m_rtl.lane_count_i = control.lanes;
        m_rtl.training_pattern_i = control.training_pattern;
        m_rtl.enhanced_framing_i = control.enhanced_framing;
        m_rtl.assr_i = control.assr;
        m_rtl.video_enable_i = control.video;
        msa_bundle(m_mode, m_config, control.colour_by_packet).write(m_rtl.msa_i);
        const auto& [first, second] = control.packets;
        m_rtl.sdp_enable_i = (first ? 1 : 0) | (second ? 2 : 0);
        if (first) write_packet(*first, m_rtl.sdp0_i);
        if (second) write_packet(*second, m_rtl.sdp1_i);
    }

    /// A run may end within a word, whose other symbols then begin the next run.
    void run(std::size_t count, double pixel_clocks_per_symbol, std::uint64_t* symbols,
             std::uint32_t* probes) override {
        const std::uint64_t increment = pixel_increment(pixel_clocks_per_symbol);
        std::size_t done = 0;
        const auto take = [&](std::size_t from, std::size_t to) {
            const std::array<std::uint64_t, symbols_per_word> word = symbol_times(m_rtl.symbols_o);
            const std::uint64_t probe = m_rtl.probe_o;
            for (std::size_t slot = from; slot < to; ++slot) symbols[done + slot - from] = word[slot];
            for (std::size_t slot = from; probes != nullptr && slot < to; ++slot)
                probes[done + slot - from] = probe_of_slot(probe, slot);
            done += to - from;
            m_next_slot = to;
        };
        take(m_next_slot, std::min(symbols_per_word, m_next_slot + count));
        while (count - done >= symbols_per_word) {
            step(increment);
            take(0, symbols_per_word);
        }
        if (done < count) {
            step(increment);
            take(0, count - done);
        }
        follow_variable_refresh();
    }

    Status status() const override {
        return {m_rtl.video_active_o != 0, m_rtl.underflow_o != 0, m_rtl.overflow_o != 0};
    }

private:
    static constexpr int reset_clocks = 16;
    static constexpr int phase_bits = 52;
    static constexpr std::uint64_t one_pixel_clock = std::uint64_t{1} << phase_bits;

    /// From edp_tx's probe_o to that of EdpTransmitter::run.
    static std::uint32_t probe_of_slot(std::uint64_t probe, std::size_t slot) {
        return static_cast<std::uint32_t>(probe >> 36 << 9 | (probe >> (35 - slot) & 1) << 8 |
                                          (probe >> (24 - 8 * slot) & 0xff));
    }

    void program_mode(int v_total) {
        mode_bundle(m_mode, m_config.video.line_stretch, m_mode.v.active, v_total).write(m_rtl.mode_i);
    }

    /// The raster takes v_total on each frame's first line, so the next total is offered during blanking.
    void follow_variable_refresh() {
        const std::vector<int>& totals = m_config.edp.vrr_lines;
        if (totals.empty()) return;
        const bool blanking = m_next_total == 0 || m_rtl.pixel_y_o >= m_mode.v.active;
        if (blanking && m_total_taken) program_mode(totals[m_next_total++ % totals.size()]);
        m_total_taken = !blanking && m_rtl.video_active_o != 0;
    }

    /// The part of a cycle of clk_pix_i that passes in one of clk_link_i.
    std::uint64_t pixel_increment(double pixels_per_symbol) const {
        return static_cast<std::uint64_t>(pixels_per_symbol * symbols_per_word *
                                          static_cast<double>(one_pixel_clock >> m_rtl.pixels_log2_i));
    }

    /// One link clock. A pixel clock edge takes effect with the link clock edge that follows it: the
    /// crossing is asynchronous, so that phase is as good as any, and it saves evaluations.
    void step(std::uint64_t increment) {
        for (m_pixel_phase += increment; m_pixel_phase >= 2 * one_pixel_clock;) pulse(true, false);
        pulse(m_pixel_phase >= one_pixel_clock, true);
    }

    void pulse(bool pixel, bool link) {
        if (pixel) {
            m_pixel_phase -= one_pixel_clock;
            feed_pixels(m_rtl, m_frame_buffer.get());
        }
        m_rtl.clk_pix_i = pixel;
        m_rtl.clk_link_i = link;
        complete_clock_cycle(m_rtl);
    }

    const RunConfig& m_config;
    std::unique_ptr<const Picture> m_frame_buffer = frame_buffer(m_config.video);
    Vedp_tx m_rtl;
    Mode m_mode;
    std::uint64_t m_pixel_phase = 0;
    std::size_t m_next_slot = symbols_per_word;
    std::size_t m_next_total = 0;
    bool m_total_taken = false;
};

}  // namespace

std::unique_ptr<EdpTransmitter> make_edp_rtl(const RunConfig& config) {
    return std::make_unique<EdpRtl>(config);
}

}  // namespace panelsim
