#include "testbenches/package/installed.h"

namespace panelsim {
namespace {

class EdpDesigns : public Installed {
protected:
    void build(const std::string& project, const std::string& targets) const {
        configure(project, "-G 'Unix Makefiles' -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-O1");
        shell("cmake --build build --target " + targets);
        plant(0);
    }

    void build_designs(const std::string& targets) const {
        build(PANELSIM_SOURCE_DIR "/testbenches/package/edp_designs", targets);
    }

    /// See planted_fault.sv.
    void plant(int fault) const { m_folder.write("fault.hex", std::to_string(fault) + "\n"); }

    /// Expects a fail, with an error of `rule` that says `part`.
    void expect_error(const std::string& command, const std::string& rule,
                      const std::string& part = "") const {
        std::vector<std::string> errors;
        const nlohmann::json failed = report(command, 1);
        for (const nlohmann::json& finding : failed["findings"]) {
            if (finding["severity"] == "error")
                errors.push_back(finding["rule"].get<std::string>() + ": " +
                                 finding["message"].get<std::string>());
        }
        EXPECT_THAT(errors,
                    testing::Contains(testing::AllOf(testing::StartsWith(rule), testing::HasSubstr(part))))
            << command;
    }

    const std::string m_panel = " --panel generic-edp --set panel.edp.hpd_delay=1ms ";
    const std::string m_mode = " --mode '50 32 40 48 64 8 9 10 12 +hsync +vsync' ";
};

TEST_F(EdpDesigns, TheExampleTrainsTheLinkItself) {
    build("a prefix/share/panelsim/examples/edp-training", "edp_sim");
    const nlohmann::json passed = expect_right_picture("build/edp_sim run --panel generic-edp" + m_mode);
    EXPECT_EQ(passed["link"]["lanes"], 4);
    EXPECT_EQ(passed["link"]["rate_bps"], 5.4e9);
    EXPECT_GT(passed["rules"]["training.wait"]["evaluated"], 0);

    const std::string small = m_panel + m_mode;
    const std::string run = "build/edp_sim run" + small;
    const std::string slow = "--set panel.edp.max_rate=1.62Gbps --set panel.edp.rates=1.62Gbps ";
    // The panel's equaliser makes up 9 dB, and 6 dB of pre-emphasis is level 2.
    EXPECT_EQ(expect_right_picture(run + "--set channel.loss=14dB")["link"]["pre_emphasis"][3], 2);
    EXPECT_EQ(expect_right_picture(run + slow + "--set panel.edp.never_equalises=3")["link"]["lanes"], 2);
    expect_error(run + slow + "--set channel.stuck.0=0 --set panel.edp.lanes=1", "training.failed");
    expect_right_picture(run + slow +
                         "--power-cycle --set power.video_to_backlight=1ms --set power.vled_to_pwm=0s --set "
                         "power.pwm_to_enable=0s");
    expect_refusal(run + "--set edp.link_rate=2.7Gbps", "it trains the link itself");

    const nlohmann::json points =
        report("build/edp_sim sweep --vary channel.ppm=250,350" + small, 0)["points"];
    EXPECT_EQ(points[0]["verdict"], "pass");
    EXPECT_EQ(points[1]["verdict"], "fail");
    EXPECT_EQ(report("build/edp_sim margins --only video.v_total" + small, 0)["margins"].size(), 1);
    m_folder.write("suite.toml", R"(schema = 1
panel = "generic-edp"
mode = "50 32 40 48 64 8 9 10 12"
[[case]]
name = "slow-oscillators"
channel.ppm = -300
expect = "pass"
)");
    EXPECT_EQ(report("build/edp_sim regress suite.toml", 0)["passed"], 1);
}

TEST_F(EdpDesigns, BrokenTrainingTripsTheRules) {
    build_designs("board_edp");
    const std::string run = "build/board_edp run" + m_panel;
    EXPECT_EQ(expect_right_picture(run + "--set channel.loss=36dB")["link"]["pre_emphasis"][1], 1);
    expect_right_picture(run + "--power-cycle");

    plant(1);
    expect_error(run, "training.wait", "100 us");
    plant(2);
    expect_error(run, "training.wait", "400 us");
    plant(3);
    expect_error(run, "training.order", "before the source has seen clock recovery done");
    plant(4);
    expect_error(run, "training.order", "video starts before training is switched off");
    plant(5);
    expect_error(run, "training.order", "before the link rate and lane count are set");
    plant(6);
    expect_error(run + "--set channel.loss=36dB", "training.levels", "its signal has not changed");
    plant(7);
    expect_refusal(run, "is 1, which has no meaning in its port map");
    // K28.5 at the disparity that is forced for the start of the pattern
    for (const auto& [fault, comma] : {std::pair{0, "17c\n"}, {8, "283\n"}}) {
        plant(fault);
        EXPECT_EQ(shell(run + "--symbols lanes.txt >summary.txt && grep -m1 -oE '^(17c|283)' lanes.txt"),
                  comma);
    }
}

TEST_F(EdpDesigns, AuxMayBeOneWire) {
    build_designs("one_wire_edp");
    const std::string run = "build/one_wire_edp run" + m_panel;
    EXPECT_EQ(expect_right_picture(run)["link"]["lanes"], 2);
    // Its port map has the levels fixed.
    expect_error(run + "--set channel.loss=36dB", "training.levels");
}

TEST_F(EdpDesigns, ARasterGoesBehindOurController) {
    build_designs("raster_edp");
    const std::string run = "build/raster_edp run" + m_panel + m_mode + "--set edp.link_rate=2.7Gbps ";
    EXPECT_EQ(expect_right_picture(run)["link"]["assr"], true);
    EXPECT_EQ(expect_right_picture(run + "--set edp.assr=false --set video.bpc=6")["link"]["assr"], false);
    expect_right_picture(run + "--set channel.ppm=-2000");
    plant(1);
    expect_refusal(run, "--set edp.tps3=false", 1);
    expect_right_picture(run + "--set edp.tps3=false");
    expect_right_picture(run + "--set panel.edp.tps4=true");
}

TEST_F(EdpDesigns, OurControllerFollowsTheCodesOfThePortMap) {
    build_designs("stream_edp");
    const std::string run = "build/stream_edp run" + m_panel;
    const nlohmann::json link = expect_right_picture(run)["link"];
    EXPECT_EQ(link["rate_bps"], 5.4e9);
    EXPECT_EQ(link["lanes"], 2);
    expect_right_picture(run + "--set edp.link_rate=2.7Gbps --set edp.lanes=1");
    expect_refusal(run + "--set edp.link_rate=1.62Gbps", "has no such value");
    expect_refusal(run + "--set edp.tps3=true", "has no TPS3");
    expect_refusal(run + "--set edp.tps4=true", "has no TPS4");
    expect_right_picture(run + "--set panel.edp.tps4=true");
    expect_refusal(run + "--set 'edp.script=wait_hpd; colour vsc'", "cannot reach");
    expect_refusal(run + "--set 'edp.script=wait_hpd; link 2.7Gbps 2; pattern tps3; wait 20us'",
                   "sets training_pattern to 3");

    const std::string make = "cmake --build build --target ";
    expect_refusal(make + "no_rate", "say which rate to train");
    expect_refusal(make + "no_codes", "as in link_rate=PORT:0,1");
    expect_refusal(make + "few_flags", "It takes one for each of the 4 bytes");
}

TEST_F(EdpDesigns, PortMapsAreCheckedWhenConfiguring) {
    const std::string bytes = "link_clock=c bytes=d k_flags=k ";
    const std::string function = shell("find \"$PWD/a prefix\" -name add_simulator.cmake -printf %p");
    for (const auto& [ports, message] : std::vector<std::pair<std::string, std::string>>{
             {"link_clock=c bytes=d aux=a", "needs k_flags"},
             {bytes + "symbols=s aux=a", "has symbols and bytes"},
             {bytes + "aux_out=a", "needs aux_in or aux"},
             {bytes + "aux=u.pad", "one or two inout ports of the top level"},
             {bytes + "aux=a training_pattern=t", "the design trains the link"},
             {bytes + "tps1=a tps2=b video_enable=v hpd=h", "has hpd, which needs aux"},
             {bytes + "aux=a swing=4", "a fixed value is for"},
             {bytes + "aux=a swing=s:1,1", "different values for levels 0 to 3"},
             {bytes + "aux=a hpd=h:0,1", "hpd takes no codes"},
             {bytes + "aux=a MSB_FIRST", "Put bytes in their order"}}) {
        m_folder.write("map.cmake", "include(\"" + function +
                                        "\")\npanelsim_add_simulator(sim TOP t SOURCES t.sv PORTS " + ports +
                                        ")\n");
        expect_refusal("cmake -P map.cmake", message, 1);
    }
}

}  // namespace
}  // namespace panelsim
