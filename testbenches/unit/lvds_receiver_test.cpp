#include "testbenches/support/findings.h"
#include "testbenches/support/lvds_wires.h"
#include "testbenches/support/properties.h"

namespace panelsim {
namespace {

template <typename Feed>
Observations receive_lvds(const TestRaster& raster, StartUp start_up, const Feed& feed) {
    const Panel panel = load_panel("generic-lvds");
    const Scoreboard scoreboard(test_picture(raster));
    Observations observations;
    LvdsReceiver receiver(panel, observations, start_up, &scoreboard);
    feed(receiver);
    receiver.finish();
    return observations;
}

Observations receive_levels(const TestRaster& raster, const std::vector<std::uint8_t>& levels,
                            StartUp start_up = StartUp::excused) {
    return receive_lvds(raster, start_up, [&](LvdsReceiver& receiver) {
        receiver.receive(0, test_burst(levels, 0, levels.size() / 7));
    });
}

/// Where the bits of a pixel begin, `line` lines into the stream.
std::size_t bit_time_of(const TestRaster& raster, int line, int x) {
    return 7 * static_cast<std::size_t>(80 + line * raster.h_total + x);
}

std::vector<std::string> digest(const Observations& observations) {
    std::vector<std::string> lines;
    for (const FrameSummary& frame : observations.frames) lines.push_back(std::to_string(frame.crc32));
    for (const Finding& finding : observations.findings.list())
        lines.push_back(finding.message + " x" + std::to_string(finding.count));
    lines.push_back(std::to_string(observations.findings.record(Rule::lvds_setup_hold).evaluated));
    return lines;
}

}  // namespace

TEST(LvdsReceiver, MeasuresTheRaster) {
    const TestRaster raster;
    const Observations seen = receive_levels(raster, test_levels(raster));
    EXPECT_EQ(rules_broken(seen), Names{});
    ASSERT_EQ(seen.frames.size(), 2U);
    EXPECT_EQ(seen.last_frame.pixels, test_picture(raster).pixels);
    EXPECT_EQ(seen.measured->h_total, 56);
    EXPECT_EQ(seen.measured->v_total, 10);
    EXPECT_NEAR(seen.measured->pixel_clock.hz(), 70e6, 2);
}

TEST(LvdsReceiver, BurstsAndEdgesGiveTheSameResult) {
    EXPECT_TRUE(holds_for_all(150, [] {
        const TestRaster raster;
        const std::vector<std::uint8_t> levels = test_levels(raster);
        const std::size_t words = levels.size() / 7;
        std::vector<std::int16_t> jitter(levels.size() * lvds_wires);
        const int amplitude = any_from(0, 1) * any_from(0, 400);
        for (std::size_t i = 0; i < jitter.size(); ++i)
            jitter[i] = static_cast<std::int16_t>(i * 2654435761U % (2 * amplitude + 1) - amplitude);
        std::array<Time, lvds_wires> delay{};
        for (Time& each : delay)
            each = Picoseconds{any_from(-400, 400) + (any_from(0, 9) == 0 ? 2041 * any_from(-9, 9) : 0)};
        const auto burst = [&](std::size_t first, std::size_t last) {
            LvdsBurst part = test_burst(levels, first, last);
            part.delay = delay;
            for (int wire = 0; wire < lvds_wires; ++wire)
                part.jitter_ps[wire] = &jitter[wire * levels.size() + 7 * first];
            return part;
        };
        const auto size = static_cast<std::size_t>(any_from(1, 400));
        const Observations from_bursts = receive_lvds(raster, StartUp::judged, [&](LvdsReceiver& receiver) {
            for (std::size_t first = 0; first < words; first += size)
                receiver.receive(0, burst(first, std::min(first + size, words)));
        });
        const Observations from_edges = receive_lvds(raster, StartUp::judged, [&](LvdsReceiver& receiver) {
            receiver.receive(0, edges_of(burst(0, words)));
        });
        RC_ASSERT(digest(from_bursts) == digest(from_edges));
    }));
}

TEST(LvdsReceiver, StartUpMayBeASingleLine) {
    TestRaster raster;
    raster.first_line = 5;
    EXPECT_EQ(receive_levels(raster, test_levels(raster)).frames.size(), 2U);
}

TEST(LvdsReceiver, AFrameThatEndsInItsBlankingIsWhole) {
    TestRaster raster;
    raster.lines = 15;
    const Observations seen = receive_levels(raster, test_levels(raster));
    ASSERT_EQ(seen.frames.size(), 1U);
    EXPECT_EQ(seen.measured->v_total, 10);
    raster.lines = 11;
    EXPECT_EQ(rules_broken(receive_levels(raster, test_levels(raster))), Names{"link.no_video"});
}

TEST(LvdsReceiver, ACaptureIsExcusedOnlyAtItsTwoEnds) {
    const TestRaster raster;
    const auto with_clock_glitch_on = [&](int line, StartUp start_up) {
        std::vector<std::uint8_t> levels = test_levels(raster);
        levels[bit_time_of(raster, line, 3) + 3] ^= 1 << lvds_clock_wire;
        return rules_broken(receive_levels(raster, levels, start_up)).count("lvds.clock_pattern");
    };
    EXPECT_EQ(with_clock_glitch_on(0, StartUp::excused), 0U);
    EXPECT_EQ(with_clock_glitch_on(0, StartUp::judged), 1U);
    EXPECT_EQ(with_clock_glitch_on(8, StartUp::excused), 1U);
    EXPECT_EQ(with_clock_glitch_on(27, StartUp::excused), 0U);
}

TEST(LvdsReceiver, ALinkThatBreaksAfterAGoodFrameDoesNotPass) {
    TestRaster raster;
    raster.lines = 60;
    for (const int wire : {2, lvds_clock_wire}) {
        std::vector<std::uint8_t> levels = test_levels(raster);
        for (std::size_t i = bit_time_of(raster, 17, 3); i < levels.size(); ++i) levels[i] |= 1 << wire;
        EXPECT_NE(rules_broken(receive_levels(raster, levels)), Names{}) << "wire " << wire << " stuck high";
    }
}

TEST(LvdsReceiver, VideoThatStopsOrChangesSizeDoesNotPass) {
    TestRaster raster;
    raster.lines = 60;
    const auto without_de = [&](int first_line, int last_line) {
        std::vector<std::uint8_t> levels = test_levels(raster);
        for (std::size_t i = bit_time_of(raster, first_line, 0); i < bit_time_of(raster, last_line, 0);
             i += 7)
            levels[i] &= ~4;
        return rules_broken(receive_levels(raster, levels));
    };
    EXPECT_EQ(without_de(26, 60), Names{"link.no_video"});
    EXPECT_EQ(without_de(21, 22).count("timing.line_stable"), 1U);
}

TEST(LvdsReceiver, UnknownLevelsMatterOnlyInActivePixels) {
    const TestRaster raster;
    const std::vector<std::uint8_t> levels = test_levels(raster);
    const auto with_unknown_lane_0_at = [&](int x) {
        LvdsEdges edges = edges_of(test_burst(levels, 0, levels.size() / 7));
        const Time start = 1us + test_word_time * static_cast<int>(bit_time_of(raster, 8, x) / 7);
        std::vector<Edge>& lane = edges.wires[0];
        const auto at =
            std::find_if(lane.begin(), lane.end(), [&](const Edge& edge) { return edge.time > start; });
        lane.insert(
            at, {{start, Level::unknown}, {std::min(at->time, start + test_word_time / 7), (at - 1)->level}});
        return rules_broken(receive_lvds(raster, StartUp::excused,
                                         [&](LvdsReceiver& receiver) { receiver.receive(0, edges); }));
    };
    EXPECT_EQ(with_unknown_lane_0_at(45), Names{});
    EXPECT_EQ(with_unknown_lane_0_at(5).count("lvds.setup_hold"), 1U);
}

TEST(Diagnosis, NamesEachRotationOfTheClock) {
    const TestRaster raster;
    const std::vector<std::uint8_t> straight = test_levels(raster);
    for (std::size_t bits = 1; bits < 7; ++bits) {
        std::vector<std::uint8_t> levels = straight;
        for (std::size_t i = 0; i < levels.size(); ++i)
            levels[i] = (levels[i] & 15) | (straight[(i + 7 - bits) % 7] & 16);
        const std::vector<Diagnosis> causes = receive_levels(raster, levels).diagnosis;
        ASSERT_EQ(causes.size(), 1U) << bits;
        EXPECT_EQ(causes[0].cause, Cause::slip);
        EXPECT_NE(causes[0].message.find("rotated by " + std::to_string(bits)), std::string::npos)
            << causes[0].message;
    }
}

TEST(Diagnosis, NamesMirrorAndEachLaneOrder) {
    const TestRaster raster;
    std::vector<std::uint8_t> mirrored = test_levels(raster);
    for (auto word = mirrored.begin(); word != mirrored.end(); word += 7) std::reverse(word, word + 7);
    const std::vector<Diagnosis> mirror = receive_levels(raster, mirrored).diagnosis;
    ASSERT_EQ(mirror.size(), 1U);
    EXPECT_EQ(mirror[0].cause, Cause::mirror);

    for (std::array<int, 3> order{0, 1, 2}; std::next_permutation(order.begin(), order.end());) {
        std::vector<std::uint8_t> levels = test_levels(raster);
        for (std::uint8_t& byte : levels)
            byte = (byte & 16) | (byte >> order[0] & 1) | (byte >> order[1] & 1) << 1 |
                   (byte >> order[2] & 1) << 2;
        const std::vector<Diagnosis> causes = receive_levels(raster, levels).diagnosis;
        ASSERT_EQ(causes.size(), 1U);
        EXPECT_EQ(causes[0].cause, Cause::lane_order);
    }
}

TEST(Diagnosis, DoesNotGuess) {
    const TestRaster raster;
    std::vector<std::uint8_t> levels = test_levels(raster);
    // R5 and R4 exchanged is none of the known faults.
    for (auto word = levels.begin(); word != levels.end(); word += 7) {
        const int differ = (word[1] ^ word[2]) & 1;
        word[1] ^= differ;
        word[2] ^= differ;
    }
    const Observations seen = receive_levels(raster, levels);
    EXPECT_EQ(rules_broken(seen), Names{"picture.match"});
    EXPECT_TRUE(seen.diagnosis.empty());
    EXPECT_EQ(Scoreboard(test_picture(raster)).wrong_bits(seen.last_frame), "R5 R4");
}

}  // namespace panelsim
