#include "testbenches/support/edp_sink.h"

#include "models/edp/frame_crc.h"
#include "models/edp/manchester.h"
#include "testbenches/support/findings.h"
#include "testbenches/support/test_files.h"

namespace panelsim {

TEST(EdpSymbols, DecodeThePublishedCodes) {
    using namespace symbol;
    const std::vector<std::tuple<Symbol, unsigned, unsigned>> codes{
        {bs, 0x17c, 0x283}, {be, 0x05b, 0x3a4},   {fs, 0x05e, 0x3a1},   {fe, 0x057, 0x3a8},
        {ss, 0x2bc, 0x143}, {se, 0x05d, 0x3a2},   {sr, 0x0bc, 0x343},   {bf, 0x33c, 0x0c3},
        {cp, 0x27c, 0x183}, {0x4a, 0x2aa, 0x2aa}, {0xcb, 0x18b, 0x18b}, {0x7e, 0x31e, 0x0e1}};
    for (const auto& [value, negative, positive] : codes) {
        EXPECT_EQ(decode_table()[negative] & (value_mask | 1 << illegal_when_negative_bit), value);
        EXPECT_EQ(decode_table()[positive] & (value_mask | 1 << illegal_when_positive_bit), value);
    }
    // 256 data symbols and 12 K-codes at each disparity
    for (const int bit : {illegal_when_negative_bit, illegal_when_positive_bit}) {
        EXPECT_EQ(std::count_if(decode_table().begin(), decode_table().end(),
                                [&](Symbol e) { return (e >> bit & 1) == 0; }),
                  268);
    }
}

TEST(EdpSymbols, ScramblerGivesThePublishedBytes) {
    const auto first = [](Scrambling s) {
        return Bytes(scrambler_sequence(s).begin(), scrambler_sequence(s).begin() + 32);
    };
    EXPECT_EQ(first(Scrambling::standard), hex_bytes("FF 17 C0 14 B2 E7 02 82 72 6E 28 A6 BE 6D BF 8D BE 40 "
                                                     "A7 E6 2C D3 E2 B2 07 02 77 2A CD 34 BE E0"));
    EXPECT_EQ(first(Scrambling::assr), hex_bytes("FF 97 C0 88 12 65 C9 94 BA BB AB 2A 01 14 61 2F 00 29 F8 "
                                                 "6F 87 CF F3 14 85 CF F1 64 07 C5 DF 3F"));
}

TEST(EdpFrameCrc, GivesThePublishedValues) {
    EXPECT_EQ(dpcd_frame_crc({4, 1, 8, {1 << 2, 2 << 2, 3 << 2, 4 << 2}})[2], 0xc406);
    Picture ramp = Picture::black(320, 24, 8);
    for (int y = 0; y < ramp.height; ++y) {
        for (int x = 0; x < ramp.width; ++x)
            ramp.row(y)[x] = make_pixel(x % 256, y, (3 * x + 5 * y + (x >> 8) + 128) % 256) << 2;
    }
    EXPECT_EQ(picture_crc32(ramp), 0x31543e31U);
    AuxBench bench;
    bench.ask("80 02 70 00 01");
    bench.registers.frame_shown(ramp);
    EXPECT_EQ(bench.ask("90 02 40 06"), hex_bytes("00 41 47 a1 a4 84 d6 21"));
}

TEST(EdpStream, UnpacksSixAndTenBitsInBothFramingsAtAnyBitOffset) {
    // 6 bits: R0 = 111111, G0 = 000000, B0 = 101010, then R1 = 000001, and B3 = 000011
    const std::vector<Pixel> six{make_pixel(63, 0, 42) << 4, make_pixel(1, 0, 0) << 4, 0,
                                 make_pixel(0, 0, 3) << 4};
    // 10 bits: R0 = 3ff, G0 = 001, B0 = 2aa, then R1 = 300, and B3 = 155
    const std::vector<Pixel> ten{make_pixel(0x3ff, 1, 0x2aa), make_pixel(0x300, 0, 0), 0,
                                 make_pixel(0, 0, 0x155)};
    for (const auto& [misc0, line, pixels] : {std::tuple{0x00, "fc 0a 81 00 00 00 00 00 03", six},
                                              {0x40, "ff c0 1a ab 00 00 00 00 00 00 00 00 00 01 55", ten}}) {
        for (const bool enhanced : {false, true}) {
            OneLane lane(enhanced);
            lane.frames(3, misc0, hex_bytes(line));
            for (int offset = 0; offset < 10; offset += 3) {
                const Observations seen = lane.receive(offset);
                EXPECT_EQ(rules_broken(seen), Names{});
                ASSERT_EQ(seen.frames.size(), 2U);
                EXPECT_EQ(std::vector<Pixel>(seen.last_frame.row(1), seen.last_frame.row(2)), pixels);
                EXPECT_NEAR(seen.measured->pixel_clock.hz(), 27e6, 1);
            }
        }
    }
}

TEST(EdpStream, FindsTheFirstSrWhereverTrainingEnds) {
    for (int repeats = 50; repeats < 80; ++repeats) {
        OneLane lane(false);
        lane.tps2(repeats);
        lane.frames(3, 0x20, Bytes(12));
        EXPECT_EQ(lane.receive().frames.size(), 2U) << repeats;
    }
}

TEST(EdpStream, ALineOfTheWrongLengthBreaksTheMsa) {
    OneLane lane(false);
    lane.frames(3, 0x20, Bytes(15));
    EXPECT_EQ(rules_broken(lane.receive()), Names{"edp.msa"});
}

TEST(EdpStream, FindsTheSeedWhateverMaudIs) {
    for (const Scrambling scrambling : {Scrambling::standard, Scrambling::assr}) {
        for (int first = 0; first < 256; first += 3) {
            OneLane lane(first % 2 == 0);
            lane.scrambling = scrambling;
            // A third of the streams change it on every line.
            lane.mvid_and_maud = [maud = first, step = first % 9 == 0 ? 37 : 0]() mutable {
                return Bytes{0x01, static_cast<std::uint8_t>(maud += step)};
            };
            lane.frames(4, 0x20, Bytes(12));
            const Observations seen = lane.receive();
            EXPECT_EQ(rules_broken(seen), Names{}) << first;
            EXPECT_EQ(seen.frames.size(), 3U) << first;
        }
    }
}

TEST(EdpStream, TheHeadersMvidIsTheMsas) {
    for (const std::uint8_t mvid : {0x04, 0x81, 0xf0}) {
        OneLane lane(false);
        lane.mvid_and_maud = [mvid] { return Bytes{mvid, 0}; };
        lane.frames(3, 0x20, Bytes(12));
        EXPECT_EQ(rules_broken(lane.receive()), Names{"edp.mvid"}) << int{mvid};
    }
}

TEST(EdpStream, AnEarlySrMayComeOnlyAsVideoStarts) {
    for (const int frame_with_sr : {0, 1}) {
        OneLane lane(false);
        lane.in_blanking = [&](int frame) {
            if (frame == frame_with_sr) lane.header(0x01, symbol::sr);
        };
        lane.frames(3, 0x20, Bytes(12));
        EXPECT_EQ(rules_broken(lane.receive()).count("edp.scrambler"),
                  static_cast<std::size_t>(frame_with_sr));
    }
}

TEST(EdpStream, ALaneThatDiesInTheCutOffFrameFails) {
    for (const auto& [words, errors] : {std::pair{300, Names{}}, {1500, Names{"edp.symbol"}}}) {
        OneLane lane(false);
        lane.frames(3, 0x20, Bytes(12));
        lane.raw(0x3fe, words);
        EXPECT_EQ(rules_broken(lane.receive()), errors) << words;
    }
}

TEST(EdpStream, APacketMustEnd) {
    for (const bool ends : {true, false}) {
        OneLane lane(false);
        lane.in_blanking = [&](int) {
            lane.control(symbol::ss);
            lane.data(Bytes(48));
            if (ends) lane.control(symbol::se);
        };
        lane.frames(3, 0x20, Bytes(12));
        EXPECT_EQ(rules_broken(lane.receive()), ends ? Names{} : Names{"edp.framing"});
    }
}

TEST(EdpStream, IdleMarkersAre8192SymbolsApart) {
    for (const std::size_t spacing : {8192, 4096, 12000}) {
        OneLane lane(true);
        lane.idle(4, spacing);
        lane.frames(3, 0x20, Bytes(12));
        const Observations seen = lane.receive();
        EXPECT_EQ(rules_broken(seen), Names{});
        EXPECT_EQ(rules_broken(seen, Severity::warning), spacing == 8192 ? Names{} : Names{"edp.framing"});
    }
}

TEST(EdpAux, AnswersAsTheDpcdIsLaidOut) {
    AuxBench bench;
    EXPECT_EQ(bench.ask("90 00 00 02"), hex_bytes("00 13 14 c4"));
    EXPECT_EQ(bench.ask("90 00 1c 03"), hex_bytes("00 78 69 00 00"));
    EXPECT_EQ(bench.ask("80 01 02 00 21"), hex_bytes("00"));
    EXPECT_EQ(bench.ask("40 00 50 00 08"), hex_bytes("00"));
    EXPECT_EQ(bench.ask("50 00 50 03"), hex_bytes("00 06 af ed 70"));
    EXPECT_EQ(bench.ask("50 00 37 00"), hex_bytes("40"));
    EXPECT_EQ(rules_broken(bench.observations), Names{});
}

TEST(EdpAux, CountsSymbolErrorsUntilRead) {
    AuxBench bench;
    bench.ask("80 01 00 02 0a 01 22");
    EdpBurst burst{{}, Frequency{270e6}.duration_of(2000), {}, {}};
    for (int i = 0; i < 200; ++i)
        burst.bits.insert(burst.bits.end(),
                          {0x17c, 0x18b, 0x283, 0x18b, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa});
    for (const int at : {905, 1305, 1405}) burst.bits[at] = 0x01f;  // balanced, and no code
    bench.link.receive(burst);
    EXPECT_EQ(bench.ask("90 02 02 02"), hex_bytes("00 07 00 01"));
    EXPECT_EQ(bench.ask("90 02 10 01"), hex_bytes("00 03 80"));
    EXPECT_EQ(bench.ask("90 02 10 01"), hex_bytes("00 00 80"));
}

TEST(EdpAux, HearsManchesterAtEitherEndOfItsRate) {
    // 26 zeros, the sync end, the bytes 90 01, and the stop
    std::string halves;
    for (int zero = 0; zero < 26; ++zero) halves += "01";
    halves +=
        "11110000"
        "1001011001010101"
        "0101010101010110"
        "11110000";
    for (const Time half_bit : {Time{400ns}, Time{600ns}}) {
        std::vector<Time> edges;
        for (std::size_t i = 1; i < halves.size(); ++i) {
            if (halves[i] != halves[i - 1]) edges.push_back(half_bit * static_cast<int>(i));
        }
        const AuxFrame frame = decode_manchester(edges);
        EXPECT_EQ(frame.fault, "");
        EXPECT_EQ(frame.bytes, hex_bytes("90 01"));
        EXPECT_EQ(frame.half_bit, half_bit);
        EXPECT_EQ(frame.precharge_zeros, 10);
        // Two public cores that drive monitors send the 16 zeros of the sync alone.
        edges.erase(edges.begin(), edges.begin() + 20);
        EXPECT_EQ(decode_manchester(edges).bytes, frame.bytes);
        EXPECT_EQ(decode_manchester(edges).precharge_zeros, 0);
        edges.erase(edges.begin(), edges.begin() + 2);
        EXPECT_NE(decode_manchester(edges).fault, "");
    }
}

}  // namespace panelsim
