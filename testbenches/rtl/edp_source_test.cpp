// edp_source, which only wires the controller to the packer: what it ties off, and the MSA that it works out.
#include <gmock/gmock.h>

#include <algorithm>

#include "Vedp_source.h"
#include "edp_aux_sink_mock.h"
#include "edp_stream_decoder.h"
#include "sim/source/edp_words.h"
#include "verilated.h"

namespace panelsim::edp_rtl_test {
namespace {

class EdpSourceRtl : public testing::Test {
    VerilatedContext context_;

protected:
    EdpSourceRtl() : dut((context_.threads(1), &context_)) {
        sink.dpcd = {{0x000, 0x14}, {0x001, 0x06}, {0x002, 0xc4}, {0x003, 0xc1}, {0x007, 0x40},
                     {0x00d, 0x01}, {0x202, 0x77}, {0x203, 0x77}, {0x204, 0x01}};
        dut.h_active_i = 80;
        dut.h_sync_start_i = 83;
        dut.h_sync_end_i = 88;
        dut.h_total_i = 95;
        dut.v_active_i = 4;
        dut.v_sync_start_i = 5;
        dut.v_sync_end_i = 7;
        dut.v_total_i = 11;
        dut.h_sync_low_i = 1;
        dut.bpc_i = 10;
        dut.hpd_i = dut.mode_valid_i = 1;
    }

    void pulse(CData& clock) {
        for (const int level : {1, 0}) {
            clock = level;
            dut.eval();
        }
    }

    void train() {
        for (int clock = 0; clock < 16 * 30000 && (clock < 4 || !(dut.link_up_o || dut.failed_o)); ++clock) {
            dut.rst_ni = clock >= 3;
            dut.aux_i = sink.step(dut.aux_oe_o, dut.aux_o);
            pulse(dut.clk_aux_i);
        }
    }

    /// Trains from reset, and returns each write from its address on.
    std::vector<AuxBytes> writes() {
        train();
        std::vector<AuxBytes> all;
        for (const AuxExchange& exchange : sink.log) {
            if (exchange.command() == 8)
                all.emplace_back(exchange.request.begin() + 1, exchange.request.end());
        }
        sink.log.clear();
        return all;
    }

    /// A pixel takes four symbols.
    std::vector<uint64_t> run(int link_clocks) {
        std::vector<uint64_t> words;
        for (int clock = 0; clock < link_clocks; ++clock) {
            pulse(dut.clk_pix_i);
            pulse(dut.clk_link_i);
            for (uint64_t word : symbol_times(dut.symbols_o)) words.push_back(word);
        }
        return words;
    }

    Vedp_source dut;
    AuxSinkMock sink;
};

TEST_F(EdpSourceRtl, TakesFramingAssrAndThePatternOnlyAsOffered) {
    using testing::IsSupersetOf;
    EXPECT_THAT(writes(), IsSupersetOf(std::vector<AuxBytes>{{0x01, 0x07, 0x01, 0x00, 0x01},
                                                             {0x01, 0x0a, 0x00, 0x01},
                                                             {0x01, 0x00, 0x01, 0x06, 0x84},
                                                             {0x01, 0x02, 0x04, 0x07, 0, 0, 0, 0}}));
    sink.dpcd[0x002] = 0x44;
    sink.dpcd[0x003] = sink.dpcd[0x00d] = 0;
    EXPECT_EQ(writes(), (std::vector<AuxBytes>{{0x06, 0x00, 0x00, 0x01},
                                               {0x01, 0x07, 0x01, 0x00, 0x01},
                                               {0x01, 0x00, 0x01, 0x06, 0x04},
                                               {0x01, 0x02, 0x04, 0x21, 0, 0, 0, 0},
                                               {0x01, 0x02, 0x04, 0x23, 0, 0, 0, 0},
                                               {0x01, 0x02, 0x00, 0x00}}));
    for (int clock = 0; clock < 100; ++clock) {
        pulse(dut.clk_aux_i);
        ASSERT_TRUE(dut.link_up_o && !dut.aux_oe_o);
    }
}

TEST_F(EdpSourceRtl, RepeatsADeferredRequest32Times) {
    sink.intercept = [](const AuxExchange&) { return AuxBytes{0x20}; };
    train();
    EXPECT_EQ(sink.log.size(), 1U + 32);
}

TEST_F(EdpSourceRtl, SendsItsModeOnceVideoIsEnabled) {
    run(20);
    train();
    std::vector<uint64_t> words = run(12000);
    EXPECT_FALSE(dut.video_active_o);
    dut.video_enable_i = 1;
    for (uint64_t word : run(520 * 95)) words.push_back(word);

    const auto lines = StreamDecoder(words, {4, true, true}).lines();
    ASSERT_GT(lines.size(), 512U);
    EXPECT_TRUE(lines[512].reset);
    const auto first = std::find_if(lines.begin(), lines.end(), [](auto& line) { return line.vbid == 1; });
    ASSERT_NE(first, lines.end());
    EXPECT_EQ(first->msa, (std::array<AuxBytes, 4>{{{0x00, 0x20, 0x00, 0, 95, 0, 11, 0x80, 5},
                                                    {0x00, 0x20, 0x00, 0, 12, 0, 6, 0x00, 2},
                                                    {0x00, 0x20, 0x00, 0, 80, 0, 4, 0, 0},
                                                    {0x00, 0x20, 0x00, 0x00, 0x80, 0x00, 0x40, 0, 0}}}));
    EXPECT_THAT(first[6].tu_size, testing::ElementsAre(64, 64, 64, 64));
}

}  // namespace
}  // namespace panelsim::edp_rtl_test
