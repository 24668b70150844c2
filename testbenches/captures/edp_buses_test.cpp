#include "testbenches/captures/capture_test.h"

namespace panelsim {
namespace {

/// The parameter is the number of symbols on a lane's bus.
class EdpBuses : public CaptureTest, public testing::WithParamInterface<int> {
protected:
    /// Leaves lanes.txt, from a little before the first SR, and returns its number of lines.
    std::size_t record_symbols() {
        m_panel = "generic-edp";
        write_picture("sent.png", false);
        shell(
            program() +
            " run --panel generic-edp --mode '50 32 40 48 64 8 9 10 12' --set video.image=sent.png "
            "--set video.bpc=6 --set edp.lanes=2 --set edp.link_rate=1.62Gbps --wave none --symbols all.txt");
        const std::string text = file_bytes(m_folder / "all.txt");
        constexpr std::size_t line_bytes = 8;
        const std::size_t start = std::min(text.find("\n0bc "), text.find("\n343 ")) + 1 - 1000 * line_bytes;
        m_folder.write("lanes.txt", text.substr(start));
        return (text.size() - start) / line_bytes;
    }

    static void expect_clean_link(const nlohmann::json& report, double rate_bps) {
        SCOPED_TRACE(report["command"]);
        EXPECT_THAT(broken_rules(report), testing::IsEmpty());
        EXPECT_THAT(column(report["frames"], "crc32"),
                    testing::AllOf(testing::Contains(picture_crc()), testing::Each(picture_crc())));
        EXPECT_EQ(report.at("link").at("lanes"), 2);
        EXPECT_NEAR(report["link"].at("rate_bps").get<double>() / rate_bps, 1, 1e-4);
        EXPECT_NEAR(report.at("measured").at("pixel_clock_hz").get<double>() / rate_bps, 50e6 / 1.62e9, 1e-4);
    }
};

INSTANTIATE_TEST_SUITE_P(Captures, EdpBuses, testing::Values(1, 2, 4));

TEST_P(EdpBuses, ReadAsTheSymbolTextDoes) {
    SKIP_WITHOUT_PROGRAM("iverilog");
    const std::size_t lines = record_symbols();
    expect_clean_link(check("lanes.txt --link-rate 1.62Gbps"), 1.62e9);
    expect_refusal("lanes.txt --clock link_clk", "not a waveform");

    shell("iverilog -g2012 -o tb -Ptb.Symbols=" + std::to_string(GetParam()) +
          " -Ptb.Lines=" + std::to_string(lines) + bench("edp_tb.v") + "&& vvp -n tb -vcd && vvp -n tb -fst");
    const int bits = 10 * GetParam();
    const std::string slices = "'both[" + std::to_string(bits - 1) + ":0],both[" +
                               std::to_string(2 * bits - 1) + ":" + std::to_string(bits) + "]'";
    for (const std::string file : {"dump.vcd", "dump.fst"}) {
        expect_clean_link(check(file + " --expect sent.png"), 1.62e9);
        expect_clean_link(check(file + " --clock link_clk --lanes " + slices + " --link-rate 2.7Gbps"),
                          2.7e9);
    }
    EXPECT_EQ(check("dump.fst --lanes lane1,lane0 --expect sent.png")["verdict"], "fail");
    EXPECT_EQ(check("dump.fst --set panel.edp.lanes=1")["verdict"], "fail");
    expect_refusal("dump.fst --link-rate 2.7Gbps --vdd link_clk", "own time");
}

}  // namespace
}  // namespace panelsim
