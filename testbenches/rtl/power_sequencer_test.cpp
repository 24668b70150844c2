// power_sequencer, clock by clock. A simulated board clocks it only while it is not idle.
#include <Vpower_sequencer.h>
#include <gtest/gtest.h>

#include <array>

namespace panelsim {
namespace {

using Clocks = std::array<int, 6>;

class PowerSequencerRtl : public testing::Test {
    VerilatedContext m_context;

protected:
    PowerSequencerRtl() : rtl(&m_context) {
        const Clocks on{3, 9, 2, 1, 5, 7};
        const Clocks off{9, 6, 4, 3, 1, 0};
        for (int i = 0; i < 6; ++i) {
            rtl.on_delays_i[i] = on.at(i);
            rtl.off_delays_i[i] = off.at(i);
        }
        run(1);
        rtl.rst_ni = 1;
    }

    /// The clock at which each output moved, from 0; or -1.
    Clocks run(int clocks) {
        Clocks moved{-1, -1, -1, -1, -1, -1};
        busy_clocks = 0;
        for (int clock = 0; clock < clocks; ++clock) {
            rtl.clk_i = 0;
            rtl.eval();
            const unsigned before = rtl.enables_o;
            if (rtl.idle_o == 0) {
                EXPECT_EQ(busy_clocks++, clock) << "it was idle, and no input has changed";
            }
            rtl.clk_i = 1;
            rtl.eval();
            for (int i = 0; i < 6; ++i) {
                if (((before ^ rtl.enables_o) >> i & 1) != 0) moved.at(i) = clock;
            }
        }
        return moved;
    }

    Vpower_sequencer rtl;
    int busy_clocks = 0;
};

// A phase takes a clock to start, and so does the link's being ready.
TEST_F(PowerSequencerRtl, WaitsForTheLinkAndTheVideoAndIsIdleMeanwhile) {
    EXPECT_EQ(run(30), (Clocks{-1, -1, -1, -1, -1, -1}));
    EXPECT_EQ(busy_clocks, 0);
    rtl.power_i = 1;
    EXPECT_EQ(run(30), (Clocks{1 + 3, 1 + 9, -1, -1, -1, -1}));
    EXPECT_EQ(busy_clocks, 11);
    rtl.link_ready_i = 1;
    EXPECT_EQ(run(30), (Clocks{-1, -1, 1 + 2, 1 + 1, -1, -1}));
    EXPECT_EQ(busy_clocks, 4);
    rtl.link_ready_i = 0;
    rtl.video_active_i = 1;
    EXPECT_EQ(run(30), (Clocks{-1, -1, -1, -1, 5 - 3, 7 - 3}));
    EXPECT_EQ(busy_clocks, 5);

    rtl.power_i = 0;
    EXPECT_EQ(run(30), (Clocks{-1, -1, 1 + 4, 1 + 3, 1 + 1, 1 + 0}));
    EXPECT_EQ(busy_clocks, 6);
    rtl.video_active_i = 0;
    EXPECT_EQ(run(30), (Clocks{9 - 5, 6 - 5, -1, -1, -1, -1}));
    EXPECT_LT(busy_clocks, 30);
}

TEST_F(PowerSequencerRtl, RestsBeforeItPowersUpAgain) {
    rtl.rest_i = 20;
    rtl.power_i = 1;
    run(30);
    rtl.power_i = 0;
    run(1);
    rtl.power_i = 1;
    // The rest takes a clock to end.
    EXPECT_EQ(run(40), (Clocks{20 + 2 + 3, 20 + 2 + 9, -1, -1, -1, -1}));
}

}  // namespace
}  // namespace panelsim
