#include <set>

#include "testbenches/program/program.h"

namespace panelsim {

TEST_F(Program, AFullWaveformGivesTheSameFramesAndTimingUnderCheck) {
    for (const std::string format : {"vcd", "fst"}) {
        for (const std::string& panel :
             {miniature("lvds"),
              miniature("lvds") + "--set panel.lvds.links=2 --set panel.lvds.mapping=vesa-24",
              miniature("edp")}) {
            auto ran = report("run --wave full --out o --wave-format " + format + panel);
            auto checked = report("check o/wave." + format + " --expect o/frame.png" + panel);
            EXPECT_EQ(checked["verdict"], "pass") << checked["findings"];
            EXPECT_EQ(checked["frames"], ran["frames"]) << panel;
            const double clock = ran["measured"]["pixel_clock_hz"];
            EXPECT_NEAR(checked["measured"]["pixel_clock_hz"], clock, clock * 1e-6);
            for (const char* key : {"h_active", "h_total", "v_active", "v_total"})
                EXPECT_EQ(checked["measured"][key], ran["measured"][key]);
        }
    }
}

TEST_F(Program, AFullWaveformsLanesAreHeldAgainstWhatItsAuxSets) {
    const auto rules = [](const nlohmann::json& report) {
        std::set<std::string> broken;
        for (const auto& finding : report["findings"]) broken.insert(finding["rule"].get<std::string>());
        return broken;
    };
    const std::string skips_tps2 =
        "'edp.script=wait_hpd; link 1.62Gbps 2; write 100 06 02; pattern tps1; write 102 21; wait 100us; "
        "read 202 6; write 102 22; wait 400us; read 202 6'";
    for (const auto& [fault, rule] :
         {std::pair<std::string, std::string>{"channel.ppm=2000", "edp.link_rate"},
          {"edp.scramble=false", "edp.scrambler"},
          {skips_tps2, "training.pattern"}}) {
        const auto ran =
            report("run --wave full --wave-format fst --out o --set " + fault + miniature("edp"));
        const auto checked = report("check o/wave.fst" + miniature("edp"));
        EXPECT_EQ(rules(checked).count(rule), 1U) << fault;
        EXPECT_EQ(rules(checked), rules(ran)) << fault;
        EXPECT_EQ(checked["aux"].size(), ran["aux"].size()) << fault;
    }
}

TEST_F(Program, APowerCyclesWaveformGivesTheSameFindingUnderCheck) {
    report("run --wave full --out o --set video.pixel_clock=1MHz --set power.video_to_backlight=12ms" +
           miniature("lvds"));
    const auto findings = report("check o/wave.vcd" + miniature("lvds"))["findings"];
    ASSERT_EQ(findings.size(), 1U) << findings;
    EXPECT_EQ(findings[0]["rule"], "power.video_to_backlight");
    EXPECT_NEAR(findings[0]["measured"], 12e-3, 20e-6);
}

TEST_F(Program, TheDefaultWindowHoldsNoWholeFrameAndSoCannotPass) {
    report("run --panel b150xg02 --frames 1 --out o");
    EXPECT_EQ(report("check o/wave.vcd --panel b150xg02")["rules"]["link.no_video"]["status"], "fail");
}

TEST_F(Program, TheWaveformHoldsTheFirstErrorAndTheLayoutPointsAtIt) {
    const auto finding =
        report("run --panel b116xw03 --frames 1 --seed 2 --set channel.ber=2e-7 --out o")["findings"][0];
    ASSERT_GT(finding["line"], 10);
    const std::string time = std::to_string(finding["time_ps"].get<std::int64_t>());
    EXPECT_NE(file_bytes(m_folder / "o/wave.vcd").find("#" + time + "\n"), std::string::npos);
    EXPECT_NE(file_bytes(m_folder / "o/wave.gtkw").find(" " + time + " " + time + " -1"), std::string::npos);
}

TEST_F(Program, ALineRangeAddsToTheWindow) {
    report("run --panel b116xw03 --frames 1 --out a");
    report("run --panel b116xw03 --frames 1 --out b --wave-lines 100:111");
    EXPECT_GT(std::filesystem::file_size(m_folder / "b/wave.vcd"),
              3 * std::filesystem::file_size(m_folder / "a/wave.vcd"));
}

TEST_F(Program, CtrlCLeavesAReadableWaveform) {
    SKIP_WITHOUT_PROGRAM("vcd2fst");
    // The temporary file appears once the handler is in place.
    const CommandResult result = run_command(
        binary() +
            " run --panel b116xw03 --frames 10000 --out o &\n"
            "until ls o/.wave* 2>/dev/null; do sleep 0.05; done; sleep 0.3; kill -INT $!; wait $!",
        m_folder.path());
    EXPECT_EQ(result.status, 3) << result.err;
    EXPECT_EQ(nlohmann::json::parse(file_bytes(m_folder / "o/report.json"))["verdict"], "interrupted");
    EXPECT_NE(run_command("vcd2fst o/wave.vcd o.fst && fst2vcd o.fst | grep RxCLKIN", m_folder.path()).out,
              "");
}

TEST_F(Program, SymbolsStartWithTps1AndDecodeToTheSameFrames) {
    const auto ran =
        report("run --symbols lanes.txt --set edp.lanes=2 --set edp.link_rate=2.7Gbps" + miniature("edp"));
    EXPECT_EQ(file_bytes(m_folder / "lanes.txt").substr(0, 16), "2aa 2aa\n2aa 2aa\n");
    const auto checked = report("check lanes.txt --link-rate 2.7Gbps" + miniature("edp"));
    EXPECT_EQ(checked["findings"].size(), 0U);
    EXPECT_EQ(checked["frames"], ran["frames"]);
    EXPECT_EQ(checked["link"]["assr"], true);
    EXPECT_EQ(checked["link"]["enhanced_framing"], true);
}

}  // namespace panelsim
