#include "testbenches/driver/drivers.h"

namespace panelsim {
namespace {

/// For a driver that uses only the first functions of driver.h, and trains one lane blindly.
constexpr const char* prelude = R"(
#include <panelsim/driver.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static uint8_t reply[17];
static void set(int at, int value) { panelsim_aux((uint8_t[]){0x80, at >> 8, at, 0, value}, 5, reply, 17); }
static int get(int at, int count) { return panelsim_aux((uint8_t[]){0x90, at >> 8, at, count - 1}, 4, reply, 17); }
static void train(void) {
    while (!panelsim_hpd()) {}
    set(0x100, 6); set(0x101, 1); panelsim_link(1620, 1);
    for (int tps = 1; tps <= 2; ++tps) {
        panelsim_pattern(tps); set(0x102, 0x20 | tps); panelsim_sleep_us(400); get(0x202, 6);
    }
    set(0x102, 0); panelsim_pattern(0); panelsim_video(1);
}
static int deeper(int depth) { volatile char frame[4096]; frame[0] = 1; return deeper(depth + 1) + frame[0]; }
)";

class Driver : public Drivers {
protected:
    void load_body(const std::string& body) const {
        load(std::string(prelude) + "int panelsim_driver(void) {" + body + "}");
    }

    Json run(const std::string& body, int status, const std::string& options = "") const {
        load_body(body);
        return report_of(m_plain_loader + "run" + m_small + options, status);
    }

    /// What the report says of a driver that goes wrong.
    std::string fault(const std::string& body, const std::string& options = "") const {
        const Json first = run(body, 1, options)["findings"][0];
        EXPECT_EQ(first["rule"], "training.failed") << body;
        return first["message"];
    }

    const std::string m_small =
        " --panel generic-edp --mode '30 64 96 128 200 16 18 20 24' --set video.bpc=8 ";
};

TEST_F(Driver, TheRunEndsWithItsFramesWhetherOrNotItReturns) {
    for (const char* ending :
         {"return 0;", "for (;;) panelsim_sleep_us(1000);", "for (;;) panelsim_hpd();"}) {
        const Json passed = run(std::string("puts(\"chatter\"); train();") + ending, 0);
        EXPECT_EQ(passed["findings"], Json::array());
        EXPECT_GE(passed["frames"].size(), 2U);
        EXPECT_EQ(passed["link"]["rate_bps"], 1.62e9);
    }
}

TEST_F(Driver, SeesEachReplyAsItIsOnTheWire) {
    const Json seen = run(R"(
        if (get(0, 1) != -1) return 1;
        while (!panelsim_hpd()) panelsim_sleep_us(100);
        const uint64_t start = panelsim_time_us();
        if (get(0, 3) != 1 || reply[0] != 0x20) return 2;
        if (panelsim_time_us() - start > 200) return 3;
        if (get(0, 3) != 4 || reply[0] != 0 || reply[2] != 0x14) return 4;
        reply[2] = 0xee;
        if (panelsim_aux((uint8_t[]){0x90, 0, 0, 15}, 4, reply, 2) != 2 || reply[2] != 0xee) return 5;
        struct panelsim_mode mode;
        panelsim_get_mode(&mode);
        if (mode.clock_khz != 30000 || mode.h_sync_end != 128 || mode.v_total != 24 || mode.bpc != 8) return 6;
        train();
        return 0;)",
                          0, "--set panel.edp.bad_reply=defer");
    EXPECT_EQ(seen["aux"][0]["reply"], "no reply");
    EXPECT_EQ(seen["aux"][1]["reply"], "DEFER");
}

TEST_F(Driver, CanSpreadTheLinkClock) {
    const Json spread = run("panelsim_downspread(1); train(); set(0x107, 0x10); return 0;", 0);
    EXPECT_NEAR(spread["rules"]["edp.link_rate"]["lowest"].get<double>(), -5000, 300);
}

TEST_F(Driver, GivesTheColourByItsOwnPacket) {
    const auto with_depth = [&](int code, int status) {
        return run("panelsim_colour_by_packet(1); panelsim_packet(1, (uint8_t[22]){0, 7, 5, 0x13, [21] = " +
                       std::to_string(code) + "}, 22); train(); return 0;",
                   status, "--set panel.edp.vsc=true")["findings"];
    };
    EXPECT_EQ(with_depth(1, 0), Json::array());
    EXPECT_NE(with_depth(0, 1), Json::array());
}

TEST_F(Driver, IsGivenTheCrcThatThePanelFinds) {
    run(R"(
        uint16_t crc[3];
        panelsim_frame_crc(crc);
        train();
        set(0x270, 1);
        do get(0x240, 7); while ((reply[7] & 15) == 0);
        for (int i = 0; i < 3; ++i) if ((reply[1 + 2 * i] | reply[2 + 2 * i] << 8) != crc[i]) return 1;
        return 7;)",
        1, "--frames 20 --out out");
    EXPECT_THAT(contents("out/report.json"), HasSubstr("the driver returned 7"));
}

TEST_F(Driver, AnEntryOrExitOfSelfRefreshThatGoesWrongIsAFail) {
    const auto told = [&](const std::string& right, const std::string& wrong) {
        load_example(right, wrong);
        return report_of(
            m_loader + "run --set panel.edp.self_refresh=true --set edp.self_refresh_after=1us" + m_small,
            1)["findings"][0]["message"];
    };
    EXPECT_EQ(told("refresh.enabled ? leave(false) : 0", "-5"),
              "the driver returned -5 from its exit from self refresh");
    EXPECT_THAT(told("send_vsc(true);", "while (read_status()) {}"), HasSubstr("never finishes its entry"));
}

TEST_F(Driver, ACrashIsAFailThatSaysWhere) {
    EXPECT_THAT(fault("train(); return *(volatile int*)0;"),
                HasSubstr("crashed (Segmentation fault) after panelsim_video"));
    EXPECT_THAT(fault("abort();"), HasSubstr("crashed (Aborted)"));
    EXPECT_THAT(fault("return deeper(0);"), HasSubstr("crashed (Segmentation fault)"));
}

TEST_F(Driver, SpinningIsAFail) { EXPECT_THAT(fault("train(); for (;;) {}"), HasSubstr("spins or blocks")); }

TEST_F(Driver, BlockingIsAFail) { EXPECT_THAT(fault("for (;;) pause();"), HasSubstr("spins or blocks")); }

TEST_F(Driver, NeverFinishingIsAFail) {
    EXPECT_THAT(fault("train(); return 0;", "--set channel.stuck.hpd=0"),
                HasSubstr("30 s have passed, and HPD is low"));
    EXPECT_THAT(fault("panelsim_sleep_us(100000); for (;;) get(0x202, 1);"), HasSubstr("700 AUX requests"));
    EXPECT_THAT(fault("for (;;) panelsim_sleep_us(0);"), HasSubstr("30 s have passed"));
    EXPECT_THAT(fault("panelsim_sleep_us(-1); return 0;"), HasSubstr("30 s have passed"));
}

TEST_F(Driver, TheWaveformOpensOnAFaultAtItsVeryEnd) {
    const Json failed = run("train(); return -5;", 1, "--out out");
    const std::string layout = contents("out/wave.gtkw");
    const auto left = std::stoll(layout.substr(layout.find("[timestart]") + 11));
    // GTKWave shows 2 ms, and goes back to zero if they reach past the end.
    EXPECT_THAT(failed["findings"][0]["time_ps"].get<long long>() - left,
                testing::AllOf(testing::Ge(2000000000), testing::Le(2200000000)));
}

TEST_F(Driver, WhatItReturnsCounts) {
    EXPECT_EQ(fault("train(); return -5;"), "the driver returned -5");
    EXPECT_EQ(fault("return 0;"), "the driver returned 0 with no video on");
}

TEST_F(Driver, AValueThatNoHardwareTakesIsNamed) {
    EXPECT_THAT(fault("panelsim_link(270000, 4); return 0;"), HasSubstr("panelsim_link with mbps = 270000"));
    EXPECT_THAT(fault("panelsim_link(2700, 3); return 0;"), HasSubstr("lanes = 3"));
    EXPECT_THAT(fault("panelsim_drive(4, 0, 0); return 0;"), HasSubstr("lane = 4"));
    EXPECT_THAT(fault("panelsim_packet(2, reply, 4); return 0;"), HasSubstr("slot = 2"));
    EXPECT_THAT(fault("panelsim_packet(0, reply, 37); return 0;"), HasSubstr("length = 37"));
    EXPECT_THAT(fault("return panelsim_aux(reply, 21, reply, 17);"), HasSubstr("length = 21"));
}

TEST_F(Driver, WhatCannotReachItIsRefused) {
    load_body("panelsim_backlight(1); return 0;");
    for (const auto& [options, reason] :
         {std::pair{"", "add backlight under SWITCHES"},
          {"--set edp.lanes=2", "it trains the link itself"},
          {"--set edp.vsc=true", "chooses what goes over it"},
          {"--set backlight.control=aux", "makes all AUX requests itself"},
          {"--set edp.self_refresh_after=1ms", "no panelsim_driver_self_refresh_enter"},
          {"--set edp.sleep_after=1ms", "no panelsim_driver_suspend"}}) {
        const CommandResult result = shell(m_plain_loader + "run" + m_small + options);
        EXPECT_EQ(result.status, 2);
        EXPECT_THAT(result.err, HasSubstr(reason));
    }
}

TEST_F(Driver, IsCalledAnewAfterTheBoardsPowerCycle) {
    const Json passed = run("train(); for (;;) panelsim_sleep_us(1000);", 0,
                            "--power-cycle --set power.video_to_backlight=1ms");
    EXPECT_EQ(passed["timelines"]["training"].size(), 4U);
}

TEST_F(Driver, ServesSweepMarginsAndRegress) {
    load_body("train(); return 0;");
    EXPECT_THAT(column(report_of(m_plain_loader + "sweep --vary channel.ppm=250,350" + m_small, 0)["points"],
                       "verdict"),
                ElementsAre("pass", "fail"));
    // One lane at 1.62 Gbit/s carries 54 million pixels of 24 bits a second.
    const Json margin = report_of(m_plain_loader + "margins --only video.pixel_clock" + m_small,
                                  0)["margins"]["video.pixel_clock"];
    EXPECT_NEAR(margin["high"].get<double>(), 54e6, 0.1e6);
    m_dir.write("suite.toml", R"(schema = 1
panel = "generic-edp"
mode = "30 64 96 128 200 16 18 20 24"
set.panel.edp.training_wait = 1
expect = ["training.wait"]
)");
    EXPECT_EQ(report_of(m_plain_loader + "regress suite.toml", 0)["passed"], 1);
}

TEST_F(Driver, ItsOwnPowerSequenceIsJudged) {
    const std::string cycle =
        "run --panel " + shell_quote(PANELSIM_SOURCE_DIR "/testbenches/scenarios/panels/mini-edp.toml") +
        " --power-cycle --set video.bpc=6 --set panel.edp.max_rate=1.62Gbps --set panel.backlight.type=led "
        "--set panel.power.video_to_backlight.min=50ms --set panel.backlight.pwm_frequency.max=2kHz";
    const Json passed = report_of(m_example + cycle, 0);
    EXPECT_EQ(passed["findings"], Json::array());
    for (const char* rule : {"power.video_to_backlight", "power.backlight_to_video_off",
                             "power.video_off_to_vdd", "power.off_time", "backlight.pwm_frequency"})
        EXPECT_GT(passed["rules"][rule]["evaluated"], 0) << rule;

    const Json over_aux = report_of(m_example + cycle + " --set panel.edp.aux_backlight=only", 0);
    EXPECT_EQ(over_aux["findings"], Json::array());
    EXPECT_GT(over_aux["rules"]["power.video_to_backlight"]["evaluated"], 0);
    EXPECT_NEAR(over_aux["rules"]["backlight.pwm_frequency"]["lowest"].get<double>(), 1014, 1);

    load_example("sleep_ms(30);\n    panelsim_vled(1);\n    sleep_ms(15);\n    set_pwm(true);",
                 "panelsim_vled(1); sleep_ms(3); panelsim_pwm(400000, 200000);");
    EXPECT_THAT(column(report_of(m_loader + cycle, 1)["findings"], "rule"),
                testing::UnorderedElementsAre("power.video_to_backlight", "backlight.pwm_frequency"));
}

TEST_F(Driver, CanBeSteppedInGdb) {
    const CommandResult result = shell(
        "gdb -q -nx -batch -ex 'break equalise' -ex run -ex next -ex 'print link.lanes' -ex backtrace -ex "
        "continue --args " +
        m_example + "run" + m_small);
    if (result.err.find("ptrace") != std::string::npos) GTEST_SKIP() << "this system lets no debugger run";
    EXPECT_THAT(result.out, HasSubstr("$1 = 4"));
    EXPECT_THAT(result.out, HasSubstr("panelsim_driver () at"));
    EXPECT_THAT(result.out, HasSubstr("exited normally"));
}

}  // namespace
}  // namespace panelsim
