#include "models/board/board_monitor.h"

#include <gtest/gtest.h>

#include "models/panel/panel_file.h"
#include "testbenches/support/findings.h"

namespace panelsim {
namespace {

struct BoardBench {
    Panel panel = load_panel("b116xw03");
    Observations observations;
    BoardMonitor monitor{panel, observations};

    /// 10 to 90 % takes 0.8 ms, from 1.1 ms on.
    void raise_vdd(double resting_volts) {
        monitor.sample(BoardPin::vdd, 0ms, resting_volts);
        for (int step = 1; step <= 10; ++step) monitor.sample(BoardPin::vdd, 1ms + step * 100us, 0.33 * step);
    }

    Names errors_with_video_from(Time start) {
        monitor.finish({{{start, 300ms}}, {{start, 300ms}}}, 300ms);
        return rules_broken(observations);
    }
};

}  // namespace

TEST(BoardMonitor, MeasuresARampAlsoFromARailThatRestsAboveZero) {
    BoardBench bench;
    bench.raise_vdd(0.1);
    EXPECT_EQ(bench.errors_with_video_from(5ms), Names{});
    EXPECT_DOUBLE_EQ(*bench.observations.findings.record(Rule::power_vdd_rise).lowest, 0.8e-3);
    EXPECT_DOUBLE_EQ(*bench.observations.findings.record(Rule::power_vdd_to_video).lowest, 3.1e-3);
}

TEST(BoardMonitor, ABacklightEnableThatIsTiedHighFails) {
    BoardBench bench;
    bench.monitor.sample_logic(BoardPin::enable, 0ms, true);
    EXPECT_EQ(bench.errors_with_video_from(5ms), Names{"power.video_to_backlight"});
}

TEST(BoardMonitor, WhatIsOnFromTheStartHasNoOrder) {
    BoardBench bench;
    bench.monitor.sample_logic(BoardPin::vdd, 0ms, true);
    bench.monitor.sample_logic(BoardPin::enable, 0ms, true);
    EXPECT_EQ(bench.errors_with_video_from(1us), Names{});
    EXPECT_EQ(bench.observations.findings.record(Rule::power_video_to_backlight).evaluated, 0U);
}

}  // namespace panelsim
