// Drives edp_tx, and holds what it sends against what it was given.
#pragma once

#include <gmock/gmock.h>

#include <cmath>

#include "Vedp_tx.h"
#include "edp_stream_decoder.h"
#include "sim/source/edp_words.h"
#include "sim/source/video_bundles.h"
#include "verilated.h"

namespace panelsim::edp_rtl_test {

struct TxSetup {
    int width = 32, h_total = 96, height = 8, v_total = 14;
    int bpc = 8, tu_size = 64;
    double pixel_mhz = 20, link_mhz = 162;  // of pixels and symbols, not of the clocks
    double spread = 0;                      // depth of a 31.5 kHz triangular down-spread
    StreamFormat format{};
    int pixels_log2 = 0;

    double load() const { return pixel_mhz * 3 * bpc / (8 * format.lanes * link_mhz); }
    double linePeriod() const { return h_total * link_mhz / pixel_mhz; }
};

inline uint32_t txPixel(unsigned x, unsigned y) {
    return ((x + 1) * 0x9e3779b1u ^ (y + 1) * 0x85ebca6bu) >> 2;
}

// The bytes that a lane must carry for line y.
inline std::vector<uint8_t> txLaneBytes(const TxSetup& setup, int lane, int y) {
    const int lanes = setup.format.lanes;
    const int pixels = (setup.width + lanes - 1) / lanes;
    std::vector<uint8_t> bytes((pixels * 3 * setup.bpc + 7) / 8);
    size_t at = 0;
    for (int x = lane; x < setup.width; x += lanes) {
        for (int top : {29, 19, 9}) {
            for (int bit = 0; bit < setup.bpc; ++bit, ++at) {
                bytes[at / 8] |= (txPixel(x, y) >> (top - bit) & 1) << (7 - at % 8);
            }
        }
    }
    return bytes;
}

class TxBench {
    VerilatedContext context_;

public:
    explicit TxBench(const TxSetup& given, int training_pattern = 0)
        : dut((context_.threads(1), &context_)), setup(given) {
        setTotal(setup.v_total);
        RtlBundle{{3, 7}, {10, 0x3ff}, {30, 0}}.write(dut.picture_i);
        dut.pixels_log2_i = setup.pixels_log2;
        dut.lane_count_i = setup.format.lanes;
        dut.enhanced_framing_i = setup.format.enhanced;
        dut.assr_i = setup.format.assr;
        dut.scramble_i = setup.format.scrambled;
        dut.lane_skew_i = setup.format.skewed;
        dut.bpc_i = setup.bpc;
        dut.tu_size_i = setup.tu_size;
        dut.sr_interval_i = 512;
        dut.training_pattern_i = training_pattern;
        runClocks(12);
        words.clear();
        dut.rst_ni = 1;
    }

    void setTotal(int v_total) {
        Mode mode;
        mode.h = {setup.width, 0, 0, setup.h_total - setup.width};
        mode.v.active = setup.height;
        mode_bundle(mode, 0, setup.height, v_total).write(dut.mode_i);
    }

    void runClocks(int link_clocks) {
        const int pixels = 1 << setup.pixels_log2;
        for (int i = 0; i < link_clocks; ++i) {
            const double sweep = setup.spread ? std::abs(std::fmod(now_us_ * 0.063, 2) - 1) : 0;
            now_us_ += 4 / (setup.link_mhz * (1 - setup.spread * sweep));
            for (; next_pixel_us_ <= now_us_; next_pixel_us_ += pixels / setup.pixel_mhz) {
                const auto pixel = [&](int n) {
                    return RtlBundle::Field{30, txPixel(dut.pixel_x_o + n, dut.pixel_y_o)};
                };
                RtlBundle{pixel(3), pixel(2), pixel(1), pixel(0)}.write(dut.pixels_i);
                pulse(dut.clk_pix_i);
            }
            pulse(dut.clk_link_i);
            for (uint64_t word : symbol_times(dut.symbols_o)) words.push_back(word);
        }
    }
    void run(double symbols) { runClocks(int(std::ceil(symbols / 4))); }
    void runLines(double count) { run(count * setup.linePeriod()); }

    void startVideo() {
        dut.video_enable_i = 1;
        for (int i = 0; i < 100000 && !dut.video_active_o; ++i) runClocks(1);
        ASSERT_TRUE(dut.video_active_o);
    }

    std::vector<StreamLine> lines() const { return StreamDecoder(words, setup.format).lines(); }

    std::vector<StreamLine> videoLines() const {
        auto all = lines();
        all.erase(std::remove_if(all.begin(), all.end(), [](auto& line) { return line.vbid & 8; }),
                  all.end());
        return all;
    }

    // Starts video and runs into the blanking that follows the given number of frames.
    std::vector<StreamLine> runFrames(int frames) {
        startVideo();
        runLines(frames * setup.v_total + 0.5);
        run(100);
        return videoLines();
    }

    Vedp_tx dut;
    TxSetup setup;
    std::vector<uint64_t> words;

private:
    void pulse(CData& clock) {
        clock = 1;
        dut.eval();
        clock = 0;
        dut.eval();
    }

    double now_us_ = 0, next_pixel_us_ = 0;
};

// Lines are checked from the first video header, which ends the first line of vertical blanking.
inline void expectTxFrames(const TxBench& bench, const std::vector<StreamLine>& lines, int frames) {
    const TxSetup& setup = bench.setup;
    ASSERT_GE(int(lines.size()), frames * setup.v_total);
    for (int i = 0; i < frames * setup.v_total; ++i) {
        const int y = (setup.height + 1 + i) % setup.v_total;
        SCOPED_TRACE("line " + std::to_string(i));
        ASSERT_EQ(lines[i].has_pixels, y < setup.height);
        ASSERT_EQ(lines[i].vbid, y == 0 || y >= setup.height);
        ASSERT_EQ(!lines[i].msa[0].empty(), i == 0 || y == setup.height);
        for (int lane = 0; lane < setup.format.lanes && y < setup.height; ++lane) {
            ASSERT_EQ(lines[i].bytes[lane], txLaneBytes(setup, lane, y)) << "lane " << lane;
        }
    }
    EXPECT_FALSE(bench.dut.underflow_o);
    EXPECT_FALSE(bench.dut.overflow_o);
}

inline void expectTxSpacing(const TxSetup& setup, const std::vector<StreamLine>& lines, double tolerance) {
    for (size_t i = 1; i < lines.size(); ++i) {
        ASSERT_NEAR(double(lines[i].time - lines[i - 1].time), setup.linePeriod(), tolerance) << "line " << i;
    }
}

inline void expectTxUnits(const TxSetup& setup, const std::vector<StreamLine>& lines) {
    for (const auto& line : lines) {
        for (size_t i = 0; i < line.tu_data.size(); ++i) {
            // A full unit has no FE, so it is counted with the next.
            ASSERT_EQ(line.tu_size[i] % setup.tu_size, 0);
            ASSERT_NEAR(line.tu_data[i], setup.load() * line.tu_size[i],
                        1.1 + setup.spread * line.tu_size[i]);
        }
    }
}

inline void expectTxMode(const TxSetup& setup, int frames = 2) {
    TxBench bench(setup);
    const auto lines = bench.runFrames(frames);
    expectTxFrames(bench, lines, frames);
    expectTxSpacing(setup, lines, 1.01);
    expectTxUnits(setup, lines);
}

}  // namespace panelsim::edp_rtl_test
