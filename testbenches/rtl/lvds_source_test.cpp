// What a DE-only panel cannot see of the LVDS transmitter: the syncs, the reserved bit, and every phase of
// the two clocks and of a pair of pixels.
#include <Vlvds_source.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "sim/source/video_bundles.h"

namespace panelsim {
namespace {

/// Sends a raster of 4+1+2+1 by 2+1+1+2 and returns lane 2's first three slots, DE VS HS, for each word from
/// the first with DE on. The pixel clock rises `phase` half bits into a word.
std::vector<std::string> control_slots(int phase, bool syncs_low) {
    VerilatedContext context;
    Vlvds_source rtl(&context);
    Mode mode;
    mode.h = {4, 1, 2, 1, !syncs_low};
    mode.v = {2, 1, 1, 2, !syncs_low};
    mode_bundle(mode, 0, 0, mode.v.total()).write(rtl.mode_i);
    rtl.clock_pattern_i = 0b1100011;
    std::string clock;
    std::string lane;
    int de_sent = 0;
    int de_on_pin = 0;
    for (int half = 0; half < 14 * 70; ++half) {
        rtl.rst_pix_ni = half >= 14 * 3;
        rtl.video_enable_i = half >= 14 * 6;
        rtl.clk_ddr_i = half % 4 < 2;
        rtl.clk_pix_i = (half + 14 - phase) % 14 < 7;
        rtl.eval();
        // The pins' DDR registers
        const int second = half / 2 % 2;
        const int clock_pin = rtl.clock_o >> second & 1;
        const int data_pins = rtl.data_o >> 8 * second;
        if (de_sent == 0 && (rtl.probe_o >> 58) != 0) de_sent = half;
        if (de_on_pin == 0 && half % 2 != 0 && clock.size() % 7 == 0 && (data_pins & 4) != 0)
            de_on_pin = half;
        if (half % 2 == 0 || (clock.empty() && clock_pin == 0)) continue;
        clock += static_cast<char>('0' + clock_pin);
        lane += static_cast<char>('0' + (data_pins >> 2 & 1));
    }
    // Two words lead into the ring, and an entry must then rest there for a whole word: its timing
    // constraint.
    EXPECT_GE(de_on_pin - de_sent, 3 * 14) << phase;
    std::vector<std::string> words;
    for (std::size_t at = 0; at + 7 <= clock.size() && words.size() < 48; at += 7) {
        EXPECT_EQ(clock.substr(at, 7), "1100011");
        if (!words.empty() || lane[at] == '1') words.push_back(lane.substr(at, 3));
    }
    return words;
}

/// Sends lines of 6 pixels in `h_total` on two links in VESA order, from the given pixel clock after reset.
/// Returns each pair of words that has DE on either link, as the 7 bits of each of the 8 lanes.
std::vector<std::array<int, 8>> dual_words(int first_clock, int h_total) {
    VerilatedContext context;
    Vlvds_source rtl(&context);
    Mode mode;
    mode.h = {6, 1, 1, h_total - 8, true};
    mode.v = {4, 20, 1, 1, true};
    mode_bundle(mode, 0, 0, mode.v.total()).write(rtl.mode_i);
    RtlBundle{{3, 5}, {10, 0x3ff}, {30, 0}}.write(rtl.picture_i);
    rtl.clock_pattern_i = 0b1100011;
    rtl.dual_i = rtl.vesa_i = rtl.four_lanes_i = 1;
    std::vector<std::array<int, 8>> words;
    std::array<int, 8> word{};
    int bits = 0;
    for (int quarter = 0; quarter < 14 * 90; ++quarter) {
        rtl.rst_pix_ni = quarter >= 14 * 6;
        rtl.video_enable_i = quarter >= 14 * (6 + first_clock);
        rtl.pixels_i = (1 + rtl.pixel_x_o + 8 * rtl.pixel_y_o) << 22;
        rtl.clk_ddr_i = quarter % 8 < 4;
        rtl.clk_pix_i = quarter % 14 < 7;
        rtl.eval();
        if (rtl.rst_pix_ni == 0) {
            EXPECT_EQ(rtl.data_o | rtl.clock_o, 0);
        }
        const int second = quarter / 4 % 2;
        if (quarter % 4 != 1 || (bits == 0 && (rtl.clock_o >> second & 1) == 0)) continue;
        for (int lane = 0; lane < 8; ++lane)
            word.at(lane) = (word.at(lane) << 1 | (rtl.data_o >> (8 * second + lane) & 1)) & 0x7f;
        if (++bits % 7 == 0 && ((word[2] | word[6]) & 0x40) != 0) words.push_back(word);
    }
    return words;
}

}  // namespace

TEST(LvdsSourceRtl, PutsEachLinesFirstPixelOnLinkAWhereverDeRises) {
    std::vector<std::array<int, 8>> expected;
    for (int y = 0; y < 4; ++y) {
        for (int red = 1 + 8 * y; red < 7 + 8 * y; red += 2)
            expected.push_back({red, 0, 0x40, 0, red + 1, 0, 0x40, 0});
    }
    for (const int first_clock : {0, 1, 8, 9}) {
        for (const int h_total : {12, 13}) {
            EXPECT_EQ(dual_words(first_clock, h_total), expected) << first_clock << " " << h_total;
        }
    }
}

TEST(LvdsSourceRtl, SendsDeAndSyncsAtEveryClockPhase) {
    for (int phase = 0; phase < 14; ++phase) {
        const bool low = phase % 2 != 0;
        const std::vector<std::string> words = control_slots(phase, low);
        ASSERT_EQ(words.size(), 48U);
        for (std::size_t i = 0; i < words.size(); ++i) {
            const std::size_t x = i % 8;
            const std::size_t y = i / 8;
            const auto bit = [](bool value) { return value ? '1' : '0'; };
            EXPECT_EQ(words[i], (std::string{bit(x < 4 && y < 2), bit((y == 3) != low),
                                             bit((x == 5 || x == 6) != low)}))
                << phase << " " << i;
        }
    }
}

}  // namespace panelsim
