// Verdicts on kernel logs. The steps follow public drivers; the numbers come from public bug reports.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "sim/check/check.h"
#include "testbenches/support/findings.h"
#include "testbenches/support/test_files.h"

namespace panelsim {
namespace {

using testing::HasSubstr;

/// From `w 100 0a 02; r 202 77; t 202; +15`: a write, a read, a timeout, and a pause in seconds.
std::string log_of(const std::string& steps, const std::string& channel = "AUX A") {
    std::string log;
    double seconds = 1;
    for (const std::string& step : split(steps, ';')) {
        const std::vector<std::string> words = split_words(step);
        if (step[0] == '+') {
            seconds += std::stod(step);
            continue;
        }
        log += fmt::format("[ {:.6f}] [drm:drm_dp_dpcd_access] {}: 0x{:0>5} AUX {} (ret={:3}) {}\n",
                           seconds += 0.001, channel, words[1], words[0] == "w" ? "<-" : "->",
                           words[0] == "t" ? -110 : static_cast<int>(words.size()) - 2,
                           join({words.begin() + 2, words.end()}, " "));
    }
    return log;
}

struct LogVerdict {
    explicit LogVerdict(const std::string& log, const std::string& panel = "generic-edp",
                        const std::vector<Field>& settings = {}) {
        const TempDir folder;
        CheckRequest request;
        request.file = folder.write("k.log", log);
        request.run.panel = panel;
        request.run.settings = settings;
        const Report report = run_check(request);
        for (const Finding& finding : report.findings) {
            (finding.severity == Severity::error ? errors : warnings).insert(name_of(finding.rule));
            text += finding.message + "\n";
        }
        text += join(report.notes, "\n");
    }

    Names errors;
    Names warnings;
    std::string text;
};

Names log_errors(const std::string& steps) { return LogVerdict(log_of(steps)).errors; }

testing::AssertionResult is_clean(const std::string& steps) {
    const LogVerdict verdict(log_of(steps));
    return verdict.errors.empty() && verdict.warnings.empty() ? testing::AssertionSuccess()
                                                              : testing::AssertionFailure() << verdict.text;
}

const std::string recovery = "w 102 21 00 00; r 202 11 00 80 00 00 00; ";
const std::string equalisation = "w 102 22 00 00; r 202 77 00 81 00 00 00; w 102 00";
const std::string trained = "w 100 0a 02; " + recovery + equalisation;
const std::string plain_panel = "r 000 12 14 44 01 00 00 01 00 00 00 00 00 00 08 00; ";

TEST(KernelLogs, ABrokenLinkNeverPasses) {
    EXPECT_TRUE(is_clean(trained));
    EXPECT_EQ(log_errors("w 100 0a 00; " + recovery + equalisation), Names{"training.order"});
    EXPECT_EQ(log_errors("r 000 12 06 82; " + trained), Names{"training.order"});
    EXPECT_EQ(log_errors("w 100 0a 02; " + equalisation), Names{"training.order"});
    EXPECT_EQ(log_errors("w 600 02; " + trained), Names{"training.order"});
    EXPECT_EQ(log_errors(plain_panel + "w 100 0a 02; " + recovery + "w 102 22; w 102 00"),
              Names{"training.order"});
    EXPECT_EQ(log_errors("w 100 0a 02; " + recovery + "w 102 00"), Names{"training.order"});
    EXPECT_EQ(log_errors(trained + "; r 202 00 00 80"), (Names{"training.failed", "edp.link_lost"}));
    EXPECT_EQ(log_errors(trained + "; w 202 77"), Names{"aux.request"});
    EXPECT_EQ(log_errors("w 100 0a 02; w 102 21 00 00; r 202 00 00 80 00 00 00; w 102 00; w 102 21 00 00"),
              Names{"training.failed"});
}

TEST(KernelLogs, DriversHabitsAtMostWarn) {
    EXPECT_TRUE(is_clean(trained + "; w 101 82; w 100 0a; r 202 77; r 200c 77 00 01 01"));
    EXPECT_TRUE(is_clean(recovery + equalisation + "; w 101 82; r 202 77 00 01"));
    EXPECT_TRUE(is_clean("r 202 17 00 80; w 103 08 08; r 202 77 00 81; w 102 00; " + trained));
    EXPECT_TRUE(is_clean("w 600 02; +2; " + trained));
    EXPECT_TRUE(
        is_clean("r 000 12 14 c4 41; w 100 0a 02; w 102 21 00 00; w 102 22; r 202 77 00 81; w 102 00"));
    const LogVerdict goes_on(log_of("w 100 0a 02; " + recovery +
                                    "w 102 22; r 202 01 00 80 00 00 00; r 202 77 00 81 00 00 00; w 102 00"));
    EXPECT_EQ(goes_on.errors, Names{});
    EXPECT_EQ(goes_on.warnings, Names{"training.order"});
}

TEST(KernelLogs, TakesTheCapabilitiesAt2200AsLinuxDoes) {
    const std::string base = "r 000 12 14 c4 01 00 00 01 00 00 00 00 00 00 09 ";
    const std::string hbr3 =
        "; w 100 1e 02; " + recovery + "w 102 07 00 00; r 202 77 00 81 00 00 00; w 102 00";
    EXPECT_TRUE(is_clean(base + "80; r 2200 14 1e c4 81" + hbr3));
    EXPECT_TRUE(is_clean(base + "80; r 2200 14 1e c4 81; " + base + "80" + hbr3));
    for (const char* ignored : {"00; r 2200 14 1e c4 81", "80; r 2200 11 1e c4 81", "80; r 2200 00 00 00 00"})
        EXPECT_EQ(log_errors(base + ignored + hbr3), (Names{"training.order", "training.pattern"}))
            << ignored;
}

TEST(KernelLogs, HoldsTheSourceToWhatIsOffered) {
    for (const char* write :
         {"w 10a 01", "w 101 82", "w 107 80", "w 108 02", "r 021 00; w 111 01", "r 070 00; w 170 01"}) {
        EXPECT_EQ(log_errors(plain_panel + write + "; " + trained), Names{"edp.dpcd"}) << write;
    }
    EXPECT_TRUE(is_clean("w 10a 01; w 107 80; " + trained));
    const std::string table = "r 010 a4 1f bc 34 00 00; w 101 02; w 115 ";
    EXPECT_TRUE(is_clean(table + "01; " + recovery + equalisation));
    EXPECT_EQ(log_errors(table + "02; " + recovery + equalisation), Names{"training.order"});
    EXPECT_EQ(LogVerdict(log_of(trained), "generic-edp", {{"panel.edp.max_rate", "1.62Gbps", ""}}).errors,
              Names{"training.order"});
}

TEST(KernelLogs, SaysWhenTheLogIsOfAnotherPanel) {
    const LogVerdict other(log_of("r 000 14 1e c2 c1; w 100 1e 02; " + recovery + equalisation), "b156han07");
    EXPECT_EQ(other.errors, Names{});
    EXPECT_EQ(other.warnings, Names{"edp.dpcd"});
    EXPECT_THAT(other.text, HasSubstr("up to 8.1 Gbit/s, not 5.4 Gbit/s; 2 lanes, not 4"));
}

TEST(KernelLogs, CountsLossesAndFindsTheirPeriod) {
    std::string steps = trained;
    for (int loss = 0; loss < 4; ++loss) steps += "; +15; r 202 17 00 81; r 202 00 00 80; " + trained;
    const LogVerdict regular(log_of(steps));
    EXPECT_EQ(regular.errors, Names{"edp.link_lost"});
    EXPECT_THAT(regular.text, HasSubstr("at 2.7 Gbit/s, is lost 4 times in 45 s, with a regular period of 15 "
                                        "s: lane 1 has a clock but no equalisation"));
    const std::string drop = "; r 200c 77 00 80; r 200c 77 00 01";
    const LogVerdict irregular(log_of(trained + drop + "; +3" + drop + "; +20" + drop));
    EXPECT_THAT(irregular.text, HasSubstr("3 times in 23 s: the lanes are not aligned"));
    EXPECT_EQ(log_errors("r 202 00 00 80; r 202 77 77 81"), Names{"edp.link_lost"});
}

TEST(KernelLogs, SleepAndSelfRefreshAreNoLoss) {
    const std::string off = "; r 202 00 00 80";
    EXPECT_TRUE(is_clean("r 202 00 00 80; " + trained + "; w 600 02" + off + "; w 600 01" + off));
    EXPECT_TRUE(is_clean(trained + "; +5; r 102 00; " + plain_panel + "r 202 00 00 80; " + trained));
    EXPECT_EQ(log_errors(trained + "; +5; r 000 12; r 202 00 00 80; " + trained), Names{"edp.link_lost"});
    EXPECT_TRUE(is_clean(trained + "; w 170 05" + off));
    EXPECT_TRUE(is_clean(trained + off + "; r 2008 02"));
    for (const std::string& lost :
         {"; w 170 03" + off, "; w 170 01; r 2008 00" + off, std::string("; w 170 01; r 202 07 00 80")})
        EXPECT_EQ(log_errors(trained + lost).count("edp.link_lost"), 1U) << lost;
}

TEST(KernelLogs, TimeoutsFailUnlessThePanelMayBeOff) {
    EXPECT_EQ(log_errors("t 000; t 000"), Names{"aux.timeout"});
    EXPECT_EQ(log_errors(trained + "; t 202"), Names{"aux.timeout"});
    EXPECT_TRUE(is_clean("t 000; " + trained + "; w 600 02; t 000"));
    EXPECT_EQ(LogVerdict(log_of(trained + "; t 202; r 202 77 00 01")).warnings, Names{"aux.timeout"});
    const LogVerdict empty_port(log_of("t 000", "AUX B") + log_of(trained));
    EXPECT_EQ(empty_port.errors, Names{});
    EXPECT_THAT(empty_port.text, HasSubstr("AUX B never answers"));
    EXPECT_THAT(LogVerdict(log_of("r 202 11 00 80")).text,
                HasSubstr("no link training to judge, and in the last status lanes 0, 1 have a clock"));
}

TEST(KernelLogs, NotesLevelsThatAreStillAskedFor) {
    const LogVerdict verdict(
        log_of("w 100 0a 02; " + recovery + "w 102 22 00 00; r 202 77 00 81 00 66 00; w 102 00"));
    EXPECT_EQ(verdict.errors, Names{});
    EXPECT_THAT(verdict.text,
                HasSubstr("still asks for other levels on lanes 0, 1: swing 2 with pre-emphasis 1"));
    EXPECT_THAT(LogVerdict(log_of(trained)).text, testing::Not(HasSubstr("still asks")));
}

TEST(KernelLogs, ReadsTheDriversOwnMessages) {
    const std::vector<std::tuple<std::string, std::string, std::string>> failures{
        {"xe 0000:00:02.0: [drm] *ERROR* [CONNECTOR:9:eDP-1][DPRX] Failed clock recovery 10 times, giving "
         "up!",
         "training.failed", "on eDP-1: clock recovery"},
        {"i915: Link Training failed at link rate = 270000, lane count = 2", "training.failed",
         "2 x 2.7 Gbit/s"},
        {"i915: [ENCODER:8:DDI A] 8b/10b link not ok, retraining", "edp.link_lost", "lost"},
        {"[drm] Link(0) training attempt 4 of 4 failed @ rate(20) x lane(4) : fail reason:(5)",
         "training.failed", "4 x 5.4 Gbit/s"},
        {"[drm:msm_dp_ctrl_link_train [msm]] *ERROR* link training #2 on phy 0 failed. ret=-110",
         "training.failed", "equalisation"},
        {"rockchip-dp ff970000.edp: AUX CH cmd reply timeout!", "aux.timeout", "no reply"},
        {"ti_sn65dsi86 2-002d: *ERROR* Link training failed, link is off (-5)", "training.failed", "bridge"}};
    for (const auto& [line, rule, words] : failures) {
        for (const char* stamp : {"", "[ 3.100000] "}) {
            const LogVerdict verdict(stamp + line + "\n");
            EXPECT_EQ(verdict.errors, Names{rule}) << line;
            EXPECT_THAT(verdict.text, testing::AllOf(HasSubstr(words), HasSubstr("drm.debug=")));
        }
    }
    const auto outcome = [](const char* connector, const char* word) {
        return fmt::format("[ 1.0] [CONNECTOR:9:{}] Link Training {} at link rate = 162000, lane count = 4\n",
                           connector, word);
    };
    EXPECT_EQ(LogVerdict(outcome("eDP-1", "failed") + outcome("eDP-1", "passed")).errors, Names{});
    EXPECT_EQ(LogVerdict(outcome("eDP-1", "passed") + outcome("DP-2", "failed")).errors, Names{});
    EXPECT_EQ(LogVerdict(outcome("eDP-1", "failed") + outcome("DP-2", "passed")).errors,
              Names{"training.failed"});
    EXPECT_EQ(LogVerdict("[ 1.0] [drm] Link training attempt 1 of 4 failed\n").warnings,
              Names{"training.failed"});
    EXPECT_EQ(LogVerdict(log_of("r 000 12 0a 82") + std::get<0>(failures.back()) + "\n").errors,
              Names{"training.failed"});
}

TEST(KernelLogs, ReadsLinesThatMailHasWrapped) {
    const std::string log = log_of(trained + "; r 202 07 00 80 00 00 00");
    for (std::size_t width = 20; width < 80; ++width) {
        std::string wrapped;
        for (const std::string& line : split(log, '\n')) {
            const std::size_t cut = std::min(line.find(' ', width), line.size());
            wrapped += "> " + line.substr(0, cut) + "\n> " + line.substr(cut) + "\n";
        }
        EXPECT_EQ(LogVerdict(wrapped).errors, (Names{"training.failed", "edp.link_lost"})) << width;
    }
}

TEST(KernelLogs, TheBacklightOverAuxMeetsThePanelsLimits) {
    const auto verdict = [](const std::string& level) {
        return LogVerdict(log_of("r 700 04 87 27; " + trained + "; w 724 0b; w 728 0d; w 721 0a; w 722 " +
                                 level + ";+0.02; w 720 01"),
                          "generic-edp", {{"panel.backlight.pwm_duty.min", "5%", ""}});
    };
    EXPECT_EQ(verdict("00 67").errors, Names{});
    EXPECT_EQ(verdict("00 66").errors, Names{"backlight.pwm_duty"});
    // A real eDP 1.4a panel, whose enable is a pin
    EXPECT_EQ(LogVerdict(log_of("r 700 04 fb ff; " + trained + "; w 720 01")).warnings, Names{"edp.dpcd"});
}

TEST(KernelLogs, AnErrorOfSelfRefreshWarns) {
    EXPECT_TRUE(is_clean(trained + "; w 170 05; r 2006 00 00 02"));
    EXPECT_THAT(LogVerdict(log_of(trained + "; w 170 05; r 2006 01 00 02")).text,
                HasSubstr("reports: CRC error"));
    EXPECT_EQ(LogVerdict(log_of(trained + "; w 170 05; r 2008 07")).warnings, Names{"edp.self_refresh"});
    EXPECT_EQ(log_errors("r 70 01 00; " + trained + "; w 170 45"), Names{"edp.dpcd"});
}

}  // namespace
}  // namespace panelsim
