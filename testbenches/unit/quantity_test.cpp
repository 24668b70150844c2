#include "models/core/quantity.h"

#include "models/core/fields.h"
#include "testbenches/support/test_files.h"

namespace panelsim {

TEST(Quantity, ReadsAnyCaseAndSpacing) {
    for (const char* text : {"69.3MHz", "69.3 mhz", " 69300 KHZ ", "+0.0693GHz", "6.93e7Hz"})
        EXPECT_EQ(parse_quantity(text, Unit::hertz), 69.3e6) << text;
    for (const char* text : {"250us", "250 µs", "250μs", "250\xb5s", "0.25MS"})
        EXPECT_EQ(parse_quantity(text, Unit::second), 250e-6) << text;
    EXPECT_EQ(parse_quantity("5.4Gbit/s", Unit::bit_rate), 5.4e9);
    EXPECT_EQ(parse_quantity("0.5%", Unit::ratio), 0.005);
    EXPECT_EQ(parse_quantity("-7%", Unit::ppm), -70000);
    EXPECT_EQ(parse_quantity("0", Unit::second), 0);
}

TEST(Quantity, RefusesWhatIsAmbiguousAndSaysHowToWriteIt) {
    const auto reading = [](const std::string& text, Unit unit) {
        return [=] { parse_quantity(text, unit); };
    };
    EXPECT_TRUE(refuses(reading("69,3MHz", Unit::hertz), {"69.3MHz"}));
    EXPECT_TRUE(refuses(reading("69.3", Unit::hertz), {"69.3MHz"}));
    EXPECT_TRUE(refuses(reading("69.3ms", Unit::hertz), {"wrong unit"}));
    EXPECT_TRUE(refuses(reading("1456.5", Unit::count), {"whole"}));
    for (const char* text : {"", "nan", "inf", "1e999", "+-5", "0x10"})
        EXPECT_TRUE(refuses(reading(text, Unit::number), {})) << text;
    EXPECT_TRUE(refuses(reading("5" + std::string(300, ' ') + "x", Unit::number), {}));
}

TEST(Quantity, SpellsWhatItReads) {
    EXPECT_EQ(spell_quantity(66.4e6, Unit::hertz), "66.4MHz");
    EXPECT_EQ(spell_quantity(-650e-12, Unit::second), "-650ps");
    EXPECT_EQ(format_quantity(8.83536e9, Unit::bit_rate, 3), "8.84 Gbit/s");
}

TEST(Fields, NamesTheLineAndTheNearestKey) {
    Fields fields(flatten_toml("[Video]\nh_totl = 3\n", "a.toml"));
    fields.integer("video.h_total", 0, 0, 10);
    fields.integer("video.v_active", 0, 0, 10);
    EXPECT_TRUE(
        refuses([&] { fields.reject_unknown("setting"); }, {"a.toml:2", "video.h_totl", "video.h_total?"}));
    EXPECT_TRUE(refuses([] { flatten_toml("\nclock = 69.3MHz\n", "a.toml"); }, {"a.toml:2", "\"69.3MHz\""}));
    EXPECT_TRUE(refuses([] { flatten_toml("a = 1\nA = 2\n", "a.toml"); }, {"twice"}));
}

TEST(Text, DecodesWindowsFilesInPiecesOfAnySize) {
    const std::string bytes = as_windows_text("one\ntwo\n");
    for (std::size_t size = 1; size < 6; ++size) {
        TextDecoder decoder;
        std::string text;
        for (std::size_t at = 0; at < bytes.size(); at += size)
            decoder.decode(bytes.substr(at, size), at + size >= bytes.size(), text);
        EXPECT_EQ(text, "one\ntwo\n");
    }
}

TEST(Text, QuotesForTheShell) {
    const std::string awkward = "it's $(a) `b` \"c\" *;\\";
    EXPECT_EQ(run_command("printf %s " + shell_quote(awkward)).out, awkward);
}

}  // namespace panelsim
