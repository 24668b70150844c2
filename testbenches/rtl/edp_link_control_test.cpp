// Drives edp_link_control against a mock sink.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

#include "Vedp_link_control.h"
#include "edp_aux_sink_mock.h"
#include "edp_link_trainer_enums.h"
#include "verilated.h"

namespace panelsim::edp_rtl_test {
namespace {

namespace trainer = edp_link_trainer;

using AuxReply = std::optional<AuxBytes>;
using LinkSettings = std::vector<std::pair<int, int>>;  // {rate, lanes}

enum AuxResult { kAuxAck, kAuxNack, kAuxDeferred, kAuxI2cNack, kAuxTimeout };

class EdpLinkControl : public testing::Test {
    VerilatedContext context_;

protected:
    EdpLinkControl() : dut((context_.threads(1), &context_)) {
        setDpcd(0x000, {0x12, 0x14, 0xc4, 0x01, 0, 0, 0x01, 0x40, 0, 0, 0, 0, 0, 0x01, 0, 0});
        sink.intercept = [this](const AuxExchange& exchange) { return watch(exchange); };
        dut.defer_limit_i = 32;
        dut.want_tps3_i = 1;
        dut.payload_kbps_i = 100000;
        dut.mode_valid_i = dut.enable_i = dut.hpd_i = 1;
        runUs(1);
        dut.rst_ni = 1;
    }

    void setDpcd(unsigned address, const AuxBytes& bytes) {
        for (uint8_t byte : bytes) sink.dpcd[address++] = byte;
    }

    void addRateTable() {
        sink.dpcd[0x00d] |= 0x08;
        sink.dpcd[0x700] = 0x03;
        unsigned address = 0x010;
        for (int rate : {8100, 10800, 12150, 13500, 16200, 21600, 27000}) {
            setDpcd(address, {uint8_t(rate), uint8_t(rate >> 8)});
            address += 2;
        }
    }

    // Holds the lanes against what is announced, and keeps the status registers up to date.
    AuxReply watch(const AuxExchange& exchange) {
        if (exchange.command() == 8 && exchange.address() == 0x102 && !dut.manual_i) {
            const int announced = exchange.request.at(4) == 0x07 ? 4 : exchange.request.at(4) & 3;
            EXPECT_TRUE(dut.phy_enable_o);
            EXPECT_TRUE(announced ? dut.training_pattern_o == announced : dut.training_pattern_o != 0);
            if (announced == 1) attempts.emplace_back(dut.rate_o, dut.lane_count_o);
        }
        if (exchange.command() == 9 && exchange.address() == 0x202) {
            unsigned status = 0, request = 0;
            for (int lane = 0; lane < dut.lane_count_o; ++lane) {
                EXPECT_EQ(sink.dpcd[0x103 + lane] & 0x1b, swing(lane) | (dut.pre_emphasis_o >> 2 * lane & 3)
                                                                            << 3);
                status |= (lane_status(lane) & (dut.training_pattern_o == 1 ? 1 : 7)) << 4 * lane;
                request |= lane_request(lane) << 4 * lane;
            }
            setDpcd(0x202, {uint8_t(status), uint8_t(status >> 8), aligned, 0, uint8_t(request),
                            uint8_t(request >> 8)});
        }
        return fault ? fault(exchange) : std::nullopt;
    }

    int swing(int lane) const { return dut.swing_o >> 2 * lane & 3; }

    void tick() {
        dut.aux_i = sink.step(dut.aux_oe_o, dut.aux_o);
        dut.clk_aux_i = 1;
        dut.eval();
        dut.clk_aux_i = 0;
        dut.eval();
        if (dut.edid_valid_o) edid.push_back(dut.edid_data_o);
    }
    void runUs(int us) {
        for (int i = 0; i < 16 * us; ++i) tick();
    }
    // Clocks only while idle_o is low, as a host that saves time would.
    void settle() {
        dut.eval();
        for (int i = 0; i < 16 * 200000 && !dut.idle_o; ++i) tick();
        ASSERT_TRUE(dut.idle_o);
    }
    void pulseHpd(int us) {
        dut.hpd_i = 0;
        runUs(us);
        dut.hpd_i = 1;
        settle();
    }

    // Settles, and returns each pattern that the lanes carried meanwhile, with its length in us.
    std::vector<std::pair<int, int>> patternsSent() {
        std::array<int, 5> clocks{};
        std::vector<std::pair<int, int>> sent;
        for (dut.eval(); !dut.idle_o; tick()) {
            const int pattern = dut.training_pattern_o;
            if (pattern == 0) continue;
            if (sent.empty() || sent.back().first != pattern) sent.emplace_back(pattern, 0);
            sent.back().second = ++clocks.at(pattern) / 16;
        }
        return sent;
    }

    // Makes the request with these bytes in manual mode, and returns the reply.
    AuxBytes manual(const AuxBytes& request) {
        dut.manual_i = 1;
        return byHost(request);
    }
    AuxBytes byHost(const AuxBytes& request) {
        dut.manual_command_i = request[0] >> 4;
        dut.manual_address_i = (request[0] & 15) << 16 | request[1] << 8 | request[2];
        dut.manual_address_only_i = request.size() == 3;
        dut.manual_length_i = request.size() > 3 ? request[3] : 0;
        dut.manual_count_i = request.size() > 3 ? request.size() - 4 : 0;
        for (int word = 0; word < 4; ++word) dut.manual_data_i[word] = 0;
        for (size_t i = 4; i < request.size(); ++i) dut.manual_data_i[i / 4 - 1] |= request[i] << 8 * (i % 4);
        dut.manual_start_i = 1;
        tick();
        dut.manual_start_i = 0;
        settle();
        AuxBytes reply = {dut.aux_reply_o};
        for (int i = 0; i < dut.aux_reply_count_o; ++i)
            reply.push_back(dut.aux_reply_data_o[i / 4] >> 8 * (i % 4));
        return reply;
    }

    // The next requests get these replies.
    void replyWith(std::vector<AuxBytes> replies) {
        fault = [replies, next = size_t{0}](const AuxExchange&) mutable {
            return next < replies.size() ? AuxReply(replies[next++]) : std::nullopt;
        };
    }

    std::vector<AuxBytes> requests() const {
        std::vector<AuxBytes> all;
        for (const auto& exchange : sink.log) all.push_back(exchange.request);
        return all;
    }
    long countOf(const AuxBytes& request) const {
        const auto all = requests();
        return std::count(all.begin(), all.end(), request);
    }
    long statusReads() const { return countOf({0x90, 0x02, 0x02, 0x05}); }

    // The first request to that address comes so long after the reply before it, less the usual turnaround.
    double waitBeforeUs(unsigned address, int skip = 0) const {
        const auto gap = [&](size_t i) { return sink.log.at(i).start_us - sink.log.at(i - 1).reply_end_us; };
        size_t i = 1;
        while (sink.log.at(i).address() != address || skip-- > 0) ++i;
        return gap(i) - gap(1);
    }

    void restart() {
        dut.enable_i = 0;
        settle();
        sink.log.clear();
        attempts.clear();
        dut.enable_i = 1;
        settle();
    }

    void expectFailed(int failure) {
        EXPECT_TRUE(dut.failed_o);
        EXPECT_EQ(dut.failure_o, failure);
        EXPECT_FALSE(dut.link_up_o || dut.phy_enable_o);
        EXPECT_EQ(sink.dpcd[0x102], 0);
    }

    Vedp_link_control dut;
    AuxSinkMock sink;
    std::function<AuxReply(const AuxExchange&)> fault;
    std::function<int(int)> lane_status = [](int) { return 7; };
    std::function<int(int)> lane_request = [](int) { return 0; };
    uint8_t aligned = 1;
    LinkSettings attempts;
    AuxBytes edid;
};

TEST_F(EdpLinkControl, ReplaysARealExchangeAtAnyLegalBitRate) {
    const AuxBytes reply = {0x00, 0x11, 0x0a, 0xa4, 0x01, 0x01, 0x00, 0x01, 0x81, 0x00, 0x00, 0x00, 0x00};
    dut.hpd_i = 0;
    dut.defer_limit_i = 0;
    for (int half_ns = 400; half_ns <= 600; half_ns += 5) {
        SCOPED_TRACE(half_ns);
        sink.half_bit_us = half_ns / 1000.0;
        sink.turnaround_us = 1 + (half_ns - 400) * 1.493;
        sink.log.clear();
        replyWith({reply, {0x80}});
        EXPECT_EQ(manual({0x90, 0x00, 0x00, 0x0b}), reply);
        EXPECT_EQ(dut.aux_result_o, kAuxAck);
        EXPECT_EQ(manual({0x50, 0x00, 0x50}), AuxBytes{0x80});  // the only reply that starts with a one
        EXPECT_EQ(requests(), (std::vector<AuxBytes>{{0x90, 0x00, 0x00, 0x0b}, {0x50, 0x00, 0x50}}));
    }
}

TEST_F(EdpLinkControl, SendsLongAndMalformedRequestsAsGiven) {
    AuxBytes longest = {0x8f, 0x12, 0x34, 0x0f};
    for (int i = 0; i < 16; ++i) longest.push_back(uint8_t(17 * i));
    const AuxBytes malformed = {0x80, 0x01, 0x00, 0x20, 0xaa};
    replyWith({{0x00}, {0x10, 0x00}});
    manual(longest);
    EXPECT_EQ(manual(malformed), (AuxBytes{0x10, 0x00}));
    EXPECT_EQ(dut.aux_result_o, kAuxNack);
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{longest, malformed}));
}

TEST_F(EdpLinkControl, RepeatsADeferredRequestAfter500Us) {
    const AuxBytes request = {0x80, 0x01, 0x03, 0x03, 0x00, 0x00, 0x00, 0x00};
    replyWith({{0x20}});
    EXPECT_EQ(manual(request), AuxBytes{0x00});
    ASSERT_EQ(requests(), (std::vector<AuxBytes>{request, request}));
    EXPECT_NEAR(sink.log[1].start_us - sink.log[0].reply_end_us, 510, 5);
}

TEST_F(EdpLinkControl, FollowsAnUnfinishedI2cWriteWithWriteStatus) {
    const AuxBytes write = {0x40, 0x00, 0x50, 0x01, 0x12, 0x34}, status = {0x60, 0x00, 0x50};
    replyWith({{0x20}, {0x80}, {0x00, 0x01}, {0x00}});
    manual(write);
    EXPECT_EQ(dut.aux_result_o, kAuxAck);
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{write, write, status, status}));
}

TEST_F(EdpLinkControl, ManualModeSetsTheLinkDirectly) {
    dut.manual_i = dut.manual_phy_enable_i = 1;
    dut.manual_rate_i = 13500;
    dut.manual_training_pattern_i = 3;
    settle();
    EXPECT_TRUE(dut.phy_enable_o);
    EXPECT_EQ(dut.rate_o, 13500);
    EXPECT_EQ(dut.training_pattern_o, 3);
    EXPECT_EQ(dut.state_o, trainer::Manual);
    EXPECT_TRUE(sink.log.empty());
}

TEST_F(EdpLinkControl, TrainsInOrder) {
    dut.want_assr_i = dut.want_enhanced_framing_i = dut.want_downspread_i = dut.want_ignore_msa_i = 1;
    dut.hpd_i = dut.mode_valid_i = 0;
    settle();
    EXPECT_TRUE(sink.log.empty());
    dut.hpd_i = 1;
    settle();
    EXPECT_TRUE(dut.mode_request_o);
    dut.mode_valid_i = 1;
    settle();

    // This sink has no EDID, which is asked for four times.
    std::vector<AuxBytes> expected;
    for (int reading = 0; reading < 4; ++reading)
        expected.insert(expected.end(), {{0x90, 0x00, 0x00, 0x0f}, {0x40, 0x00, 0x50}, {0x10, 0x00, 0x50}});
    expected.insert(expected.end(), {{0x80, 0x06, 0x00, 0x00, 0x01},
                                     {0x80, 0x01, 0x07, 0x01, 0x90, 0x01},
                                     {0x80, 0x01, 0x0a, 0x00, 0x01},
                                     {0x80, 0x01, 0x00, 0x01, 0x14, 0x84},
                                     {0x80, 0x01, 0x02, 0x04, 0x21, 0, 0, 0, 0},
                                     {0x90, 0x02, 0x02, 0x05},
                                     {0x80, 0x01, 0x02, 0x04, 0x23, 0, 0, 0, 0},
                                     {0x90, 0x02, 0x02, 0x05},
                                     {0x80, 0x01, 0x02, 0x00, 0x00}});
    EXPECT_EQ(requests(), expected);
    EXPECT_NEAR(waitBeforeUs(0x107), 1000, 0.4);
    EXPECT_NEAR(waitBeforeUs(0x202), 100, 0.4);
    EXPECT_NEAR(waitBeforeUs(0x202, 1), 400, 0.4);
    EXPECT_TRUE(dut.link_up_o && dut.phy_enable_o && dut.assr_o && dut.enhanced_framing_o);
    EXPECT_EQ(dut.training_pattern_o, 0);
}

TEST_F(EdpLinkControl, UsesOnlyWhatTheSinkAdvertises) {
    setDpcd(0x000, {0x11, 0x0a, 0x02, 0, 0, 0, 0x01, 0, 0, 0, 0, 0, 0, 0, 0x01, 0});
    dut.want_assr_i = dut.want_enhanced_framing_i = dut.want_downspread_i = dut.want_ignore_msa_i = 1;
    settle();
    EXPECT_TRUE(dut.link_up_o);
    EXPECT_FALSE(dut.assr_o || dut.enhanced_framing_o || dut.downspread_o || dut.ignore_msa_o);
    EXPECT_EQ(countOf({0x80, 0x01, 0x00, 0x01, 0x0a, 0x02}), 1);
    EXPECT_EQ(countOf({0x80, 0x01, 0x02, 0x02, 0x22, 0, 0}), 1);
    for (int read : {0, 1}) EXPECT_NEAR(waitBeforeUs(0x202, read), 4000, 0.4);
}

TEST_F(EdpLinkControl, TakesAReservedIntervalForTheLongest) {
    setDpcd(0x000, {0x14});
    sink.dpcd[0x00e] = 5;
    settle();
    EXPECT_NEAR(waitBeforeUs(0x202), 100, 0.4);  // from DPCD 1.4, whatever the interval
    EXPECT_NEAR(waitBeforeUs(0x202, 1), 16000, 0.4);
}

TEST_F(EdpLinkControl, ReadsEveryEdidBlockThroughShortReadsAndDefers) {
    for (int i = 0; i < 512; ++i) sink.edid.push_back(uint8_t(i * 7 + i / 128));
    sink.edid[126] = 3;
    for (auto block = sink.edid.begin(); block != sink.edid.end(); block += 128)
        block[127] = uint8_t(-std::accumulate(block, block + 127, 0));
    sink.i2c_read_limit = 11;
    fault = [count = 0](const AuxExchange& exchange) mutable {
        return exchange.command() == 5 && ++count % 9 == 0 ? AuxReply(AuxBytes{0x80}) : std::nullopt;
    };
    settle();
    EXPECT_EQ(edid, sink.edid);
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, ReadsAnEdidFourTimesWhileItsSumIsWrong) {
    sink.edid.resize(128);
    sink.edid[20] = 1;
    settle();
    EXPECT_EQ(edid.size(), 4 * 128U);
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, PowersTheSinkDownAndTrainsAgainOnWaking) {
    settle();
    sink.log.clear();
    dut.sleep_i = 1;
    settle();
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{{0x80, 0x06, 0x00, 0x00, 0x02}}));
    EXPECT_FALSE(dut.link_up_o || dut.phy_enable_o);
    dut.sleep_i = 0;
    settle();
    EXPECT_EQ(requests().at(1), (AuxBytes{0x80, 0x06, 0x00, 0x00, 0x01}));
    EXPECT_EQ(attempts.size(), 2U);
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, TakesHbr3AndTps4FromTheExtendedCapabilities) {
    // A real monitor's two copies
    setDpcd(0x000, {0x12, 0x14, 0xc4, 0x81});
    setDpcd(0x2200, {0x14, 0x1e, 0xc4, 0x81});
    sink.dpcd[0x00e] = 0x80;
    dut.want_tps4_i = 1;
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{40500, 4}}));
    EXPECT_EQ(sink.dpcd[0x100], 0x1e);
    EXPECT_EQ(countOf({0x80, 0x01, 0x02, 0x04, 0x07, 0, 0, 0, 0}), 1);
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, UsesTps4AndTheExtendedCapabilitiesOnlyWhereTheyCount) {
    struct Case {
        AuxBytes base, extended;
        uint8_t at_00e, want_tps4;
        int rate, pattern_byte;
    };
    const std::vector<Case> cases{
        {{0x12, 0x14, 0xc4, 0x81}, {0x14, 0x1e, 0xc4, 0x81}, 0x00, 1, 27000, 0x23},  // not announced
        {{0x14, 0x14, 0xc4, 0x81}, {0x00, 0x00, 0x00, 0x00}, 0x80, 1, 27000, 0x07},
        {{0x14, 0x14, 0xc4, 0x01}, {0x13, 0x1e, 0xc4, 0x81}, 0x80, 1, 27000, 0x23},
        {{0x14, 0x14, 0xc4, 0x01}, {0x14, 0x14, 0xc4, 0x81}, 0x80, 1, 27000, 0x07},
        {{0x14, 0x1e, 0xc4, 0x01}, {0x00, 0x00, 0x00, 0x00}, 0x00, 1, 40500, 0x23},
        {{0x14, 0x1e, 0xc4, 0x81}, {0x00, 0x00, 0x00, 0x00}, 0x00, 0, 40500, 0x23}};
    for (const Case& each : cases) {
        SCOPED_TRACE(&each - cases.data());
        setDpcd(0x000, each.base);
        setDpcd(0x2200, each.extended);
        sink.dpcd[0x00e] = each.at_00e;
        dut.want_tps4_i = each.want_tps4;
        restart();
        EXPECT_EQ(dut.rate_o, each.rate);
        EXPECT_EQ(countOf({0x80, 0x01, 0x02, 0x04, uint8_t(each.pattern_byte), 0, 0, 0, 0}), 1);
        EXPECT_EQ(countOf({0x90, 0x22, 0x00, 0x0e}) != 0, each.at_00e != 0);
    }
}

// A sink with TPS4 that has been trained once, at swing 1 on two lanes.
class EdpLinkControlAgain : public EdpLinkControl {
protected:
    using Patterns = std::vector<std::pair<int, int>>;

    EdpLinkControlAgain() {
        setDpcd(0x000, {0x14, 0x14, 0xc4, 0xc1});
        dut.want_tps4_i = dut.want_fast_training_i = 1;
        dut.fast_training_us_i = 500;
        lane_request = [](int) { return 1; };
        lane_status = [this](int lane) { return swing(lane) == 1 && lane < 2 ? 7 : 0; };
        dut.payload_kbps_i = 0;
        dut.force_rate_i = 27000;
    }

    // Raises the input, and lowers it again.
    Patterns pause(uint8_t& input) {
        settle();
        sink.log.clear();
        input = 1;
        settle();
        EXPECT_FALSE(dut.link_up_o || dut.phy_enable_o);
        input = 0;
        Patterns sent = patternsSent();
        EXPECT_TRUE(dut.link_up_o);
        EXPECT_EQ(dut.lane_count_o, 2);
        EXPECT_EQ(dut.swing_o, 0x05);
        return sent;
    }

    const AuxBytes power_up{0x80, 0x06, 0x00, 0x00, 0x01}, read_status{0x90, 0x02, 0x02, 0x05};
};

TEST_F(EdpLinkControlAgain, WakesWithoutAuxOnTheLinkThatItHad) {
    EXPECT_EQ(pause(dut.sleep_i), (Patterns{{1, 500}, {3, 500}}));
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{{0x80, 0x06, 0x00, 0x00, 0x02}, power_up, read_status}));
}

TEST_F(EdpLinkControlAgain, TrainsInFullIfThatLeavesABadStatus) {
    settle();
    fault = [this, first = true](const AuxExchange& exchange) mutable {
        return exchange.request == read_status && std::exchange(first, false) ? AuxReply(AuxBytes(7))
                                                                              : std::nullopt;
    };
    const Patterns sent = pause(dut.sleep_i);
    EXPECT_EQ(sent.at(1), std::pair(3, 500));
    EXPECT_EQ(sent.back().first, 4);
}

TEST_F(EdpLinkControlAgain, TrainsWithoutAuxOnlyIfOfferedOrAssumed) {
    sink.dpcd[0x003] = 0x81;
    EXPECT_EQ(pause(dut.sleep_i).back().first, 4);
    dut.assume_fast_training_i = 1;
    dut.fast_training_us_i = 100;
    EXPECT_EQ(pause(dut.sleep_i), (Patterns{{1, 100}, {3, 100}}));
}

TEST_F(EdpLinkControlAgain, LeavesSelfRefreshInEachWay) {
    EXPECT_EQ(pause(dut.park_i), (Patterns{{1, 500}, {3, 500}}));
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{power_up, read_status}));
    dut.want_fast_training_i = 0;
    EXPECT_EQ(pause(dut.park_i).back().first, 4);
    dut.unpark_untrained_i = 1;
    EXPECT_EQ(pause(dut.park_i), Patterns{});
    EXPECT_EQ(requests(), std::vector<AuxBytes>{power_up});
}

TEST_F(EdpLinkControl, LendsAuxToTheHostOnlyBetweenTrainings) {
    while (!dut.phy_enable_o) tick();
    for (; !dut.link_up_o; tick()) ASSERT_FALSE(dut.manual_ready_o);
    sink.dpcd[0x2008] = 2;
    for (uint8_t* input : {&dut.want_tps3_i, &dut.park_i}) {
        *input = 1;
        settle();
        ASSERT_TRUE(dut.manual_ready_o);
        EXPECT_EQ(byHost({0x90, 0x20, 0x08, 0x00}), (AuxBytes{0x00, 0x02}));
        EXPECT_EQ(dut.state_o, dut.park_i ? trainer::Parked : trainer::Up);
    }
}

TEST_F(EdpLinkControl, AsksAgainAfterAnEmptyEdidRead) {
    sink.edid.resize(128);
    fault = [empty = 3](const AuxExchange& exchange) mutable {
        const bool reads = exchange.command() == 5 && exchange.request.size() > 3;
        return reads && empty-- > 0 ? AuxReply(AuxBytes{0x00}) : std::nullopt;
    };
    settle();
    EXPECT_EQ(edid.size(), 128U);
}

TEST_F(EdpLinkControl, AsksNothingOfTheLinkBeforeItHasOne) {
    dut.want_assr_i = dut.want_enhanced_framing_i = dut.want_downspread_i = dut.want_ignore_msa_i = 1;
    dut.hpd_i = 0;
    settle();
    EXPECT_FALSE(dut.phy_enable_o || dut.assr_o || dut.enhanced_framing_o || dut.downspread_o ||
                 dut.ignore_msa_o);
    EXPECT_EQ(dut.training_pattern_o, 0);
}

TEST_F(EdpLinkControl, GivesUpOnAnEdidThatNeverComes) {
    sink.edid.resize(128);
    sink.i2c_read_limit = 0;
    settle();
    EXPECT_TRUE(edid.empty());
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, AppliesEachLanesRequestWithTheMaximumFlags) {
    lane_request = [](int lane) { return std::array{0x3, 0xc, 0x5, 0xe}[lane]; };
    lane_status = [this](int) { return swing(0) == 3 ? 7 : 0; };
    settle();
    EXPECT_TRUE(dut.link_up_o);
    // Lane 3 asks for an illegal pair.
    EXPECT_EQ(countOf({0x80, 0x01, 0x03, 0x03, 0x07, 0x38, 0x09, 0x0a}), 1);
    EXPECT_EQ(countOf({0x80, 0x01, 0x02, 0x04, 0x23, 0x07, 0x38, 0x09, 0x0a}), 1);
}

TEST_F(EdpLinkControl, KeepsTheLevelsThatWorkThoughTheSinkAsksForOthers) {
    lane_request = [](int) { return 0x5; };
    settle();
    EXPECT_TRUE(dut.link_up_o);
    EXPECT_EQ(dut.swing_o | dut.pre_emphasis_o, 0);
}

TEST_F(EdpLinkControl, ClockRecoveryStopsAtEachLimit) {
    dut.force_rate_i = 8100;
    dut.force_lanes_i = 2;
    lane_status = [](int) { return 0; };
    const auto tries = [this] {
        restart();
        expectFailed(trainer::FailCr);
        return statusReads();
    };
    EXPECT_EQ(tries(), 5);
    lane_request = [this](int lane) { return std::min(swing(lane) + 1, 3); };
    EXPECT_EQ(tries(), 4);
    lane_request = [this](int lane) { return swing(lane) ^ 1; };
    EXPECT_EQ(tries(), 80);
    sink.dpcd[0x000] = 0x14;
    EXPECT_EQ(tries(), 10);
}

TEST_F(EdpLinkControl, EqualisationNeedsAlignedLanesWithinFiveTries) {
    dut.payload_kbps_i = 17000000;
    aligned = 0;
    settle();
    expectFailed(trainer::FailEq);
    EXPECT_EQ(statusReads(), 1 + 5);
}

TEST_F(EdpLinkControl, LosingTheClockEndsEqualisationAtOnce) {
    dut.payload_kbps_i = 17000000;
    lane_status = [this](int) { return dut.training_pattern_o == 1; };
    settle();
    expectFailed(trainer::FailEq);
    EXPECT_EQ(statusReads(), 1 + 1);
}

TEST_F(EdpLinkControl, FallsBackInRateAndThenInLanes) {
    lane_status = [](int lane) { return lane == 2 ? 1 : 7; };
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{27000, 4}, {13500, 4}, {8100, 4}, {27000, 2}}));
    EXPECT_TRUE(dut.link_up_o);
    EXPECT_EQ(dut.failure_o, trainer::NoFailure);
}

TEST_F(EdpLinkControl, FallsBackThroughTheRateTableWhileTheModeFits) {
    addRateTable();
    dut.payload_kbps_i = 368140 * 24;
    lane_status = [](int) { return 0; };
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{27000, 4}, {21600, 4}, {16200, 4}}));
    EXPECT_EQ(sink.dpcd[0x115], 4);
    EXPECT_EQ(sink.dpcd.count(0x100), 0u);
    expectFailed(trainer::FailCr);
}

TEST_F(EdpLinkControl, DownSpreadCountsAgainstAFallback) {
    dut.payload_kbps_i = 8620000;  // 99.8 % of 4 x 2.7 Gbit/s
    dut.want_downspread_i = 1;
    lane_status = [](int) { return 0; };
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{27000, 4}}));
}

TEST_F(EdpLinkControl, CapsLowerTheStartEvenIfTheModeDoesNotFit) {
    addRateTable();
    dut.max_rate_i = 20000;
    dut.max_lanes_i = 2;
    dut.payload_kbps_i = 368140 * 24;
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{16200, 2}}));
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, AForcedRateNeedNotBeAdvertisedAndStays) {
    addRateTable();
    dut.force_rate_i = 40500;
    lane_status = [](int lane) { return lane == 0 ? 7 : 0; };
    settle();
    EXPECT_EQ(attempts, (LinkSettings{{40500, 4}, {40500, 2}, {40500, 1}}));
    EXPECT_EQ(sink.dpcd[0x100], 0x1e);
}

TEST_F(EdpLinkControl, FailsOnASilentSink) {
    fault = [](const AuxExchange&) { return AuxBytes{}; };
    settle();
    expectFailed(trainer::FailTimeout);
    ASSERT_EQ(sink.log.size(), 4u);
    EXPECT_GT(sink.log[1].start_us - sink.log[0].end_us, 400);
}

TEST_F(EdpLinkControl, FailsOnEndlessDefers) {
    dut.defer_limit_i = 7;
    fault = [](const AuxExchange&) { return AuxBytes{0x20}; };
    settle();
    expectFailed(trainer::FailDefer);
    EXPECT_EQ(sink.log.size(), 8u);
}

TEST_F(EdpLinkControl, ANackDuringTrainingEndsItAtTheSink) {
    fault = [](const AuxExchange& exchange) {
        return exchange.address() == 0x202 ? AuxReply(AuxBytes{0x10}) : std::nullopt;
    };
    settle();
    expectFailed(trainer::FailNack);
}

TEST_F(EdpLinkControl, TellsGlitchesInterruptsAndUnplugsApart) {
    settle();
    sink.log.clear();
    pulseHpd(100);
    EXPECT_TRUE(sink.log.empty());

    pulseHpd(750);
    EXPECT_EQ(requests(), (std::vector<AuxBytes>{{0x90, 0x02, 0x00, 0x05}}));
    EXPECT_EQ(attempts.size(), 1u);

    sink.dpcd[0x203] = 0x17;
    pulseHpd(750);
    EXPECT_EQ(attempts.size(), 2u);
    EXPECT_TRUE(dut.link_up_o);

    dut.hpd_i = 0;
    settle();
    EXPECT_FALSE(dut.link_up_o || dut.phy_enable_o);
    dut.hpd_i = 1;
    settle();
    EXPECT_EQ(countOf({0x90, 0x00, 0x00, 0x0f}), 4);  // once for each try at the EDID
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, RestartsCleanlyWhenDisabledInTheMiddleOfARequest) {
    while (!dut.aux_oe_o) tick();
    runUs(10);
    dut.enable_i = 0;
    tick();
    dut.enable_i = 1;
    settle();
    EXPECT_TRUE(dut.link_up_o);
}

TEST_F(EdpLinkControl, IsQuietInAndAfterAResetInTheMiddleOfARequest) {
    while (!dut.aux_o) tick();
    dut.rst_ni = dut.enable_i = 0;
    for (int clock = 0; clock < 100; ++clock) {
        for (const int level : {1, 0}) {
            dut.clk_aux_i = level;
            dut.eval();
        }
        ASSERT_FALSE(dut.aux_o || dut.aux_oe_o || dut.aux_done_o || dut.plugged_o || dut.irq_o) << clock;
        if (clock < 2) continue;
        dut.rst_ni = 1;
        ASSERT_FALSE(dut.phy_enable_o || dut.edid_valid_o || dut.swing_o || dut.pre_emphasis_o);
        ASSERT_EQ(std::tuple(dut.rate_o, dut.lane_count_o, dut.state_o), std::tuple(8100, 1, trainer::Off));
    }
}

TEST_F(EdpLinkControl, DoesNotRepeatARequestOnceItIsDisabled) {
    fault = [this](const AuxExchange&) {
        dut.enable_i = 0;
        return AuxBytes{0x20};
    };
    int ends = 0;
    for (int clock = 0; clock < 16 * 2000; ++clock, tick()) ends += dut.aux_done_o;
    EXPECT_EQ(sink.log.size(), 1U);
    EXPECT_EQ(ends, 1);
}

TEST_F(EdpLinkControl, GivesEachReplyItsResultAndRepeatsNothingIfAskedNotTo) {
    const AuxBytes read = {0x90, 0x00, 0x00, 0x00}, i2c_read = {0x50, 0x00, 0x50, 0x01};
    const AuxBytes write = {0x80, 0x01, 0x00, 0x01, 1, 2}, i2c_write = {0x40, 0x00, 0x50, 0x01, 1, 2};
    const AuxBytes last_i2c_write = {0x00, 0x00, 0x50, 0x01, 1, 2};
    const std::vector<std::tuple<AuxBytes, AuxBytes, AuxResult>> cases{
        {read, {}, kAuxTimeout},
        {read, {0x20}, kAuxDeferred},
        {write, {0x00, 0x01}, kAuxAck},
        {write, {0x10, 0x01}, kAuxNack},
        {i2c_read, {0x00, 0x00}, kAuxAck},
        {i2c_read, {0x40}, kAuxI2cNack},
        {i2c_read, {0x80}, kAuxDeferred},
        {i2c_write, {0x00}, kAuxAck},
        {i2c_write, {0x00, 0x01}, kAuxDeferred},  // one byte of two is written so far
        {i2c_write, {0x00, 0x02}, kAuxAck},
        {i2c_write, {0x40, 0x01}, kAuxI2cNack},
        {last_i2c_write, {0x00, 0x01}, kAuxDeferred},
        {{0x60, 0x00, 0x50, 0x01, 1, 2}, {0x00, 0x01}, kAuxDeferred}};
    dut.manual_once_i = 1;
    for (const auto& [request, reply, result] : cases) {
        sink.log.clear();
        replyWith({reply});
        manual(request);
        EXPECT_EQ(dut.aux_result_o, result) << testing::PrintToString(std::pair(request, reply));
        EXPECT_EQ(requests(), std::vector<AuxBytes>{request});
    }
}

TEST_F(EdpLinkControl, KeepsTheFirst16BytesOfAnOverlongReply) {
    AuxBytes reply(20);
    std::iota(reply.begin(), reply.end(), 0);
    replyWith({reply});
    reply.resize(17);
    EXPECT_EQ(manual({0x90, 0x00, 0x00, 0x0f}), reply);
}

TEST_F(EdpLinkControl, TakesAMalformedReplyForNone) {
    // 52 half-bits of preamble and 8 of sync end come before the bytes, and 8 of stop after them.
    struct Cut {
        const char* what;
        int at, count;
        std::vector<bool> instead;
    };
    const std::vector<Cut> cuts{{"five zeros of preamble", 0, 42, {}},
                                {"a pause in the preamble", 44, 0, {0, 0}},
                                {"a sync end that is hardly high", 52, 3, {}},
                                {"a sync end that is hardly low", 56, 3, {}},
                                {"a sync end that stays low", 56, 0, std::vector<bool>(8)},
                                {"no byte", 60, 32, {}},
                                {"a bit too few", 90, 2, {}},
                                {"a bit with no edge", 78, 4, {0, 0, 1, 1}},
                                {"no stop", 92, 8, {}}};
    dut.manual_once_i = 1;
    for (const Cut& cut : cuts) {
        sink.distort = [&](std::vector<bool>& halves) {
            const auto at = halves.erase(halves.begin() + cut.at, halves.begin() + cut.at + cut.count);
            halves.insert(at, cut.instead.begin(), cut.instead.end());
        };
        replyWith({{0x00, 0x00}});
        manual({0x90, 0x00, 0x00, 0x00});
        EXPECT_EQ(dut.aux_result_o, kAuxTimeout) << cut.what;
    }
}

TEST_F(EdpLinkControl, AsksForNoBytePastABlockAndEightTimesForNone) {
    sink.edid.resize(128);
    sink.i2c_read_limit = 1;
    settle();
    EXPECT_EQ(countOf({0x50, 0x00, 0x50, 15}), 128 - 15);
    for (uint8_t length = 0; length < 15; ++length) EXPECT_EQ(countOf({0x50, 0x00, 0x50, length}), 1);
    sink.i2c_read_limit = 0;
    restart();
    EXPECT_EQ(countOf({0x50, 0x00, 0x50, 15}), 4 * 8);
}

TEST_F(EdpLinkControl, StartsAtAStandardLinkWhateverTheSinkOrTheCapsSay) {
    struct Case {
        uint8_t rate_code, lanes;
        int max_rate, max_lanes;
        std::pair<int, int> link;
    };
    for (const Case& each : {Case{49, 31, 0, 0, {40500, 4}},
                             {0, 0, 0, 0, {8100, 1}},
                             {19, 3, 0, 0, {13500, 2}},
                             {20, 4, 100, 1, {8100, 1}},
                             {10, 2, 27000, 4, {13500, 2}}}) {
        setDpcd(0x001, {each.rate_code, each.lanes});
        dut.max_rate_i = each.max_rate;
        dut.max_lanes_i = each.max_lanes;
        restart();
        EXPECT_EQ(attempts, LinkSettings{each.link});
    }
}

TEST_F(EdpLinkControl, NamesAForcedRateByTheNearestCode) {
    for (auto [rate, code] : {std::pair{41150, 30}, {41200, 31}}) {
        dut.force_rate_i = rate;
        restart();
        EXPECT_EQ(sink.dpcd[0x100], code);
    }
}

TEST_F(EdpLinkControl, KeepsTheFirstFailureIfTheSinkAlsoRefusesToEndTheTraining) {
    lane_status = [](int) { return 0; };
    fault = [](const AuxExchange& exchange) {
        return exchange.request == AuxBytes{0x80, 0x01, 0x02, 0x00, 0x00} ? AuxReply(AuxBytes{0x10})
                                                                          : std::nullopt;
    };
    settle();
    EXPECT_TRUE(dut.failed_o && !dut.phy_enable_o);
    EXPECT_EQ(dut.failure_o, trainer::FailCr);
    EXPECT_EQ(attempts.size(), 1U);
}

TEST_F(EdpLinkControl, ServesAnInterruptThatCameInTrainingOnceTheLinkIsUp) {
    while (!dut.phy_enable_o) tick();
    pulseHpd(251);
    EXPECT_EQ(requests().back(), (AuxBytes{0x90, 0x02, 0x00, 0x05}));
    EXPECT_EQ(countOf(requests().back()), 1);
}

}  // namespace
}  // namespace panelsim::edp_rtl_test
