// TPS4, packets, self refresh and the AUX backlight, with no source. Vectors are from Linux's msm and
// analogix drivers and from the Parretto core.
#include <gmock/gmock.h>
#include <zlib.h>

#include "models/board/board_monitor.h"
#include "models/edp/aux_text.h"
#include "testbenches/support/edp_sink.h"
#include "testbenches/support/findings.h"

namespace panelsim {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::vector<Field> panel_fields(const std::string& words) {
    std::vector<Field> fields;
    for (const std::string& word : split_words(words))
        fields.push_back({word.substr(0, word.find('=')), word.substr(word.find('=') + 1), ""});
    return fields;
}

/// A packet as one lane carries it.
Bytes on_one_lane(const std::string& header, Bytes data) {
    data.resize(32);
    std::vector<Bytes> blocks;
    for (const std::uint8_t byte : hex_bytes(header)) blocks.push_back({byte});
    for (auto four = data.begin(); four != data.end(); four += 4) blocks.emplace_back(four, four + 4);
    for (Bytes& block : blocks) block.push_back(sdp_parity(block));
    Bytes bytes;
    for (std::size_t k = 0; k < blocks.size(); ++k) {
        for (std::size_t i = 0; i < blocks[k].size(); ++i) {
            const unsigned even = blocks[k & ~1U][i];
            const unsigned odd = blocks[k | 1][i];
            bytes.push_back(k % 2 == 0 ? odd << 4 | (even & 15) : (even & 0xf0) | odd >> 4);
        }
    }
    return bytes;
}

Bytes colour_packet(std::uint8_t db16, std::uint8_t db17) {
    Bytes data(16);
    data.insert(data.end(), {db16, db17});
    return on_one_lane("00 07 05 13", data);
}

/// Three frames of 4x2 pixels at 8 bits a colour, whose MSA says 6 and defers to the packet.
Observations with_colour_from(const std::function<Bytes(int frame)>& packet, std::uint8_t misc0 = 0x00) {
    OneLane lane(false);
    lane.misc1 = 0x40;
    lane.in_blanking = [&](int frame) {
        if (const Bytes bytes = packet(frame); !bytes.empty()) lane.packet(bytes);
    };
    lane.frames(4, misc0, Bytes(12));
    return lane.receive();
}

struct BacklightBench {
    explicit BacklightBench(const std::string& fields) : aux(panel_fields(fields)) {}

    void ask(Time time, const std::string& requests) {
        for (const std::string& request : split(requests, ';')) {
            AuxTransaction transaction =
                aux.responder.answer(hex_bytes(request), time, time, true).transaction;
            transaction.end = time;
            board.dpcd_backlight().take(transaction);
        }
    }

    /// With video from 10 to 300 ms.
    const Observations& finish() {
        board.finish({{{10ms, 300ms}}, {{10ms, 300ms}}}, 400ms);
        return aux.observations;
    }

    AuxBench aux;
    BoardMonitor board{aux.panel, aux.observations};
};

// Pn = 11, F = 13, the level by AUX, and half of full scale
const std::string half_bright = "80 07 24 00 0b; 80 07 28 00 0d; 80 07 21 00 0a; 80 07 22 01 04 00";
const std::string light_on = "80 07 20 00 01";
const std::string light_off = "80 07 20 00 00";

}  // namespace

TEST(EdpTps4, TrainsOnThePublishedCodesOnlyWhileItIsAnnounced) {
    OneLane lane(false);
    lane.tps4(2000);
    const std::vector<std::uint16_t> period(lane.codes().begin(), lane.codes().begin() + 252);
    ASSERT_EQ(crc32(0, reinterpret_cast<const Bytef*>(period.data()), 2 * period.size()), 0x06c71d5bU);
    for (const auto& [pattern, status] : {std::pair{"07", "00 07 00 01"}, {"21", "00 05 00 01"}}) {
        AuxBench bench(panel_fields("edp.tps4=true"));
        bench.ask(std::string("80 01 00 02 0a 01 ") + pattern);
        bench.link.receive({{}, Frequency{270e6}.duration_of(2000), lane.codes(), {}});
        EXPECT_EQ(bench.link.lane(0).pattern, LanePattern::tps4);
        EXPECT_EQ(bench.ask("90 02 02 02"), hex_bytes(status));
    }
}

TEST(EdpTps4, IsNeverTakenForTheStreamWhereverItEnds) {
    for (std::size_t length = 600; length < 1200; length += 1 + length % 5) {
        // Cut there, its K-codes and the stream's first SR cannot be told apart.
        if (length % 252 == 1 || length % 252 == 3) continue;
        OneLane lane(length % 2 == 0);
        lane.scrambling = length % 3 == 0 ? Scrambling::assr : Scrambling::standard;
        lane.raw(0x2aa, 300 + length % 7 * 37);
        lane.tps4(length);
        lane.frames(3, 0x20, Bytes(12));
        const Observations seen = lane.receive();
        EXPECT_EQ(seen.frames.size(), 2U) << length;
        EXPECT_THAT(seen.notes, testing::Each(testing::Not(HasSubstr("would break")))) << length;
    }
}

TEST(EdpCapabilities, ThoseAt2200AreLaidOutAsOnARealMonitor) {
    AuxBench bench(
        panel_fields("edp.max_rate=8.1Gbps edp.rates= edp.tps4=true edp.extended_capabilities=true"));
    EXPECT_EQ(bench.ask("90 00 00 03"), hex_bytes("00 12 14 c4 01"));
    EXPECT_EQ(bench.ask("90 00 0e 00"), hex_bytes("00 80"));
    EXPECT_EQ(bench.ask("90 22 00 03"), hex_bytes("00 14 1e c4 81"));
    EXPECT_EQ(bench.registers.capabilities().max_rate_bps, 8.1e9);
}

TEST(EdpCapabilities, EachFeatureIsAtItsAddress) {
    AuxBench bench(
        panel_fields("edp.fast_training=true edp.vsc=true edp.adaptive_sync=true edp.self_refresh=true "
                     "edp.self_refresh_setup=220us "
                     "edp.self_refresh_training=false edp.aux_backlight=both"));
    EXPECT_EQ(bench.ask("90 00 03 00"), hex_bytes("00 41"));
    EXPECT_EQ(bench.ask("90 22 10 04"), hex_bytes("00 08 00 00 00 01"));
    EXPECT_EQ(bench.ask("90 00 70 01"), hex_bytes("00 01 05"));
    EXPECT_EQ(bench.ask("90 07 01 01"), hex_bytes("00 87 27"));
    EXPECT_EQ(AuxBench().ask("90 07 01 01"), hex_bytes("00 80 00"));
}

TEST(EdpPackets, ParityIsThePublishedOne) {
    for (const auto& [bytes, parity] : {std::pair{"00", 0x00},
                                        {"07", 0x16},
                                        {"02", 0xce},
                                        {"08", 0x5d},
                                        {"05", 0xd8},
                                        {"13", 0x8a},
                                        {"22", 0x88},
                                        {"09", 0x3a},
                                        {"01 02 03 04", 0x8c}})
        EXPECT_EQ(sdp_parity(hex_bytes(bytes)), parity) << bytes;
}

TEST(EdpPackets, AreUnmixedAtEachWidthAndNoFlippedBitGetsThrough) {
    for (const char* text : {"00 10 a0 a5 81 d7 32, 07 06 01 04 44 46 11, 02 5e, 08 cd",
                             "00 10 02 5e a0 a5 81 d7 32, 07 06 08 cd 01 04 44 46 11",
                             "70 60 00 01 82 de 00 c5 10 45 41 67 12 0a 0a 48 4d 13"}) {
        std::vector<Bytes> lanes;
        for (const std::string& lane : split(text, ',')) lanes.push_back(hex_bytes(lane));
        for (Bytes& lane : lanes) lane.resize(48 / lanes.size());
        const Sdp packet = Sdp::from_lanes(lanes);
        EXPECT_TRUE(packet.header_sound && packet.data_sound) << text;
        EXPECT_EQ((Bytes{packet.type, packet.revision, packet.length}), hex_bytes("07 02 08"));
        Bytes data = hex_bytes("00 05 41 47 a1 a4 84 d6");
        data.resize(32);
        EXPECT_EQ(packet.data, data);
        for (std::size_t bit = 0; bit < 384; ++bit) {
            std::vector<Bytes> spoilt = lanes;
            spoilt[bit % lanes.size()][bit / lanes.size() / 8] ^= 1 << bit / lanes.size() % 8;
            const Sdp damaged = Sdp::from_lanes(spoilt);
            EXPECT_FALSE(damaged.header_sound && damaged.data_sound) << bit;
        }
    }
}

TEST(EdpPackets, TheColourComesFromTheVscPacket) {
    const Observations rgb = with_colour_from([](int) { return colour_packet(0x00, 1); });
    EXPECT_TRUE(rgb.findings.list().empty());
    EXPECT_EQ(rgb.last_frame.bpc, 8);
    EXPECT_THAT(rgb.notes, Contains("Secondary-data packets: 4 VSC"));
    EXPECT_EQ(rules_broken(with_colour_from([](int) { return colour_packet(0x10, 1); }, 0x20)),
              (Names{"edp.sdp", "link.no_video"}));
    EXPECT_EQ(rules_broken(with_colour_from([](int) { return colour_packet(0x00, 2); }, 0x20)),
              Names{"edp.msa"});
}

TEST(EdpPackets, AMissingColourFailsAndALateOrDamagedOneWarns) {
    EXPECT_EQ(rules_broken(with_colour_from([](int) { return Bytes{}; }, 0x20)), Names{"edp.sdp"});
    EXPECT_EQ(rules_broken(with_colour_from([](int) { return on_one_lane("00 07 02 08", {}); }, 0x20)),
              Names{"edp.sdp"});
    const auto late = [](int frame) { return frame == 0 ? Bytes{} : colour_packet(0x00, 1); };
    const auto damaged = [](int) {
        Bytes bytes = colour_packet(0x00, 1);
        bytes[20] ^= 4;
        return bytes;
    };
    for (const Observations& seen : {with_colour_from(late, 0x20), with_colour_from(damaged, 0x20)}) {
        EXPECT_EQ(rules_broken(seen), Names{});
        EXPECT_EQ(rules_broken(seen, Severity::warning), Names{"edp.sdp"});
        EXPECT_EQ(seen.frames.size(), 3U);
    }
}

TEST(EdpPackets, AdaptiveSyncIsHeldAgainstTheFramesAndOthersAreCounted) {
    // The frames have 4 lines, and come at 337.5 kHz.
    for (const auto& [data, holds] : {std::pair{"01 04 00", true},
                                      {"01 05 00", false},
                                      {"00 03 00", true},
                                      {"00 05 00", false},
                                      {"02 04 00 3c", true},
                                      {"03 04 00 3c", false}}) {
        OneLane lane(false);
        lane.in_blanking = [&, bytes = hex_bytes(data)](int) {
            lane.packet(on_one_lane("00 22 02 09", bytes));
            lane.packet(on_one_lane("00 87 1d 4c", {1, 2, 3}));
        };
        lane.frames(4, 0x20, Bytes(12));
        const Observations seen = lane.receive();
        EXPECT_EQ(rules_broken(seen), Names{});
        EXPECT_EQ(rules_broken(seen, Severity::warning), holds ? Names{} : Names{"edp.sdp"}) << data;
        EXPECT_THAT(seen.notes, Contains("Secondary-data packets: 4 adaptive-sync; 4 type 87, passed over"));
    }
}

TEST(EdpSelfRefresh, LanesMayRestInACaptureOnlyOnceItIsEntered) {
    for (const bool enters : {true, false}) {
        OneLane lane(false);
        lane.in_blanking = [&](int frame) {
            lane.packet(on_one_lane("00 07 02 08", {0, enters && frame > 0}));
        };
        lane.frames(4, 0x20, Bytes(12));
        lane.header(0x01);
        lane.raw(0, 20000);
        EXPECT_EQ(rules_broken(lane.receive()).empty(), enters);
    }
}

TEST(EdpBacklight, LevelAndFrequencyAreThoseOfLinuxsFormula) {
    BacklightBench bench("edp.aux_backlight=only");
    bench.ask(50ms, half_bright);
    bench.ask(100ms, light_on);
    bench.ask(200ms, light_off);
    const Findings& findings = bench.finish().findings;
    EXPECT_TRUE(findings.list().empty());
    EXPECT_NEAR(*findings.record(Rule::backlight_pwm_frequency).lowest, 1014, 0.5);
    EXPECT_DOUBLE_EQ(*findings.record(Rule::backlight_pwm_duty).lowest, 1024.0 / 2047);
    EXPECT_DOUBLE_EQ(*findings.record(Rule::power_video_to_backlight).lowest, 0.09);
    EXPECT_DOUBLE_EQ(*findings.record(Rule::power_backlight_to_video_off).lowest, 0.1);
}

TEST(EdpBacklight, BreaksTheSameLimitsAsThePins) {
    for (const auto& [change, rule] : {std::pair{"80 07 22 01 00 66", "backlight.pwm_duty"},
                                       {"80 07 28 00 42", "backlight.pwm_frequency"},
                                       {"80 07 28 00 01", "backlight.pwm_frequency"}}) {
        for (const Time time : {Time{150ms}, Time{250ms}}) {
            BacklightBench bench("edp.aux_backlight=both");
            bench.ask(50ms, half_bright);
            bench.ask(100ms, light_on);
            if (time > 200ms) bench.ask(200ms, light_off);
            bench.ask(time, change);
            bench.ask(260ms, light_off);
            EXPECT_EQ(rules_broken(bench.finish()), time > 200ms ? Names{} : Names{rule}) << change;
        }
    }
    BacklightBench bench("edp.aux_backlight=only");
    bench.ask(50ms, half_bright);
    bench.ask(100ms, light_on);
    EXPECT_EQ(rules_broken(bench.finish()), Names{"power.backlight_to_video_off"});
}

TEST(EdpBacklight, ThePwmPinCountsOnlyInTheModesThatHeedIt) {
    for (const auto& [mode, errors, warnings] : {std::tuple{"00", Names{"backlight.pwm_duty"}, Names{}},
                                                 {"01", {}, {"edp.dpcd"}},
                                                 {"02; 80 07 22 01 04 00", {}, {}},
                                                 {"03; 80 07 22 01 04 00", {"backlight.pwm_duty"}, {}}}) {
        BacklightBench bench("edp.aux_backlight=both");
        bench.ask(50ms, std::string("80 07 21 00 ") + mode);
        for (Time time = 60ms; time < 250ms; time += 1ms) {
            bench.board.sample_logic(BoardPin::pwm, time, true);
            bench.board.sample_logic(BoardPin::pwm, time + 20us, false);
        }
        bench.ask(100ms, light_on);
        bench.ask(200ms, light_off);
        EXPECT_EQ(rules_broken(bench.finish()), errors) << mode;
        EXPECT_EQ(rules_broken(bench.aux.observations, Severity::warning), warnings) << mode;
    }
}

TEST(EdpBacklight, ALevelOfZeroFailsOnlyIfThereIsNoOther) {
    for (const bool fades_out : {true, false}) {
        BacklightBench bench("edp.aux_backlight=only");
        bench.ask(50ms, half_bright);
        if (!fades_out) bench.ask(60ms, "80 07 22 01 00 00");
        bench.ask(100ms, light_on);
        bench.ask(190ms, "80 07 22 01 00 00");
        bench.ask(200ms, light_off);
        EXPECT_EQ(rules_broken(bench.finish()), fades_out ? Names{} : Names{"backlight.pwm_duty"});
    }
}

TEST(EdpBacklight, APanelOfOneByteTakesItFrom722) {
    BacklightBench bench("edp.aux_backlight=only edp.backlight_bits=8");
    bench.ask(50ms, "80 07 24 00 0b; 80 07 21 00 02; 80 07 22 00 33");
    bench.ask(100ms, light_on);
    EXPECT_EQ(bench.aux.ask("90 07 24 00"), hex_bytes("00 08"));
    EXPECT_DOUBLE_EQ(*bench.finish().findings.record(Rule::backlight_pwm_duty).lowest, 0.2);
}

TEST(EdpAuxText, PutsTheRegistersIntoWords) {
    const auto words = [](std::uint32_t address, const std::string& bytes) {
        AuxTransaction transaction;
        transaction.address = address;
        transaction.data = hex_bytes(bytes);
        return describe_meaning(transaction);
    };
    EXPECT_EQ(words(0x2200, "14 1e c4 c1"),
              "DPCD 1.4; up to 8.1 Gbit/s; 4 lanes, TPS3, enhanced framing; training without AUX, TPS4");
    EXPECT_EQ(words(0x070, "01 05"), "self refresh 1; setup 220 us, no training on exit");
    EXPECT_EQ(words(0x170, "05"), "self refresh on, verify CRC");
    EXPECT_EQ(words(0x2006, "01 00 02"), "CRC error; self refresh showing its buffer");
    EXPECT_EQ(words(0x720, "01 0a 04 00 0b"),
              "backlight on; level by AUX, frequency by AUX; level 1024; level of 11 bits");
}

}  // namespace panelsim
