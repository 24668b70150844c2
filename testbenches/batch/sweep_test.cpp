#include "testbenches/batch/workspace.h"

namespace panelsim {
namespace {

const std::string tiny_sweep = "sweep --panel panels/tiny.toml ";
const std::string six_points =
    tiny_sweep + "--vary channel.skew.0=0:800ps:400ps --vary video.pixel_clock=70MHz,81MHz ";

class Sweep : public Workspace {
protected:
    /// Each point of a sweep must agree with a plain `run` of its own command.
    void expect_as_plain_runs(const std::string& arguments) {
        const Json fast = report(arguments)["points"];
        const Json slow = report(arguments + " --no-shortcuts")["points"];
        std::set<std::string> verdicts;
        for (std::size_t index = 0; index < fast.size(); ++index) {
            const std::string command = fast[index]["command"];
            SCOPED_TRACE(command);
            const Json plain = report_of(command + " --wave none", fast[index]["verdict"] == "pass" ? 0 : 1);
            std::set<std::string> errors;
            for (const Json& finding : plain["findings"]) {
                if (finding["severity"] == "error") errors.insert(finding["rule"].get<std::string>());
            }
            EXPECT_EQ(slow[index]["rules"].get<std::set<std::string>>(), errors);
            EXPECT_EQ(fast[index]["message"], slow[index]["message"]);
            verdicts.insert(plain["verdict"].get<std::string>());
        }
        EXPECT_THAT(verdicts, ElementsAre("fail", "pass"));
    }

    Json values_of(const std::string& vary) {
        // All shards but the first have no point, so the axis comes without a simulation.
        return report(tiny_sweep + "--shard 1000/1000 --vary " + vary)["axes"][0];
    }

    std::string journal() const {
        return "o/saved/" +
               std::filesystem::directory_iterator(m_dir / "o/saved")->path().filename().string();
    }
};

TEST_F(Sweep, MarksEachPointByItsRule) {
    const CommandResult result = program(six_points + "--out o");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, HasSubstr("81 MHz | C       C       S\n  70 MHz | .       .       S\n"));
    const Json points = Json::parse(contents("o/sweep.json"))["points"];
    EXPECT_THAT(column(points, "verdict"), ElementsAre("pass", "fail", "pass", "fail", "fail", "fail"));
    EXPECT_EQ(points[3]["settings"], (Json{{"channel.skew.0", 4e-10}, {"video.pixel_clock", 81000000}}));
    EXPECT_EQ(points[3]["rules"], Json::array({"clock.range"}));
    EXPECT_THAT(contents("o/sweep.csv"), HasSubstr("\n4e-10,81000000,1,fail,clock.range,,"));
    EXPECT_THAT(contents("o/sweep.svg"), HasSubstr("<svg"));
    EXPECT_EQ(contents("o/report.json"), contents("o/sweep.json"));
}

TEST_F(Sweep, DrawsOneKeyOrThree) {
    EXPECT_THAT(program(tiny_sweep + "--vary video.v_total=19:22:1").out,
                HasSubstr("20 to 22       ...  pass"));
    EXPECT_THAT(program(six_points + "--vary lvds.swap_rb=false,true").out,
                HasSubstr("With lvds.swap_rb = true:"));
}

TEST_F(Sweep, ShortcutsChangeNoVerdict) {
    // Early failures come first and leave a short tape, which later points must run past.
    expect_as_plain_runs(
        tiny_sweep +
        "-j 1 --vary channel.skew.1=-700ps,600ps,0 --vary video.pixel_clock=81MHz,67MHz,79MHz "
        "--vary video.h_total=79,96");
    expect_as_plain_runs(
        tiny_sweep + "--set panel.lvds.links=2 --vary channel.invert.5=true,false --vary lvds.mirror=off,on");
    expect_as_plain_runs(tiny_sweep + "--vary channel.jitter=600ps,720ps --seeds 3");
    expect_as_plain_runs(std::string("sweep ") + tiny_edp +
                         "--vary channel.skew.0=0 --vary channel.ppm=0,400");
    // Each loss trains in another way, so the tape forks, and the second skew of each plays a branch.
    expect_as_plain_runs(std::string("sweep ") + tiny_edp +
                         "-j 1 --vary channel.loss=90dB,0dB,40dB --vary channel.skew.0=0,1ns");
}

TEST_F(Sweep, APowerCycleIsSimulatedInFull) {
    expect_as_plain_runs(tiny_sweep +
                         "--set power.video_to_backlight=1ms --set power.backlight_to_video_off=1ms "
                         "--vary video.pixel_clock=81MHz,70MHz");
}

TEST_F(Sweep, StepsAreExactAndIncludeTheEnd) {
    EXPECT_EQ(values_of("channel.skew.0=-0.3ns:0.3ns:0.1ns")["values"],
              (Json{-3e-10, -2e-10, -1e-10, 0, 1e-10, 2e-10, 3e-10}));
    EXPECT_EQ(values_of("'video.pixel_clock=80 MHz:79.7MHz:100kHz'")["values"],
              (Json{80000000, 79900000, 79800000, 79700000}));
    EXPECT_EQ(values_of("video.h_total=90:99:4")["values"], (Json{90, 94, 98}));
    EXPECT_EQ(values_of("channel.spread=0:1%:0.5%")["values"], (Json{0, 0.005, 0.01}));
    EXPECT_EQ(values_of("channel.ppm=0,1%")["values"], (Json{0, 10000}));
    EXPECT_EQ(values_of("panel.lvds.strobe_window=1ns,1000ps,2ns")["values"], (Json{1e-9, 2e-9}));
    EXPECT_EQ(values_of("'channel.order=0,1,2;1,0,2'"),
              (Json{{"key", "channel.order"}, {"unit", "text"}, {"values", {"0,1,2", "1,0,2"}}}));
}

TEST_F(Sweep, RefusesBadInputBeforeAnythingRuns) {
    for (const auto& [options, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "nothing is varied"},
             {"--vary video.h_total", "KEY=FROM:TO:STEP"},
             {"--vary video.h_total=90:100", "FROM:TO:STEP"},
             {"--vary video.h_total=90:100:0", "step is zero"},
             {"--vary video.h_total=90:100:-1", "never reaches"},
             {"--vary video.h_total=90,,91", "empty"},
             {"--vary video.h_total=90 --vary video.h_total=91", "twice"},
             {"--vary video.h_totl=90,91", "did you mean video.h_total"},
             {"--vary video.h_total=10:64:1", "must be more than"},
             {"--vary video.pixel_clock=66:80MHz:1MHz", "needs a unit"},
             {"--vary video.pixel_clock=66MHz,70", "needs a unit"},
             {"--vary lvds.mapping=jeida-18,vesa42", "vesa42"},
             {"--vary channel.skew.0=0:1s:1fs", "million"},
             {"--vary channel.skew.0=1ps:1ns:1ps --seeds 1001", "1001000 points"}}) {
        EXPECT_THAT(refusal(tiny_sweep + "--out o " + options), HasSubstr(message));
    }
    EXPECT_FALSE(exists("o"));
    m_dir.write("o/sweep.csv", "mine");
    EXPECT_THAT(refusal(six_points + "--out o"), HasSubstr("will not be overwritten"));
}

TEST_F(Sweep, AnImpossiblePointIsInvalid) {
    const Json points = report(tiny_sweep + "--vary video.h_total=64,96")["points"];
    EXPECT_THAT(column(points, "verdict"), ElementsAre("invalid", "pass"));
    EXPECT_THAT(points[0].value("message", ""), HasSubstr("must be more than"));
}

TEST_F(Sweep, StrictNamesTheWarningThatFailsAPoint) {
    const std::string sweep = tiny_sweep + "--vary panel.timing.frame_rate.typ=60Hz";
    EXPECT_EQ(report(sweep)["points"][0]["verdict"], "pass");
    EXPECT_EQ(report(sweep + " --strict")["points"][0]["rules"], Json::array({"timing.frame_rate"}));
}

TEST_F(Sweep, TextStaysTextInASpreadsheet) {
    EXPECT_EQ(program(tiny_sweep + "--out o --vary 'panel.model==1+1,@a\"b'").status, 0);
    EXPECT_THAT(contents("o/sweep.csv"), HasSubstr("\n'=1+1,"));
    EXPECT_THAT(contents("o/sweep.csv"), HasSubstr("\n\"'@a\"\"b\","));
}

TEST_F(Sweep, ResumesAfterAKillAndATornLine) {
    const std::string sweep = tiny_sweep + "--vary channel.skew.0=0:1ns:50ps --out ";
    shell("panelsim " + sweep + "o -j 1 & pid=$!\n" + wait_until("grep -q '\"job\":\"2\"' o/saved/*") +
          "kill -KILL $pid; wait");
    std::string saved = contents(journal());
    saved.resize(saved.rfind('\n') - 10);
    m_dir.write(journal(), saved);
    const Json resumed = report(sweep + "o");
    EXPECT_EQ(resumed["resumed"], std::count(saved.begin(), saved.end(), '\n') - 1);
    EXPECT_EQ(resumed["points"], report(sweep + "elsewhere")["points"]);
    EXPECT_EQ(report(sweep + "o")["resumed"], 21);
    EXPECT_EQ(report(sweep + "o --fresh")["resumed"], 0);
}

TEST_F(Sweep, AnInterruptedOrTimedOutPointIsNeverSavedAsDone) {
    const std::string sweep = tiny_sweep + "--frames 100000 --vary video.h_total=79,128 -j 1 --out o";
    const CommandResult result =
        shell("panelsim " + sweep + " & pid=$!\n" + wait_until("grep -q '\"job\":' o/saved/*") +
              "kill -INT $pid; wait $pid");
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.err, HasSubstr("interrupted"));
    EXPECT_FALSE(exists("o/report.json"));
    for (int attempt = 0; attempt < 2; ++attempt) {
        const Json again = report(sweep + " --timeout 50ms", 3);
        EXPECT_EQ(again["resumed"], 1);
        EXPECT_THAT(column(again["points"], "verdict"), ElementsAre("fail", "crash"));
    }
}

TEST_F(Sweep, OtherSettingsOrFileContentsNeitherMixNorDestroy) {
    const std::string sweep = tiny_sweep + "--vary video.pixel_clock=81MHz --mode mode.txt --out o";
    m_dir.write("mode.txt", "70 64 72 80 96 16 18 20 24");
    EXPECT_EQ(report(sweep)["points"][0]["verdict"], "fail");
    for (const char* other : {" --seed 2", " --strict", " --frames 3", " --set video.pattern=bars"})
        EXPECT_EQ(report(sweep + other)["resumed"], 0) << other;
    shell("sed -i s/80MHz/90MHz/ panels/tiny.toml");
    EXPECT_EQ(report(sweep)["points"][0]["verdict"], "pass");
    m_dir.write("panels/tiny.toml", tiny_panel);
    EXPECT_EQ(report(sweep)["resumed"], 1);
    const CommandResult other_build =
        shell("cp $(command -v panelsim) other; echo >>other; ./other " + sweep + " --json");
    EXPECT_EQ(Json::parse(other_build.out)["resumed"], 0);
    m_dir.write("mode.txt", "70 64 72 80 97 16 18 20 24");
    EXPECT_EQ(report(sweep)["resumed"], 0);
}

TEST_F(Sweep, TwoProcessesMayShareAJournal) {
    const std::string sweep = "panelsim " + six_points + "--out o";
    EXPECT_EQ(shell(sweep + " & " + sweep + " && wait $!").status, 0);
    for (const std::string& line : split(trim(contents(journal())), '\n')) EXPECT_TRUE(Json::accept(line));
    EXPECT_EQ(report_of(sweep, 0)["resumed"], 6);
}

TEST_F(Sweep, MergedShardsEqualOneMachine) {
    const Json whole = report(six_points + "--out whole");
    EXPECT_EQ(report(six_points + "--shard 1/4 --out o")["points"].size(), 2);
    program(six_points + "--shard 3/4 --out o");
    EXPECT_THAT(refusal("merge o"), HasSubstr("shard 2/4 is missing; shard 4/4 is missing"));
    program(six_points + "--shard 2/4 --out p");
    program(six_points + "--shard 4/4 --out p --seed 2");
    EXPECT_THAT(refusal("merge o p"), HasSubstr("shard 4/4 is missing"));
    program(six_points + "--shard 4/4 --out q --seed 2");
    EXPECT_THAT(refusal("merge o p q"), HasSubstr("do not belong together"));
    program(six_points + "--shard 4/4 --out p");
    EXPECT_EQ(report("merge o p --out m")["points"], whole["points"]);
    EXPECT_EQ(contents("m/sweep.csv"), contents("whole/sweep.csv"));

    program(six_points + "--out whole --seed 2");
    EXPECT_THAT(refusal("merge whole"), HasSubstr("pick one with --id"));
    EXPECT_EQ(report("merge whole --id $(panelsim " + six_points + "--print-id)")["points"], whole["points"]);
    EXPECT_THAT(refusal("merge panels"), HasSubstr("no saved shard"));
}

// Do not change this text: it stands for the results that users have saved.
TEST_F(Sweep, SavedResultsOfSchema1StayReadable) {
    const std::string saved =
        R"({"schema":1,"kind":"sweep","id":"0123456789abcdef","shard":"1/1","jobs":2,"command":"panelsim sweep",)"
        R"("plan":{"panel_name":"p","panel":"p.toml","mode":"edid","settings":["channel.jitter=9ps"],"frames":null,)"
        R"("power_cycle":false,"seed":1,"strict":false,"seeds":1,)"
        R"("axes":[{"key":"video.pixel_clock","unit":"Hz","values":["80MHz","81MHz"]}]}})"
        "\n"
        R"({"job":"1","final":true,"result":{"verdict":"fail","rules":["later.rule"],"warnings":[],"message":"m"}})"
        "\n"
        R"({"job":"0","final":true,"result":{"verdict":"pass","rules":[],"warnings":[],"message":""}})"
        "\n";
    m_dir.write("o/saved/sweep-0123456789abcdef-1-of-1.jsonl", saved);
    const Json points = report("merge o")["points"];
    EXPECT_THAT(column(points, "verdict"), ElementsAre("pass", "fail"));
    EXPECT_EQ(points[1]["rules"][0], "later.rule") << "a rule of another release keeps its name";
    EXPECT_EQ(points[1]["command"],
              "panelsim run --panel p.toml --set channel.jitter=9ps --set video.pixel_clock=81MHz");
    m_dir.write(journal(), "{\"schema\":2}\n");
    EXPECT_THAT(refusal("merge o"), HasSubstr("needs a newer one"));
}

}  // namespace
}  // namespace panelsim
