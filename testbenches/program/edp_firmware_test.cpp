// What the firmware of our eDP source says over AUX, in which order. The scenarios judge what the panel makes
// of it.
#include <gmock/gmock.h>

#include "testbenches/program/program.h"

namespace panelsim {
namespace {

class EdpFirmwareTest : public Program {
protected:
    /// Of a run that passes with these settings: its requests that hold `pattern`, a regular expression.
    std::vector<std::string> requests(const std::string& settings, const std::string& pattern) {
        m_run =
            report("run" + miniature("edp") + "--set video.bpc=6 --set edp.link_rate=1.62Gbps " + settings);
        EXPECT_EQ(m_run["verdict"], "pass") << settings;
        std::vector<std::string> found;
        for (const nlohmann::json& transaction : m_run["aux"]) {
            const std::string request = transaction["request"];
            if (testing::Value(request, testing::ContainsRegex(pattern))) found.push_back(request);
        }
        return found;
    }

    nlohmann::json m_run;
    const std::string m_refresh = "--set edp.self_refresh_after=1us --set panel.edp.self_refresh=true ";
    const std::string m_lit =
        "--power-cycle --set panel.backlight.type=led --set power.video_to_backlight=3ms --set "
        "power.vled_to_pwm=0s --set power.pwm_to_enable=1ms ";
};

TEST_F(EdpFirmwareTest, AsksAPlainPanelForNothingThatItLacks) {
    EXPECT_THAT(requests(m_lit + "--set edp.vrr=14,20", " (0070[1-9]|0072.|022..|00070)"),
                testing::IsEmpty());
}

TEST_F(EdpFirmwareTest, CapturesAFrameOnlyIfTheSetupTimeDoesNotFitTheBlanking) {
    // 55 us is 16.04 lines of 240 pixels at 70 MHz, and the picture has 8 lines.
    const std::string setup = m_refresh + "--set panel.edp.self_refresh_setup=55us --set video.v_total=";
    EXPECT_THAT(requests(setup + "25", "write 00170"),
                testing::ElementsAre("write 00170: 0C", "write 00170: 0D"));
    EXPECT_THAT(requests(setup + "26 --set edp.self_refresh_link=on", "write 00170"),
                testing::ElementsAre("write 00170: 06", "write 00170: 07"));
}

TEST_F(EdpFirmwareTest, ClearsAnErrorAndHasTheLinkBackBeforeItDisablesSelfRefresh) {
    const std::vector<std::string> writes =
        requests(m_refresh + "--set edp.self_refresh_for=1s --set edp.sdp.bad_crc=true",
                 "write (02006|00170: 00|00102: 00)");
    EXPECT_THAT(writes, testing::Contains("write 02006: 01"));
    EXPECT_EQ(writes.back(), "write 00170: 00");
}

TEST_F(EdpFirmwareTest, GetsThePictureBackWhateverThePanelDoesInSelfRefresh) {
    for (const char* quirk : {"hpd_pulse=3ms", "hpd_pulse=750us --set panel.edp.recovery_time=3ms",
                              "defers=1", "bad_reply=short --set panel.edp.bad_reply_to=2008"}) {
        const std::vector<std::string> reads = requests(
            m_refresh + "--set edp.self_refresh_for=3ms --set panel.edp." + quirk, "read 02006: 00 00 02");
        EXPECT_FALSE(reads.empty()) << quirk;
        EXPECT_EQ(m_run["findings"], nlohmann::json::array()) << quirk;
    }
}

TEST_F(EdpFirmwareTest, SetsTheBacklightInLinuxsOrderAndSwitchesItOffAfterTheLink) {
    // 27 MHz / (13 x 2^11), at a quarter of 2047
    const std::vector<std::string> writes =
        requests(m_lit +
                     "--set panel.edp.aux_backlight=only --set backlight.pwm_frequency=1014.12Hz --set "
                     "backlight.pwm_duty=25%",
                 "write 0072");
    ASSERT_GE(writes.size(), 7U);
    EXPECT_THAT(
        std::vector(writes.begin(), writes.begin() + 7),
        testing::ElementsAre("write 00724: 0B", "write 00728: 0D", "write 00721: 0A", "write 00722: 02 00",
                             "write 00720: 01", "write 00720: 00", "write 00722: 00 00"));
    EXPECT_THAT(requests(m_lit + "--set panel.edp.aux_backlight=level", "write 00720"), testing::IsEmpty());
    EXPECT_THAT(requests(m_lit + "--set panel.edp.aux_backlight=both", "write 0072"), testing::IsEmpty());
}

TEST_F(EdpFirmwareTest, RefusesWhatCouldHaveNoEffect) {
    for (const char* settings :
         {"edp.sdp.omit=true", "edp.sdp.v_total=20", "edp.sdp.bad_crc=true", "edp.fast_training_time=1ms",
          "edp.self_refresh_for=1ms", "edp.vsc=true --set edp.script=wait_hpd"}) {
        const CommandResult result = panelsim("run" + miniature("edp") + "--set " + settings);
        EXPECT_EQ(result.status, 2) << settings;
        EXPECT_THAT(result.err, testing::HasSubstr("has no effect")) << settings;
    }
}

}  // namespace
}  // namespace panelsim
