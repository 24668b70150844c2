// Verdicts on AUX as a wire and as a list of frames. The wires are written here, from the line code's
// definition.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "sim/check/check.h"
#include "testbenches/support/findings.h"
#include "testbenches/support/test_files.h"

namespace panelsim {
namespace {

using testing::HasSubstr;

// Steps: `>` a request, `<` a reply, `+` a pause in us, `h` HPD's level.
const std::string aux_set_up = "> 90 00 00 03; < 00 11 0a 82 00; > 80 01 00 01 0a 82; < 00; ";
const std::string aux_recovery =
    "> 80 01 02 02 21 00 00; < 00; +100; > 90 02 02 05; < 00 11 00 80 00 00 00; ";
const std::string aux_equalisation =
    "> 80 01 02 00 22; < 00; +400; > 90 02 02 05; < 00 77 00 81 00 00 00; > 80 01 02 00 00; < 00; ";
const std::string aux_training = aux_set_up + aux_recovery + aux_equalisation;

struct TestWire {
    double half_ns = 500;
    int zeros = 28;
    double sample_ns = 1;
    double late_fall_ns = 0;
    char idle = '0';  ///< `~` chatters
    bool inverted = false;
    bool split = false;  ///< replies are on `b`, which is otherwise the other leg of `a`

    std::string vcd(const std::string& steps) const {
        std::multimap<double, std::string> changes;
        std::mt19937 noise(1);
        double now = 0;
        const auto set = [&](char level, bool reply) {
            const double time = std::ceil((now + (level == '0' ? late_fall_ns : 0)) / sample_ns) * sample_ns;
            const auto leg = [&](bool flip) {
                return flip && level <= '1' ? static_cast<char>(level ^ 1) : level;
            };
            if (!split || !reply) changes.emplace(time, fmt::format("{}a", leg(inverted)));
            if (!split || reply) changes.emplace(time, fmt::format("{}b", leg(inverted == split)));
        };
        const auto rest = [&](double ns) {
            for (const double end = now + ns; now < end;) {
                for (const bool reply : {false, true}) set(idle == '~' ? "01"[noise() % 2] : idle, reply);
                now = idle == '~' ? std::min(end, now + static_cast<double>(50 + noise() % 700)) : end;
            }
        };
        rest(300e3);
        for (const std::string& step : panelsim::split(steps, ';')) {
            if (step[0] == '+') rest(std::stod(step) * 1e3);
            if (step[0] == 'h') changes.emplace(now, step.substr(1) + "h");
            if (step[0] != '>' && step[0] != '<') continue;
            std::string halves;
            for (int zero = 0; zero < zeros; ++zero) halves += "01";
            halves += "11110000";
            for (const std::string& byte : split_words(step.substr(1))) {
                for (int bit = 7; bit >= 0; --bit)
                    halves += (std::stoi(byte, nullptr, 16) >> bit & 1) != 0 ? "10" : "01";
            }
            for (const char level : halves + "11110000") {
                set(level, step[0] == '<');
                now += half_ns;
            }
            rest(10e3);
        }
        std::string text =
            "$timescale 1ns $end $var wire 1 a a $end $var wire 1 b b $end $var wire 1 h hpd "
            "$end\n$enddefinitions $end\n";
        for (const auto& [time, change] : changes) text += fmt::format("#{:.0f}\n{}\n", time, change);
        return text + fmt::format("#{:.0f}\n", now + 1e6);
    }
};

struct AuxVerdict {
    explicit AuxVerdict(const std::string& capture, const AuxNames& names = {}) {
        const TempDir folder;
        CheckRequest request;
        request.file = folder.write("capture", capture);
        request.run.panel = "generic-edp";
        request.aux = names;
        report = run_check(request);
        for (const Finding& finding : report.findings) {
            found += fmt::format("{}{}{}", found.empty() ? "" : " ",
                                 finding.severity == Severity::error ? "" : "?", name_of(finding.rule));
        }
    }

    Report report;
    std::string found;  ///< the rules broken, with `?` before a warning
};

std::string on_wire(const std::string& steps, const TestWire& wire = {}) {
    return AuxVerdict(wire.vcd(steps), {"a", "", ""}).found;
}

/// A line for each frame, or with `byte_rows` for each byte, from a format of the time in seconds and the
/// bytes.
std::string frame_list(const std::string& steps, const std::string& heading, const char* row,
                       bool byte_rows = false) {
    std::string text = heading;
    double seconds = 0;
    for (const std::string& step : split(steps, ';')) {
        if (step[0] == '+') seconds += std::stod(step) * 1e-6;
        if (step[0] != '>' && step[0] != '<') continue;
        seconds += 30e-6;
        for (const std::string& bytes : byte_rows ? split_words(step.substr(1)) : std::vector{step.substr(2)})
            text += fmt::format(fmt::runtime(row), seconds += 8e-6, bytes);
    }
    return text;
}

TEST(AuxWire, IsReadHoweverItIsProbed) {
    for (const char idle : {'0', '1', 'x', 'z', '~'}) {
        for (const bool inverted : {false, true}) {
            for (const TestWire& wire : {TestWire{500, 28, 1, 0, idle, inverted, true},
                                         TestWire{410, 28, 250, 0, idle, inverted, false},
                                         TestWire{590, 28, 125, 130, idle, inverted, false}}) {
                const AuxVerdict verdict(wire.vcd(aux_training),
                                         {inverted || wire.split ? "a,b" : "a", "", ""});
                EXPECT_EQ(verdict.found, "") << idle << inverted << wire.half_ns;
                EXPECT_EQ(verdict.report.aux.value().size(), 7U) << idle << inverted << wire.half_ns;
            }
        }
    }
}

TEST(AuxWire, AnOutputEnableGatesTheFirstWire) {
    TestWire wire;
    wire.split = true;
    const std::string always_high = wire.vcd("h1; " + aux_training);
    EXPECT_EQ(AuxVerdict(always_high, {"a,b", "hpd", "none"}).found, "");
    EXPECT_EQ(AuxVerdict(always_high, {"a,b", "~hpd", "none"}).found, "aux.request");
}

TEST(AuxWire, IsFoundByNameOrTheCandidatesAreListed) {
    const std::string unnamed = TestWire{}.vcd(aux_training);
    EXPECT_TRUE(refuses([&] { AuxVerdict{unnamed}; }, {"--aux", "\n  a\n  b"}));
    EXPECT_EQ(AuxVerdict(with_change(unnamed, "1 b b", "1 b DP_AUX_N")).report.aux.value().size(), 7U);
}

TEST(AuxWire, ItsTimingIsJudged) {
    EXPECT_EQ(on_wire(aux_training, {620}), "aux.bit_time ?aux.bit_time");
    EXPECT_EQ(on_wire(aux_training, {500, 16}), "?aux.request");
    EXPECT_EQ(on_wire(aux_training + "> 90 02 02 00; +280; < 00 77"), "");
    EXPECT_EQ(on_wire(aux_training + "> 90 02 02 00; +300; < 00 77"), "?aux.timeout");
    EXPECT_EQ(on_wire(aux_training + "> 90 02 02 00; +400; < 00 77"), "aux.timeout");
    EXPECT_EQ(on_wire(with_change(aux_training, "+400", "+380")), "training.wait");
}

TEST(AuxWire, EachTryIsJudged) {
    const std::string read = "> 90 02 02 00; ";
    EXPECT_EQ(on_wire(read + "+400; " + read + "< 00 00; " + aux_training), "");
    EXPECT_EQ(on_wire(aux_training + read + "+400; " + read + "< 00 77"), "?aux.timeout");
    EXPECT_EQ(on_wire(aux_training + read + "+400; " + read), "aux.timeout ?aux.timeout");
    EXPECT_EQ(on_wire(read + "< 20; " + read + "< 00 00; " + aux_training), "");
    EXPECT_EQ(on_wire(read + "< 20; " + aux_training), "aux.defer");
    EXPECT_EQ(on_wire("> 80 01 00 01 0a; +400; " + aux_training), "aux.request");
    EXPECT_EQ(on_wire("> 80 00 01 00 0a; < 10; " + aux_training), "aux.request");
    EXPECT_EQ(on_wire(aux_set_up), "training.failed");
}

TEST(AuxWire, HpdIsJudged) {
    const std::string up = "h0; +10; h1; " + aux_training;
    EXPECT_EQ(on_wire(up), "");
    EXPECT_EQ(on_wire("h0; > 90 00 00 00; +400; " + up), "?training.order");
    EXPECT_EQ(on_wire("h0; " + aux_training), "training.order ?training.order");
    EXPECT_EQ(on_wire(up + "h0; +750; h1; > 90 02 02 00; < 00 77; +200000"), "");
    EXPECT_EQ(on_wire(up + "h0; +100; h1; +200000"), "");
    EXPECT_EQ(on_wire(up + "h0; +750; h1; +200000"), "?edp.link_lost");
    EXPECT_EQ(on_wire(up + "h0; +3000; h1; +200000"), "edp.link_lost");
    EXPECT_EQ(on_wire(up + "h0; +3000; h1; " + aux_training), "?edp.link_lost");
    EXPECT_EQ(on_wire(up + "h0; > 90 00 00 00; +600000; h1; " + aux_training), "");
}

TEST(AuxWire, ComesAsAnAnalysersTable) {
    std::string table = "Time [s],Channel 0,Channel 1\n";
    std::string time;
    for (const std::string& line : split(TestWire{}.vcd(aux_training), '\n')) {
        if (line[0] == '#') time = fmt::format("{:.9f}", std::stod(line.substr(1)) * 1e-9 - 0.001);
        if (line.size() == 2 && line[1] == 'a') table += fmt::format("{},X,{}\n", time, line[0]);
    }
    const AuxVerdict verdict(table, {"Channel 1", "", ""});
    EXPECT_EQ(verdict.found, "");
    EXPECT_EQ(verdict.report.aux.value().size(), 7U);
    EXPECT_TRUE(refuses([&] { AuxVerdict(table + "1,3.3,0\n", {"Channel 1", "", ""}); }, {"0, 1 or X"}));
}

TEST(AuxList, IsReadAsPeopleHoldIt) {
    const std::string hasty = with_change(aux_training, "+400", "+300");
    for (const auto& [heading, row, byte_rows] :
         {std::tuple{"# time in s\n", "{:.6f} {}\n", false},
          {"", "[{:.6f}s] AUX: {} // seen\n", false},
          {"n,Time (s),bytes,note\n", "7,{:.6f},\"{}\",fine\n", false},
          {"Time [s]; Data\n", "{:.9f}; 0x{}\n", true},
          {"name,type,start_time [s],duration,data\n", "AUX,data,{:.9f},8e-06,0x{}\n", true}}) {
        const AuxVerdict verdict(as_windows_text(frame_list(aux_training, heading, row, byte_rows)));
        EXPECT_EQ(verdict.found, "") << row;
        EXPECT_EQ(verdict.report.aux.value().size(), 7U) << row;
        EXPECT_EQ(AuxVerdict(frame_list(hasty, heading, row, byte_rows)).found, "training.wait") << row;
    }
    const AuxVerdict no_unit(frame_list(hasty, "", "{:.6f} {}\n"));
    EXPECT_EQ(no_unit.found, "");
    EXPECT_THAT(join(no_unit.report.notes, "\n"), HasSubstr("--timescale"));
    EXPECT_TRUE(refuses([] { AuxVerdict{"1us 90 00 00 00\n90us 00 1g\n"}; }, {":2:", "'1g'"}));
}

TEST(AuxRecordings, OfRealHardwareGiveTheirKnownAnswers) {
    SKIP_WITHOUT_SHARED("captures/mac-edp-aux.vcd");
    const AuxVerdict mac(file_bytes(shared_path("captures/mac-edp-aux.vcd")));
    std::vector<std::string> requests;
    for (const auto& entry : mac.report.aux.value()) requests.push_back(entry.request);
    EXPECT_THAT(requests, testing::ElementsAre("write 00600: 02", "read 00600: 02", "write 00600: 01"));
    EXPECT_EQ(mac.found, "training.failed");

    const AuxVerdict monitor(file_bytes(shared_path("captures/monitor-hbr3-aux-frames.txt")));
    EXPECT_EQ(monitor.found, "");
    ASSERT_TRUE(monitor.report.link);
    EXPECT_EQ(monitor.report.link->rate_bps, 8.1e9);
}

}  // namespace
}  // namespace panelsim
