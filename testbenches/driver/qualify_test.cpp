#include <fnmatch.h>

#include <set>

#include "testbenches/driver/drivers.h"

namespace panelsim {
namespace {

/// One change to the example driver, the tests that must fail for it, and a part of what they must say.
struct PlantedBug {
    const char* name;
    const char* tests;
    const char* right;
    const char* wrong;
    const char* told;
};

// The bugs of an AUX receiver are planted in RTL, by the package tests.
const std::set<std::string> tests_of_the_receiver{"aux/soonest-reply", "aux/latest-reply", "aux/fastest-bits",
                                                  "aux/slowest-bits", "aux/short-preamble"};
constexpr const char* status_is_good = "all_lanes_have(TRAINED) && lanes_aligned()) return;";

const std::vector<PlantedBug> planted_bugs{
    {"StaysInTraining", "polite/panel", "dpcd_set(0x102, 0x00)", "true", "before training is switched off"},
    {"NeverRepeats", "aux/[nc]o*-reply", "MOST_BAD_REPLIES = 3", "MOST_BAD_REPLIES = 0", "(reply: no reply)"},
    {"AwaitsALostReply", "aux/no-reply-in-training", "++bad;", "while (true) panelsim_sleep_us(500);",
     "LONGEST_WAIT"},
    {"RepeatsOnlyReads", "aux/no-reply-to-a-write", "++bad;",
     "if (!reads && address != 0x600) return length; ++bad;", "training.order"},
    {"TakesAShortRead", "aux/short-read", "&& got < length", "&& false", "returned -5"},
    {"RepeatsSixTimes", "aux/seven-defers", "MOST_DEFERS = 32", "MOST_DEFERS = 6", "at least 7 times"},
    {"RepeatsOnlyNativeRequests", "aux/defer-everything", "reply[0] == DEFER ||",
     "(reply[0] == DEFER && command >= 8) ||", "aux.defer"},
    {"KnowsNoI2cDefer", "edid/i2c-defer", "|| reply[0] == I2C_DEFER", "", "aux.defer"},
    {"OverlooksANack", "edid/i2c-nack", "read_edid_block(0, edid[0])", "read_edid_block(0, edid[0]) || true",
     "edid.checksum"},
    {"OverlooksTheSum", "edid/bad-*", "ok && sum == 0", "ok", "edid.checksum"},
    {"NeedsAnEdid", "edid/none", "tries < EDID_TRIES", "true", "5000 AUX requests"},
    {"CountsOnWholeReads", "edid/short-reads", "done += got", "done += 16", "bytes of the EDID"},
    {"SetsNoSegment", "edid/many-blocks", "segment == 0 ||", "true ||", "from byte 256 on"},
    {"IsImpatient", "hpd/late", "210000", "190000", "returned -110"},
    {"WatchesThePin", "hpd/glitch", "status = probe_and_start();",
     "status = probe_and_start(); while (panelsim_hpd()) {} stop_link(); start_link();",
     "HPD was low for 100 us"},
    {"AlwaysRetrains", "hpd/interrupt", status_is_good, "false) return;", "HPD was low for 750 us"},
    {"MissesThePlug", "hpd/unplug", "event == PANELSIM_HPD_PLUG", "false", "has returned with no video on"},
    {"WaitsTooLittle", "training/wait-*", "* 4000", "* 3900", "training.wait"},
    {"LeavesTheSwing", "training/swing-[123]*", "drive(lane, swing,", "drive(lane, 0,", "training.levels"},
    {"DrivesTooLittle", "training/swing-[23]-pre-emphasis-0", "drive(lane, swing,", "drive(lane, swing > 0,",
     "training."},
    {"ClaimsItsMostTooSoon", "training/swing-1-pre-emphasis-0", "panelsim_drive(lane, swing, pre_emphasis);",
     "link.levels[lane] = AT_MOST_SWING; return;", "training.failed"},
    {"LeavesThePreEmphasis", "training/swing-0*", "drive(lane, swing, pre_emphasis", "drive(lane, swing, 0",
     "training.levels"},
    {"HeedsOnlyLaneZero", "training/levels-by-lane", "status + 4, lane)", "status + 4, 0)",
     "lane 1 asked for swing 1"},
    {"CountsNoTries", "training/stuck-at-least-swing", " || same == MOST_TRIES || tries == 2 * MOST_TRIES",
     "", "never starts the video"},
    {"GoesOnAtMostSwing", "training/stuck-at-most-swing", "if (all_lanes_have(CLOCK))",
     "if (all_lanes_have(CLOCK) || at_most_swing())", "training.order"},
    {"EqualisesForEver", "training/never-equalises", "(tries == MOST_TRIES ||", "(",
     "never starts the video"},
    {"KeepsItsLanes", "training/bad-last-lane", "lanes /= 2", "lanes = 0", "training.failed"},
    {"AssumesFourLanes", "training/*-lane-panel", "MIN(caps[2] & 0x1f, 4)", "4", "set to 4 lanes"},
    {"AssumesTheRate", "training/*Gbps-panel", "caps[1] * 270U", "5400", "does not have that rate"},
    {"KnowsNoTable", "training/rate-table-only", "edp_revision >= 3", "false", "returned -5"},
    {"AssumesTps3", "training/no-tps3", "(caps[2] & 0x40) != 0", "true", "TPS3"},
    {"AssumesEnhancedFraming", "training/no-enhanced-framing", "(caps[2] & 0x80) != 0", "true",
     "enhanced framing"},
    {"AssumesAssr", "training/no-assr", "(caps[0x0d] & 0x01) != 0", "true", "ASSR"},
    {"OverlooksTheClock", "afterwards/loses-clock", status_is_good,
     "all_lanes_have(6) && lanes_aligned()) return;", "lost"},
    {"OverlooksEqualisation", "afterwards/loses-equalisation", status_is_good,
     "all_lanes_have(5) && lanes_aligned()) return;", "lost"},
    {"OverlooksSymbolLock", "afterwards/loses-symbol-lock", status_is_good,
     "all_lanes_have(3) && lanes_aligned()) return;", "lost"},
    {"OverlooksAlignment", "afterwards/loses-alignment", status_is_good, "all_lanes_have(7)) return;",
     "lost"},
    {"NeverWakesThePanel", "afterwards/found-asleep", "!dpcd_set(0x600, 0x01)", "false", "powered down"},
    {"ResumesUntrained", "afterwards/sleep-and-wake", "status = start_link();",
     "status = !dpcd_set(0x600, 1); panelsim_link(5400, 4); panelsim_video(1);", "not trained"},
    {"AnnouncesTps4AsFour", "training/hbr3-panel", "tps == 4 ? 0x07 : 0x20 | tps", "0x20 | tps", "training."},
    {"TakesTps4ForGranted", "training/hbr3-without-tps4", "(caps[3] & 0x80) != 0 && panel.revision >= 0x14",
     "caps[1] == 0x1e", "TPS4"},
    {"WaitsForBitSeven", "training/extended-capabilities", "MIN(caps[0x0e] & 0x7f, 4) * 4000",
     "caps[0x0e] * 4000", "LONGEST_WAIT"},
    {"ForgetsItsLevels", "afterwards/fast-training",
     "const bool trained = read_status() && all_lanes_have(TRAINED) && lanes_aligned();",
     "const bool trained = true; panelsim_drive(0, 0, 0);", "not trained"},
    {"DefersToNoPacket", "packets/offered", "panel.revision = caps[0];",
     "panel.revision = caps[0]; uint8_t vsc = 0; dpcd_read(0x2210, &vsc, 1); panelsim_colour_by_packet(vsc & "
     "8);",
     "edp.sdp"},
    {"RaisesOnlyThePin", "backlight/aux-only", "if (enable_needs_aux())", "if (false)", "stays dark"},
    {"LeavesTheLevelPreset", "backlight/level-only", "sets_frequency ? 0x0a : 0x02", "0x09",
     "721 does not give the backlight to AUX"},
    {"AlwaysWritesTwoBytes", "backlight/one-byte-level", "two_bytes = (panel.backlight[1] & TWO_BYTES) != 0",
     "two_bytes = true", "backlight.pwm_duty"},
    {"AssumesSelfRefresh", "self-refresh/not-offered", " || offer[0] == 0", "", "does not offer"},
    {"StopsAtOnce", "self-refresh/trains-on-exit",
     "send_vsc(true);\n    refresh.lanes_off = await_state(1 << SHOWS_BUFFER);", "refresh.lanes_off = true;",
     "the picture is lost"},
    {"ReturnsUntrained", "self-refresh/trains-on-exit", "(offer[1] & 1) == 0", "false", "untrained link"},
    {"NeverEndsIt", "self-refresh/no-training-on-exit", "send_vsc(false);",
     "refresh.lanes_off = false; return start_link_untrained();", "goes on showing its buffer"},
    {"NeverLeaves", "self-refresh/*-on-exit", "refresh.lanes_off = await_state(1 << SHOWS_BUFFER);",
     "refresh.enabled = false;", "asked to leave"},
    {"KeepsTheErrorBits", "self-refresh/error", "if (status[0] != 0) dpcd_set(0x2006, status[0]);", "",
     "never writes the error bits"},
    {"GoesOnAfterAnError", "self-refresh/error", "leave(true);", "leave(false);",
     "leaves self refresh enabled"},
};

class Planted : public Drivers, public testing::WithParamInterface<PlantedBug> {};

TEST_P(Planted, FailsItsTests) {
    const PlantedBug& bug = GetParam();
    load_example(bug.right, bug.wrong);
    const Json results =
        report_of(m_loader + "qualify -j 1 --set panel.edp.recovery_time=3ms --filter polite --filter " +
                      shell_quote(bug.tests),
                  1);
    for (const Json& test : results["scenarios"]) {
        const bool planted = fnmatch(bug.tests, test["name"].get<std::string>().c_str(), 0) == 0;
        EXPECT_EQ(test["verdict"], planted ? "fail" : "pass") << test.dump();
        EXPECT_THAT(test["message"], HasSubstr(planted ? bug.told : "")) << test["name"];
    }
}

INSTANTIATE_TEST_SUITE_P(Bugs, Planted, testing::ValuesIn(planted_bugs),
                         [](const auto& each) { return each.param.name; });

using Qualify = Drivers;

TEST_F(Qualify, EveryTestHasAPlantedBug) {
    const Json tests = report("qualify --list")["scenarios"];
    EXPECT_GE(tests.size(), 30U);
    for (const std::string name : column(tests, "name")) {
        const bool planted = std::any_of(planted_bugs.begin(), planted_bugs.end(),
                                         [&](auto& bug) { return fnmatch(bug.tests, name.c_str(), 0) == 0; });
        EXPECT_NE(planted, tests_of_the_receiver.count(name) != 0) << name;
    }
}

TEST_F(Qualify, OurRtlPassesAllOfIt) {
    const Json results = report("qualify -j 1 --strict");
    EXPECT_EQ(results["passed"], results["scenarios"].size());
}

TEST_F(Qualify, TheExampleDriverPassesAllThatIsItsOwn) {
    const Json results = report_of(m_example + "qualify -j 1 --strict", 0);
    for (const Json& test : results["scenarios"])
        EXPECT_EQ(test["verdict"], tests_of_the_receiver.count(test["name"]) != 0 ? "skip" : "pass")
            << test.dump();
}

TEST_F(Qualify, AFailureRepeatsWithAWaveform) {
    load_example("MOST_DEFERS = 32", "MOST_DEFERS = 6");
    const Json test = report_of(m_loader + "qualify --filter seven-defers", 1)["scenarios"][0];
    EXPECT_TRUE(exists(test["folder"].get<std::string>() + "/wave.vcd"));
    EXPECT_EQ(report_of(test["command"].get<std::string>() + " --out again", 1)["findings"][0]["rule"],
              "aux.defer");
    EXPECT_TRUE(exists("again/wave.vcd"));
}

TEST_F(Qualify, ShardsMergeIntoTheWhole) {
    load_example("MOST_DEFERS = 32", "MOST_DEFERS = 6");
    const std::string command = m_loader + "qualify --tag aux --out parts --shard ";
    shell(command + "1/2; " + command + "2/2");
    const Json merged = report("merge parts --junit results.xml", 1);
    EXPECT_EQ(merged["kind"], "qualify");
    EXPECT_EQ(merged["source"]["parts"]["link_training"], "design");
    EXPECT_EQ(merged["passed"], 6);
    EXPECT_EQ(merged["failed"], 1);
    EXPECT_EQ(merged["skipped"], 5);
    EXPECT_THAT(contents("results.xml"), HasSubstr(R"(tests="12" failures="1" errors="0" skipped="5")"));
    EXPECT_THAT(contents("results.xml"), HasSubstr("<skipped message="));
    EXPECT_THAT(contents("panelsim-out/merge/report.html"), HasSubstr("at least seven times"));
}

TEST_F(Qualify, PassesTheHabitsOfShippingDrivers) {
    // i915 gives every lane the highest request.
    load_example(
        "const int swing = request & 3;\n        set_levels(lane, swing, MIN(request >> 2, 3 - swing));",
        "int swing = 0, pre = 0;"
        "for (int i = 0; i < link.lanes; ++i) {"
        "  const int asked = nibble(link.status + 4, i);"
        "  if ((asked & 3) > swing) swing = asked & 3;"
        "  if (asked >> 2 > pre) pre = asked >> 2;"
        "}"
        "set_levels(lane, swing, MIN(pre, 3 - swing));");
    EXPECT_EQ(report_of(m_loader + "qualify --filter by-lane", 0)["passed"], 1);
    // The run may end while a request under video waits to be repeated.
    load_example("status = probe_and_start();", "status = probe_and_start(); while (read_status()) {}");
    EXPECT_EQ(report_of(m_loader + "qualify --filter defer-everything", 0)["passed"], 1);
}

TEST_F(Qualify, SaysWhyATestCannotApply) {
    load_example("if (!ok) continue;", "return;");
    EXPECT_THAT(
        report_of(m_loader + "qualify --filter polite --filter bad-once", 0)["scenarios"][1]["message"],
        HasSubstr("cannot be seen"));

    const Json fixed = report("qualify --set edp.lanes=4 --filter polite --filter 2-lane")["scenarios"][1];
    EXPECT_EQ(fixed["message"], "the source cannot be set to 2 lanes");
    const Json fast =
        report("qualify --set video.pixel_clock=200MHz --filter polite --filter 1-lane")["scenarios"][1];
    EXPECT_THAT(fast["message"], HasSubstr("the mode does not fit 1 lane"));
    EXPECT_EQ(report("qualify --set edp.lanes=4 --filter 2-lane", 1)["passed"], 0);
    EXPECT_THAT(refusal("qualify --panel b116xw03"), HasSubstr("qualify is for eDP"));

    load("int panelsim_driver(void) { return *(volatile int*)0; }");
    const Json crashed = report_of(m_plain_loader + "qualify", 1);
    EXPECT_EQ(crashed["failed"], 1);
    EXPECT_EQ(crashed["skipped"], crashed["scenarios"].size() - 1);
}

}  // namespace
}  // namespace panelsim
