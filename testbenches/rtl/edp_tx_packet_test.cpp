// edp_tx: secondary-data packets.
#include <fmt/format.h>

#include <random>

#include "edp_tx_bench.h"

namespace panelsim::edp_rtl_test {
namespace {

using Packet = EdpTransmitter::Packet;
using Lanes = std::array<std::vector<uint8_t>, 4>;

const Packet kVsc = {0x00, 0x07, 0x02, 0x08, 0x00, 0x05, 0x41, 0x47, 0xa1, 0xa4, 0x84, 0xd6};

struct Received {
    Packet bytes{};
    std::array<uint8_t, 12> parity{};
};

Received unmix(const Lanes& sent, int lanes) {
    Received received;
    std::array<size_t, 4> at{};
    for (int block = 0; block < 12; block += 2) {
        const int size = block < 4 ? 1 : 4;
        const int start = block < 4 ? block : 4 * (block - 3);
        std::array<std::vector<uint8_t>, 2> pair;
        for (int half = 0; half < 2; ++half) {
            const int lane = (block + half) % lanes;
            for (int i = 0; i <= size; ++i) pair[half].push_back(sent[lane].at(at[lane]++));
        }
        for (int i = 0; i <= size; ++i) {
            const int a = pair[0][i], b = pair[1][i];
            (i < size ? received.bytes[start + i] : received.parity[block]) = (b & 0xf0) | (a & 0x0f);
            (i < size ? received.bytes[start + size + i] : received.parity[block + 1]) =
                lanes == 1 ? (b & 0x0f) << 4 | a >> 4 : (a & 0xf0) | (b & 0x0f);
        }
    }
    return received;
}

Lanes sendOne(const Packet& packet, int lanes, BadParity fault = BadParity::none) {
    TxSetup setup;
    setup.format.lanes = lanes;
    TxBench bench(setup);
    write_packet(packet, bench.dut.sdp0_i);
    bench.dut.sdp_enable_i = 1;
    bench.dut.sdp_bad_parity_i = int(fault);
    bench.startVideo();
    bench.runLines(2);
    return bench.videoLines().at(0).packets.at(0);
}

TEST(EdpTxPackets, HaveTheKnownBytesOnEachLane) {
    const std::vector<std::string> layouts[] = {{"0010A0A581D732", "07060104444611", "025E", "08CD"},
                                                {"0010025EA0A581D732", "070608CD0104444611"},
                                                {"7060000182DE00C510454167120A0A484D13"}};
    for (const auto& layout : layouts) {
        const int lanes = int(layout.size());
        const Lanes sent = sendOne(kVsc, lanes);
        for (int lane = 0; lane < lanes; ++lane) {
            EXPECT_EQ(fmt::format("{:02X}", fmt::join(sent[lane], "")),
                      fmt::format("{:0<{}}", layout[lane], 96 / lanes));
        }
    }
}

TEST(EdpTxPackets, HaveTheKnownParityInEveryBlock) {
    using testing::ElementsAre;
    Packet packet = {0x00, 0x07, 0x05, 0x13};
    for (size_t i = 4; i < packet.size(); ++i) packet[i] = i % 4 + 1;
    for (int lanes : {1, 2, 4}) {
        EXPECT_THAT(unmix(sendOne(packet, lanes), lanes).parity,
                    ElementsAre(0x00, 0x16, 0xd8, 0x8a, 0x8c, 0x8c, 0x8c, 0x8c, 0x8c, 0x8c, 0x8c, 0x8c));
    }
    EXPECT_THAT(unmix(sendOne({0x00, 0x22, 0x02, 0x09}, 4), 4).parity,
                ElementsAre(0x00, 0x88, 0xce, 0x3a, 0, 0, 0, 0, 0, 0, 0, 0));
}

TEST(EdpTxPackets, TheFaultSpoilsOneParityByte) {
    for (auto [fault, block] : {std::pair{BadParity::header, 0}, {BadParity::data, 4}}) {
        auto expected = unmix(sendOne(kVsc, 2), 2).parity;
        expected[block] ^= 0xff;
        const Received spoilt = unmix(sendOne(kVsc, 2, fault), 2);
        EXPECT_EQ(spoilt.bytes, kVsc);
        EXPECT_EQ(spoilt.parity, expected);
    }
}

TEST(EdpTxPackets, EachEnabledSlotFollowsEachMsaAndLeavesTheLinesAlone) {
    std::mt19937 random(1);
    for (int lanes : {1, 2, 4}) {
        for (int enable : {0, 1, 2, 3}) {
            SCOPED_TRACE(testing::Message() << lanes << " lanes, slots " << enable);
            TxSetup setup;
            setup.format = {lanes, enable % 2 == 0};
            TxBench bench(setup);
            std::vector<Packet> expected;
            for (int slot = 0; slot < 2; ++slot) {
                Packet packet;
                for (uint8_t& byte : packet) byte = uint8_t(random());
                write_packet(packet, slot == 0 ? bench.dut.sdp0_i : bench.dut.sdp1_i);
                if (enable >> slot & 1) expected.push_back(packet);
            }
            bench.dut.sdp_enable_i = enable;
            const auto lines = bench.runFrames(2);
            expectTxFrames(bench, lines, 2);
            expectTxSpacing(setup, lines, 1.01);
            for (const StreamLine& line : lines) {
                std::vector<Packet> sent;
                for (const Lanes& packet : line.packets) sent.push_back(unmix(packet, lanes).bytes);
                EXPECT_EQ(sent, line.msa[0].empty() ? std::vector<Packet>{} : expected);
            }
        }
    }
}

// The figures of docs/rtl.md, and a fraction that takes BS through every slot
TEST(EdpTxPackets, DelayNoHeaderInTheShortestLineThatTheManualAllows) {
    for (auto [lanes, symbols] : {std::pair{4, 32 + 2 * 16}, {2, 48 + 2 * 28}, {1, 68 + 2 * 52}}) {
        for (int pixels : {1, 5, 12}) {
            SCOPED_TRACE(testing::Message() << lanes << " lanes of " << pixels << " pixels");
            const int h_total = symbols * lanes * 32 / 100;
            TxBench bench(
                {pixels * lanes, h_total, 2, 5, 8, 64, 162 * h_total / (symbols + 0.27), 162, 0, {lanes}});
            bench.dut.sdp_enable_i = 3;
            const auto lines = bench.runFrames(6);
            expectTxFrames(bench, lines, 6);
            expectTxSpacing(bench.setup, lines, 2);
        }
    }
}

// The lines are shorter than the packets, which must then hold the next header back.
TEST(EdpTxPackets, AreWholeThoughThePortsChangeOnEveryClock) {
    for (int lanes : {1, 2, 4}) {
        TxBench bench({4, 40, 2, 24, 8, 64, 150, 162, 0, {lanes}});
        bench.startVideo();
        std::mt19937 random(1);
        for (int clock = 0; clock < 10000; ++clock) {
            bench.dut.sdp_enable_i = random() % 4;
            for (int slot = 0; slot < 2; ++slot) {
                Packet packet;
                packet.fill(bench.dut.sdp_enable_i >> slot & 1 ? random() % 255 + 1 : 0);
                write_packet(packet, slot == 0 ? bench.dut.sdp0_i : bench.dut.sdp1_i);
            }
            bench.runClocks(1);
        }
        int count = 0;
        for (const StreamLine& line : bench.videoLines()) {
            for (const Lanes& packet : line.packets) {
                const Packet bytes = unmix(packet, lanes).bytes;
                EXPECT_NE(bytes[0], 0) << "a slot that was off";
                EXPECT_THAT(bytes, testing::Each(bytes[0]));
                ++count;
            }
        }
        EXPECT_GT(count, 5);
    }
}

}  // namespace
}  // namespace panelsim::edp_rtl_test
