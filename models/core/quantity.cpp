#include "models/core/quantity.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "models/core/error.h"
#include "models/core/text.h"

namespace panelsim {
namespace {

struct Suffix {
    std::string_view text;
    int exponent;
};

struct UnitInfo {
    std::string_view name;
    std::string_view example;
    std::vector<Suffix> written;  // largest first
    std::vector<Suffix> also_read;
};

// Letter case carries no meaning, so each unit has only one of milli and mega.
const UnitInfo& unit_info(Unit unit) {
    static const std::array<UnitInfo, 10> table{{
        {"count", "1456", {{"", 0}}, {}},
        {"number", "1e-9", {{"", 0}}, {}},
        {"s",
         "250ps or 200ms",
         {{"s", 0}, {"ms", -3}, {"us", -6}, {"ns", -9}, {"ps", -12}},
         {{"fs", -15}, {"µs", -6}, {"μs", -6}, {"Μs", -6}}},
        {"Hz", "69.3MHz", {{"GHz", 9}, {"MHz", 6}, {"kHz", 3}, {"Hz", 0}}, {}},
        {"bit/s",
         "5.4Gbps",
         {{"Gbps", 9}, {"Mbps", 6}, {"kbps", 3}, {"bps", 0}},
         {{"Gbit/s", 9}, {"Gb/s", 9}, {"Mbit/s", 6}, {"Mb/s", 6}, {"kbit/s", 3}, {"bit/s", 0}}},
        {"V", "3.3V or 350mV", {{"V", 0}, {"mV", -3}}, {}},
        {"A", "6mA", {{"A", 0}, {"mA", -3}}, {}},
        {"ratio", "0.5%", {{"%", -2}}, {}},
        {"ppm", "300ppm", {{"ppm", 0}}, {{"", 0}, {"%", 4}}},
        {"dB", "12dB", {{"dB", 0}}, {}},
    }};
    return table.at(static_cast<std::size_t>(unit));
}

/// Scales in decimal, so that 66.4MHz and 66400kHz are the same double.
double scale_decimal(double value, int exponent) {
    const std::string digits = fmt::format("{:.14e}", value);
    const std::size_t e = digits.find('e');
    const std::string scaled =
        fmt::format("{}e{}", digits.substr(0, e), std::stoi(digits.substr(e + 1)) + exponent);
    double result = 0;
    std::from_chars(scaled.data(), scaled.data() + scaled.size(), result);
    return result;
}

std::string with_suffix(double value, Unit unit, int digits, std::string_view gap) {
    if (!std::isfinite(value)) return fmt::format("{}", value);
    if (unit == Unit::count) digits = std::max(digits, 12);
    const std::vector<Suffix>& suffixes = unit_info(unit).written;
    const double size = value == 0 ? 1 : std::abs(value);
    auto suffix = std::find_if(suffixes.begin(), suffixes.end(),
                               [&](const Suffix& s) { return scale_decimal(size, -s.exponent) >= 1; });
    if (suffix == suffixes.end()) --suffix;
    return fmt::format("{:.{}g}{}{}", scale_decimal(value, -suffix->exponent) + 0.0, digits,
                       suffix->text.empty() ? "" : gap, suffix->text);
}

/// The spelling that a number without its unit most likely stands for.
std::string likely_spelling(std::string_view number, double value, Unit unit) {
    switch (unit) {
        case Unit::hertz:
            return fmt::format("{}{}", number, value >= 1e6 ? "Hz" : value >= 1e4 ? "kHz" : "MHz");
        case Unit::bit_rate:
            return fmt::format("{}{}", number, value >= 1e6 ? "bps" : value >= 100 ? "Mbps" : "Gbps");
        case Unit::second:
            return fmt::format("{0}ps or {0}ms", number);
        default:
            return fmt::format(
                "{}{}", number,
                unit_info(unit).written[value > 30 ? unit_info(unit).written.size() - 1 : 0].text);
    }
}

}  // namespace

double parse_quantity(std::string_view text, Unit unit) {
    const UnitInfo& info = unit_info(unit);
    if (text.size() > 200)
        throw InputError(fmt::format("a value of {} characters is not a number", text.size()));
    std::string clean(trim(decode_text(text)));
    if (starts_with(clean, "−")) clean.replace(0, std::string_view("−").size(), "-");
    if (starts_with(clean, "+") && !starts_with(clean, "+-")) clean.erase(0, 1);
    if (clean.find(',') != std::string::npos) {
        std::string pointed = clean;
        std::replace(pointed.begin(), pointed.end(), ',', '.');
        throw InputError(fmt::format("'{}' has a comma, which is ambiguous; write {}", clean,
                                     unit == Unit::count ? "the digits alone" : pointed));
    }
    double value = 0;
    const auto [end, status] = std::from_chars(clean.data(), clean.data() + clean.size(), value);
    if (status != std::errc{} || !(std::abs(value) < 1e30)) {
        throw InputError(fmt::format("'{}' is not a number; write it like {}", clean, info.example));
    }
    const std::string number = clean.substr(0, static_cast<std::size_t>(end - clean.data()));
    const std::string suffix = lower(trim(clean.substr(number.size())));
    for (const std::vector<Suffix>* known : {&info.written, &info.also_read}) {
        for (const Suffix& candidate : *known) {
            if (lower(candidate.text) != suffix) continue;
            if (unit == Unit::count && value != std::floor(value)) {
                throw InputError(fmt::format("'{}' is not a whole number", clean));
            }
            return scale_decimal(value, candidate.exponent);
        }
    }
    if (suffix.empty() && value == 0) return 0;
    if (suffix.empty()) {
        throw InputError(
            fmt::format("'{}' needs a unit; write {}", clean, likely_spelling(number, value, unit)));
    }
    throw InputError(fmt::format("'{}' has the wrong unit; write it like {}", clean, info.example));
}

std::string format_quantity(double value, Unit unit, int digits) {
    std::string text = with_suffix(value, unit, digits, " ");
    if (unit == Unit::bit_rate && ends_with(text, "bps")) text.replace(text.size() - 3, 3, "bit/s");
    return text;
}

std::string spell_quantity(double value, Unit unit) { return with_suffix(value, unit, 15, ""); }

std::string format_time(Time time) { return format_quantity(to_seconds(time), Unit::second); }

std::string_view unit_name(Unit unit) { return unit_info(unit).name; }

Unit unit_named(std::string_view name) {
    for (int i = 0; i <= static_cast<int>(Unit::decibel); ++i) {
        if (unit_name(static_cast<Unit>(i)) == name) return static_cast<Unit>(i);
    }
    return Unit::number;
}

}  // namespace panelsim
