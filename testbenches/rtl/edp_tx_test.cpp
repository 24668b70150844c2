// edp_tx: training patterns, framing and pixels.
#include <unistd.h>
#include <zlib.h>

#include <numeric>
#include <random>
#include <set>
#include <tuple>

#include "edp_tx_bench.h"

namespace panelsim::edp_rtl_test {
namespace {

TEST(EdpTx, TrainingPatternsHaveTheKnownCodesAndSkew) {
    std::vector<unsigned> tps3 = {0x17c, 0x283, 0x17c, 0x283};
    tps3.insert(tps3.end(), 8, 0x2aa);
    tps3.insert(tps3.end(), {0x17c, 0x283});
    for (int i = 0; i < 10; ++i) tps3.insert(tps3.end(), {0x31e, 0x0e1});
    const std::vector<unsigned> patterns[] = {
        {0x2aa}, {0x17c, 0x18b, 0x283, 0x18b, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa}, tps3};

    TxBench bench({});
    bench.run(101);
    for (int number : {2, 3, 1}) {
        const auto& pattern = patterns[number - 1];
        bench.dut.training_pattern_i = number;
        bench.runClocks(50);
        bench.words.clear();
        bench.run(200);
        const size_t start =
            std::search(bench.words.begin(), bench.words.end(), pattern.begin(), pattern.end(),
                        [](uint64_t word, unsigned code) { return (word & 0x3ff) == code; }) -
            bench.words.begin();
        ASSERT_LT(start, pattern.size()) << "TPS" << number;
        for (size_t i = 0; i < 150; ++i) {
            for (int lane = 0; lane < 4; ++lane) {
                ASSERT_EQ(bench.words[start + i + 2 * lane] >> (10 * lane) & 0x3ff,
                          pattern[i % pattern.size()]);
            }
        }
    }
}

TEST(EdpTx, Tps4HasTheKnownCodesWhateverTheStreamsScrambling) {
    const std::vector<uint16_t> first = {0x0bc, 0x17c, 0x283, 0x0bc, 0x235, 0x097, 0x1b9, 0x0b4};
    const std::vector<uint16_t> last = {0x2e3, 0x2a9, 0x338, 0x04e};
    for (int before : {0, 1, 3, 4}) {
        SCOPED_TRACE(before);
        TxSetup setup;
        setup.format.assr = before == 1;
        setup.format.scrambled = before != 3;
        TxBench bench(setup, before);
        bench.run(101);
        bench.dut.training_pattern_i = 4;
        bench.run(4 * 252 + 200);
        for (int lane = 0; lane < 4; ++lane) {
            std::vector<uint16_t> codes;
            for (size_t i = 2 * lane; i < bench.words.size(); ++i)
                codes.push_back(bench.words[i] >> 10 * lane & 0x3ff);
            auto period = std::search(codes.begin(), codes.end(), first.begin(), first.end());
            ASSERT_LT(period - codes.begin(), 200);
            for (int count = 0; count < 4; ++count, period += 252) {
                EXPECT_TRUE(std::equal(last.begin(), last.end(), period + 248));
                EXPECT_EQ(crc32(0, reinterpret_cast<const Bytef*>(&*period), 2 * 252), 0x06c71d5bu);
            }
        }
    }
}

TEST(EdpTx, VideoFollowsTps4) {
    TxSetup setup;
    setup.format.assr = true;
    TxBench bench(setup, 4);
    bench.run(300);
    bench.dut.training_pattern_i = 0;
    bench.words.clear();
    expectTxFrames(bench, bench.runFrames(1), 1);
}

TEST(EdpTx, LanesGoFromResetStraightToThePattern) {
    TxBench bench({}, 1);
    EXPECT_THAT(symbol_times(bench.dut.symbols_o), testing::Each(0u));
    bench.run(30);
    for (size_t i = 1; i < bench.words.size(); ++i) EXPECT_EQ(bench.words[i], 0xaaaaaaaaaau) << i;
}

TEST(EdpTx, ScramblerGivesTheKnownBytes) {
    const std::vector<int> keys[] = {
        {0xff, 0x17, 0xc0, 0x14, 0xb2, 0xe7, 0x02, 0x82, 0x72, 0x6e, 0x28, 0xa6, 0xbe, 0x6d, 0xbf, 0x8d},
        {0xff, 0x97, 0xc0, 0x88, 0x12, 0x65, 0xc9, 0x94, 0xba, 0xbb, 0xab, 0x2a, 0x01, 0x14, 0x61, 0x2f}};
    for (bool assr : {false, true}) {
        TxSetup setup;
        setup.format.assr = assr;
        TxBench bench(setup);
        bench.run(40);
        bench.runClocks(10);  // the pipeline
        LaneDecoder decoder;
        std::vector<int> sent, expected = {kSr, kBf, kBf, kSr};
        for (uint64_t word : bench.words) {
            if (word != 0) sent.push_back(decoder.decode(word & 0x3ff));
        }
        expected.insert(expected.end(), keys[assr].begin(), keys[assr].end());
        expected[4] ^= 0x09;  // the idle VB-ID
        EXPECT_NE(std::search(sent.begin(), sent.end(), expected.begin(), expected.end()), sent.end());
    }
}

TEST(EdpTx, IdlePatternRepeatsEvery8192Symbols) {
    TxBench bench({});
    bench.run(3 * 8192);
    bench.runClocks(20);
    const auto lines = bench.lines();
    ASSERT_EQ(lines.size(), 3u);
    for (size_t i = 0; i < lines.size(); ++i) {
        EXPECT_EQ(std::tuple(lines[i].time, lines[i].reset, lines[i].vbid, lines[i].mvid),
                  std::tuple(8192 * i, i == 0, 0x09, 0));
    }
}

TEST(EdpTx, ResetsTheScramblerAtTheGivenInterval) {
    for (unsigned interval : {512, 100}) {
        TxSetup setup;
        setup.pixel_mhz = 150;
        TxBench bench(setup);
        bench.dut.sr_interval_i = interval;
        bench.runFrames(80);
        const auto lines = bench.lines();
        ASSERT_GT(lines.size(), 1024u);
        for (size_t i = 0; i < lines.size(); ++i) ASSERT_EQ(lines[i].reset, i % interval == 0) << i;
    }
}

TEST(EdpTx, PixelsArriveForEveryLaneCountDepthAndWidth) {
    int variant = 0;
    for (int lanes : {1, 2, 4}) {
        for (int bpc : {6, 8, 10}) {
            for (int width : {1, 6, 31, 32, 133}) {
                SCOPED_TRACE(testing::Message() << lanes << " lanes, " << bpc << " bpc, width " << width);
                TxSetup setup;
                setup.width = width;
                setup.h_total = width + 64;
                setup.bpc = bpc;
                setup.link_mhz = variant % 3 ? 162 : 540;
                setup.format = {lanes, (variant & 1) != 0, (variant & 2) != 0};
                ++variant;
                expectTxMode(setup);
            }
        }
    }
}

// The FIFO wraps in these, so padding that is read from it shows.
TEST(EdpTx, PixelsArriveWhereverUnitsAndLinesFallInAWord) {
    std::mt19937 random(1);
    const auto between = [&](int low, int high) { return low + int(random() % (high - low + 1)); };
    for (int variant = 0; variant < 27; ++variant) {
        TxSetup setup;
        setup.pixels_log2 = variant % 3;
        setup.format = {1 << variant / 3 % 3, between(0, 1) == 1, between(0, 1) == 1};
        setup.bpc = 6 + 2 * (variant / 9 % 3);
        setup.tu_size = between(16, 127);
        setup.pixel_mhz *= between(150, 990) / 1000.0 / setup.load();
        setup.width = between(1, 700);
        const int msa_pixels = int(64 * setup.pixel_mhz / setup.link_mhz);
        setup.h_total = setup.width + msa_pixels + between(12, 40);
        SCOPED_TRACE(testing::Message() << "variant " << variant);
        TxBench bench(setup);
        const auto lines = bench.runFrames(2);
        expectTxFrames(bench, lines, 2);
        expectTxUnits(setup, lines);
        // Rounding to symbols, and less than one more for the phase of the pixel clock
        expectTxSpacing(setup, lines, 2);
    }
}

TEST(EdpTx, SendsAnyUnitSize) {
    for (int size : {31, 32, 47, 65}) {
        SCOPED_TRACE(size);
        TxSetup setup{400, 480, 3, 5};
        setup.tu_size = size;
        setup.pixel_mhz = 148.5;
        expectTxMode(setup);
    }
}

TEST(EdpTx, TakesAUnitBelow16For16) {
    TxBench bench({400, 480, 3, 5, 8, 15, 100});
    bench.setup.tu_size = 16;
    const auto lines = bench.runFrames(1);
    expectTxFrames(bench, lines, 1);
    expectTxUnits(bench.setup, lines);
}

TEST(EdpTx, ScramblingAndSkewCanBeTurnedOff) {
    TxSetup setup;
    setup.format.scrambled = setup.format.skewed = false;
    expectTxMode(setup);
}

TEST(EdpTx, CarriesThePanelsNativeLines) {
    for (double link_mhz : {540.0, 324.0, 324 * 1.0003, 324 * 0.9947}) {
        SCOPED_TRACE(link_mhz);
        for (int pixels_log2 : {0, 1, 2})
            expectTxMode({1920, 2092, 4, 7, 8, 64, 368.14, link_mhz, 0, {}, pixels_log2});
    }
}

TEST(EdpTx, CarriesTheWidestLineAtLowAndHighLoad) {
    expectTxMode({16384, 16400, 1, 3, 10, 64, 30, 162, 0, {1}}, 1);
    expectTxMode({16384, 16440, 1, 3, 6, 64, 162 * 0.995 * 32 / 18, 162, 0, {4}}, 1);
}

TEST(EdpTx, BlankingNeedsOnlyHoldTheHeader) {
    // Marker, header and BE take 8 symbols on four lanes and 17 on one, and rounding takes one more.
    expectTxMode({3840, 3852, 6, 8, 8, 64, 540 * 0.995 * 4 / 3, 540, 0, {4}});
    expectTxMode({640, 646, 6, 8, 8, 64, 162 * 0.995 / 3, 162, 0, {1}});
}

// A line of the fewest symbols that hold its header, BE and data, and 1.5 more. It is shorter than
// the MSA, so the lines of vertical blanking come late and must catch up.
TEST(EdpTx, ALineNeedOnlyHoldItsHeaderAndItsData) {
    for (int lanes : {1, 2, 4}) {
        for (bool enhanced : {false, true}) {
            for (int bytes : {6, 66}) {  // the second makes a last TU of two
                SCOPED_TRACE(testing::Message()
                             << lanes << " lanes, " << enhanced << ", " << bytes << " bytes");
                const double symbols = bytes / 0.99 + (enhanced ? 5 : 2) + 12.0 / lanes + 1.5;
                TxSetup setup{bytes / 3 * lanes, 0, 12, 60, 8, 64, 0, 162, 0, {lanes, enhanced}};
                setup.h_total = int(std::ceil(symbols * 0.99 * lanes / 3));
                setup.pixel_mhz = 162 * 0.99 * lanes / 3;
                TxBench bench(setup);
                bench.startVideo();
                bench.runLines(3 * setup.v_total + 20);
                const auto lines = bench.videoLines();
                expectTxFrames(bench, lines, 3);
                const auto active = lines.begin() + 3 * setup.v_total - 1 - setup.height;
                expectTxSpacing(setup, {active, active + setup.height}, 2);
            }
        }
    }
}

TEST(EdpTx, LinesMayComeEveryOtherClock) {
    const TxSetup setup{4, 11, 200, 240, 8, 64, 200, 162, 0, {4, false}, 1};
    ASSERT_LT(setup.linePeriod(), 9);
    TxBench bench(setup);
    expectTxFrames(bench, bench.runFrames(2), 2);
}

TEST(EdpTx, LinesNeedNotBeWholePixelClocks) {
    for (int pixels_log2 : {1, 2}) {
        for (int h_total : {401, 402, 403}) {
            SCOPED_TRACE(testing::Message() << h_total << " in clocks of " << (1 << pixels_log2));
            // A pixel takes 3.3 symbols, so that a line which starts a pixel early shows.
            TxBench bench({333, h_total, 6, 9, 8, 64, 49.3, 162, 0, {}, pixels_log2});
            const auto lines = bench.runFrames(1);
            expectTxFrames(bench, lines, 1);
            expectTxSpacing(bench.setup, lines, 2);
        }
    }
}

TEST(EdpTx, AClockTakesSeveralPixelsIfOneClockOfEachLineHasNone) {
    const auto log2_for = [](int active, int blanking) {
        Mode mode;
        mode.h = {active, 0, 0, blanking};
        return pixels_log2(mode, 0.68);
    };
    EXPECT_EQ(log2_for(1920, 173), 2);
    EXPECT_EQ(log2_for(32, 4), 2);
    EXPECT_EQ(log2_for(33, 7), 2);
    EXPECT_EQ(log2_for(33, 3), 1);
    EXPECT_EQ(log2_for(33, 2), 0);
}

TEST(EdpTx, FollowsADownSpreadClock) {
    for (double link_mhz : {162.0, 540.0}) {
        const TxSetup setup{3840, 3920, 30, 33, 8, 64, link_mhz * 0.995 * 4 / 3, link_mhz, 0.005, {}};
        TxBench bench(setup);
        const auto lines = bench.runFrames(1);
        expectTxFrames(bench, lines, 1);
        expectTxSpacing(setup, lines, 0.005 * setup.linePeriod() + 2);
        expectTxUnits(setup, lines);
    }
}

TEST(EdpTx, MsaHasTheKnownLayout) {
    const std::vector<uint8_t> groups[] = {{0x12, 0x34, 0x56, 0x08, 0x98, 0x04, 0x65, 0x80, 0x2c},
                                           {0x12, 0x34, 0x56, 0x00, 0xc0, 0x00, 0x29, 0x00, 0x05},
                                           {0x12, 0x34, 0x56, 0x07, 0x80, 0x04, 0x38, 0x00, 0x00},
                                           {0x12, 0x34, 0x56, 0x00, 0x80, 0x00, 0x20, 0x40, 0x00}};
    for (int lanes : {1, 2, 4}) {
        TxSetup setup;
        setup.format.lanes = lanes;
        TxBench bench(setup);
        bench.dut.mvid_override_i = 0x123456;
        RunConfig config;
        config.edp.msa_h_total = 2200;
        config.edp.msa_v_total = 1125;
        config.edp.msa_width = 1920;
        config.edp.msa_height = 1080;
        Mode mode;
        mode.h = {1920, 88, 44, 148, false};
        mode.v = {1080, 4, 5, 36, true};
        msa_bundle(mode, config, true).write(bench.dut.msa_i);
        const StreamLine first = bench.runFrames(1).at(0);
        std::array<std::vector<uint8_t>, 4> expected;
        for (int i = 0; i < 4; ++i) {
            expected[i % lanes].insert(expected[i % lanes].end(), groups[i].begin(), groups[i].end());
        }
        EXPECT_EQ(first.msa, expected);
        EXPECT_EQ(first.mvid, 0x56);
    }
}

TEST(EdpTx, MeasuresMvid) {
    for (auto [link_mhz, mvid] : {std::pair{540, 22339.28}, {324, 37232.13}}) {
        for (int pixels_log2 : {0, 1, 2}) {
            TxBench bench({32, 400, 8, 14, 8, 64, 368.14, double(link_mhz), 0, {}, pixels_log2});
            const auto msa = bench.runFrames(1).at(0).msa[0];
            EXPECT_NEAR(msa.at(0) << 16 | msa.at(1) << 8 | msa.at(2), mvid, 1);
        }
    }
}

TEST(EdpTx, AModeThatDoesNotFitOverflowsButKeepsItsFraming) {
    for (auto [link_mhz, lanes] : {std::pair{270, 4}, {162, 1}}) {
        const TxSetup setup{1920, 2092, 6, 9, 8, 64, 368.14, double(link_mhz), 0, {lanes}};
        TxBench bench(setup);
        const auto lines = bench.runFrames(3);
        EXPECT_TRUE(bench.dut.overflow_o);
        expectTxSpacing(setup, lines, 5);
        EXPECT_EQ(std::count_if(lines.begin(), lines.end(), [](auto& l) { return !l.msa[0].empty(); }), 4);
        EXPECT_EQ(std::count_if(lines.begin(), lines.end(), [](auto& l) { return l.has_pixels; }), 18);
        EXPECT_LT(lines.at(2).bytes[0].size(), txLaneBytes(setup, 0, 0).size());
    }
}

TEST(EdpTx, LinesShorterThanTheirHeadersStillGiveAnMsaEachFrame) {
    TxBench bench({32, 40, 60, 90, 8, 64, 500, 162, 0, {1}});
    bench.runFrames(10);
    bench.runLines(20);  // the link lags by several lines
    const auto lines = bench.videoLines();
    EXPECT_TRUE(bench.dut.overflow_o);
    EXPECT_EQ(std::count_if(lines.begin(), lines.end(), [](auto& l) { return !l.msa[0].empty(); }), 11);
}

TEST(EdpTx, ItsUnitsFollowAPixelClockThatDrifts) {
    for (double drift : {0.996, 1.004}) {
        SCOPED_TRACE(drift);
        TxBench bench({1920, 2092, 4, 7, 8, 64, 150, 162, 0, {}});
        bench.startVideo();
        bench.setup.pixel_mhz *= drift;
        bench.run(65600 + 2 * bench.setup.v_total * bench.setup.linePeriod());
        const auto all = bench.videoLines();
        expectTxFrames(bench, all, int(all.size()) / bench.setup.v_total);
        const std::vector<StreamLine> lines(all.end() - bench.setup.v_total, all.end());
        expectTxSpacing(bench.setup, lines, 2);
        // Over a line's 1420 bytes: one for rounding, and 0.11 % by which Mvid's ceiling may be high.
        for (const StreamLine& line : lines) {
            EXPECT_NEAR(std::accumulate(line.tu_data.begin(), line.tu_data.end(), 0),
                        bench.setup.load() * 64 * double(line.tu_data.size()), 2.6);
        }
    }
}

TEST(EdpTx, OverflowsAtOnceJustPastAFullLink) {
    for (auto [lanes, bpc] : {std::pair{1, 10}, {2, 6}, {4, 8}}) {
        TxSetup setup{200, 400, 2, 5, bpc};
        setup.format.lanes = lanes;
        setup.pixel_mhz *= 1.001 / setup.load();
        TxBench bench(setup);
        bench.startVideo();
        bench.runLines(1);
        EXPECT_FALSE(bench.dut.overflow_o) << "in a line that has no pixels";
        bench.runLines(3);
        EXPECT_TRUE(bench.dut.overflow_o) << lanes;
        EXPECT_FALSE(bench.dut.underflow_o);
    }
}

TEST(EdpTx, ASlowingPixelClockUnderflows) {
    TxBench bench({640, 800, 8, 10, 8, 64, 100, 162, 0, {}});
    bench.startVideo();
    bench.setup.pixel_mhz = 60;
    bench.runLines(5);
    EXPECT_TRUE(bench.dut.underflow_o);
    EXPECT_NO_THROW(bench.lines());
}

TEST(EdpTx, AQuickeningPixelClockHasItsLinesCutShort) {
    TxBench bench({3840, 3920, 8, 10, 8, 64, 100, 162, 0, {}});
    bench.startVideo();
    bench.setup.pixel_mhz = 200;
    bench.runLines(5);
    EXPECT_TRUE(bench.dut.overflow_o);
    const StreamLine line = bench.videoLines().at(1);
    ASSERT_TRUE(line.has_pixels);
    EXPECT_LT(line.bytes[0].size(), txLaneBytes(bench.setup, 0, 0).size());
}

TEST(EdpTx, AnUnderflowIsRememberedUntilReset) {
    TxBench bench({640, 800, 8, 10, 8, 64, 100, 162, 0, {}});
    bench.startVideo();
    bench.setup.pixel_mhz = 60;
    bench.runLines(5);
    bench.dut.video_enable_i = 0;
    bench.runLines(5);
    EXPECT_FALSE(bench.dut.video_active_o);
    EXPECT_TRUE(bench.dut.underflow_o);
    bench.dut.rst_ni = 0;
    bench.run(16);
    EXPECT_FALSE(bench.dut.underflow_o);
}

TEST(EdpTx, VerticalBlankingCanChangeEachFrame) {
    TxBench bench({});
    bench.startVideo();
    for (int v_total : {20, 14, 31}) {
        bench.setTotal(v_total);
        while (bench.dut.pixel_y_o != 0) bench.run(1);
        while (bench.dut.pixel_y_o != 2) bench.run(1);
    }
    bench.runLines(40);
    const auto lines = bench.videoLines();
    std::vector<size_t> starts;
    for (size_t i = 0; i < lines.size(); ++i) {
        if (lines[i].has_pixels && lines[i].vbid == 1) starts.push_back(i);
    }
    EXPECT_EQ(starts, (std::vector<size_t>{5, 25, 39, 70}));
    expectTxSpacing(bench.setup, lines, 1.01);
}

TEST(EdpTx, VideoStopsWithinALineAndStartsAgain) {
    TxBench bench({});
    bench.startVideo();
    bench.runLines(8.9);
    bench.dut.video_enable_i = 0;
    bench.runLines(1.01);
    EXPECT_FALSE(bench.dut.video_active_o);
    const size_t before = bench.videoLines().size();

    auto lines = bench.runFrames(2);
    lines.erase(lines.begin(), lines.begin() + before);
    expectTxFrames(bench, lines, 2);
    const auto all = bench.lines();
    EXPECT_EQ(std::count_if(all.begin(), all.end(), [](auto& line) { return line.vbid == 0x09; }), 10);
}

TEST(EdpTx, VideoRestartsAfterTrainingOnFewerLanes) {
    TxBench bench({});
    bench.startVideo();
    bench.runLines(8.8);
    bench.dut.training_pattern_i = 1;
    bench.dut.lane_count_i = bench.setup.format.lanes = 2;
    bench.runClocks(20);
    EXPECT_EQ(bench.words.back(), 0xaaaaau);
    EXPECT_FALSE(bench.dut.video_active_o);
    bench.dut.training_pattern_i = 3;
    bench.run(77);
    bench.words.clear();
    bench.dut.training_pattern_i = 0;
    expectTxFrames(bench, bench.runFrames(2), 2);
}

// The codes are those of waves/filters.
TEST(EdpTx, TheProbeNamesWhatIsInItsWord) {
    enum Pace { kWaiting, kOpen, kClose, kData, kFillStart, kFill, kFillEnd };
    constexpr unsigned kMarker = 1;
    TxBench bench({300, 401, 8, 14, 8, 61, 100, 162, 0, {4, false}});
    bench.startVideo();
    while (bench.dut.pixel_y_o != 0) bench.runClocks(1);
    std::set<int> seen;
    int lasting = -1;  // the pace of a word with no control symbol
    while (bench.dut.pixel_y_o != 7) {
        bench.runClocks(1);
        const uint64_t probe = bench.dut.probe_o;
        int expected = lasting;
        for (int slot = 0; slot < 4; ++slot) {
            const int symbol = int((probe >> (35 - slot) & 1) << 8 | (probe >> (24 - 8 * slot) & 0xff));
            if (symbol == kBe) std::tie(expected, lasting) = std::pair(kOpen, kData);
            if (symbol == kFs) std::tie(expected, lasting) = std::pair(kFillStart, kFill);
            if (symbol == kFe) std::tie(expected, lasting) = std::pair(kFillEnd, kData);
            if (symbol == kBs && lasting >= 0) std::tie(expected, lasting) = std::pair(kClose, kWaiting);
        }
        if (expected < 0) continue;
        seen.insert(expected);
        ASSERT_EQ(int(probe >> 36 & 7), expected);
        ASSERT_EQ((probe >> 39 & 7) == kMarker, expected == kClose);
        // A row is 8 pixels, and they wait about one transfer unit of 38.
        ASSERT_LE(probe >> 42, 12U);
    }
    EXPECT_EQ(seen.size(), 7U);
}

TEST(EdpTx, TheseTestsRunWithTheAssertionsOn) {
    const auto send_empty_lines = [] {
        dup2(STDERR_FILENO, STDOUT_FILENO);  // where Verilator reports
        TxSetup setup;
        setup.width = 0;
        setup.format.lanes = 1;
        TxBench(setup).startVideo();
    };
    EXPECT_DEATH(send_empty_lines(), "Assertion failed in .*WidthInRange_A");
}

}  // namespace
}  // namespace panelsim::edp_rtl_test
