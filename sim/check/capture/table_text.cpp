#include "sim/check/capture/table_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "models/core/error.h"

namespace panelsim {

std::optional<std::string_view> NumberedLines::next() {
    if (m_ended) return std::nullopt;
    ++m_number;
    if (m_rest.empty()) m_rest = m_text.next_lines(m_number);
    m_ended = m_rest.empty();
    if (m_ended) return m_text.unfinished_line();
    const std::string_view line = m_rest.substr(0, m_rest.find('\n'));
    m_rest.remove_prefix(line.size() + 1);
    return line;
}

void NumberedLines::fail(const std::string& problem) const {
    throw InputError(fmt::format("{}:{}: {}", m_text.name(), m_number, problem));
}

char cell_separator(std::string_view line) {
    return line.find(';') != std::string_view::npos          ? ';'
           : trim(line).find('\t') != std::string_view::npos ? '\t'
                                                             : ',';
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char c : line) {
        if (c == '"') {
            quoted = !quoted;
        } else if (c == separator && !quoted) {
            cells.emplace_back();
        } else {
            cells.back() += c;
        }
    }
    for (std::string& cell : cells) cell = std::string(trim(cell));
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
}

std::optional<Time> time_unit_named(std::string_view word) {
    if (word == "s" || word == "sec" || word == "seconds") return 1s;
    if (word == "ms" || word == "msec" || word == "milliseconds") return 1ms;
    if (word == "us" || word == "\u00b5s" || word == "\u03bcs" || word == "usec" || word == "microseconds")
        return 1us;
    if (word == "ns" || word == "nsec" || word == "nanoseconds") return 1ns;
    return std::nullopt;
}

std::optional<Time> time_unit_in(std::string_view text) {
    std::string spaced = lower(text);
    std::replace_if(
        spaced.begin(), spaced.end(),
        [](char c) { return std::string_view("[]()_,;.:/\"#").find(c) != std::string_view::npos; }, ' ');
    bool after_time = false;
    for (const std::string& each : split_words(spaced)) {
        std::string_view word = each;
        for (const std::string_view lead : {"times", "time", "stamps", "stamp"}) {
            if (!starts_with(word, lead) || (lead == "times" && word != lead)) continue;
            word.remove_prefix(lead.size());
            after_time = true;
        }
        if (const std::optional<Time> unit = time_unit_named(word); unit && after_time) return unit;
        after_time =
            word == "t" || (after_time && (word.empty() || word == "in" || word == "are" || word == "is"));
    }
    return std::nullopt;
}

std::optional<TextStamp> parse_text_stamp(std::string_view text) {
    std::string number = lower(trim(text));
    std::replace(number.begin(), number.end(), ',', '.');
    TextStamp stamp;
    const std::size_t length = std::min(number.find_first_not_of("0123456789.:e+-"), number.size());
    if (length < number.size() &&
        !(stamp.unit = time_unit_named(trim(std::string_view(number).substr(length)))))
        return std::nullopt;
    number.resize(length);
    const std::vector<std::string> parts = split(number, ':');
    if (parts.empty()) return std::nullopt;
    for (const std::string& part : parts) {
        char* end = nullptr;
        stamp.value = 60 * stamp.value + std::strtold(part.c_str(), &end);
        if (part.empty() || *end != '\0' || !std::isfinite(stamp.value)) return std::nullopt;
    }
    if (parts.size() > 1) stamp.unit = 1s;
    const std::string& last = parts.back();
    const std::size_t exponent = std::min(last.find('e'), last.size());
    const std::size_t point = last.find('.');
    stamp.step = std::pow(10.0, (exponent < last.size() ? std::strtod(&last[exponent + 1], nullptr) : 0) -
                                    static_cast<double>(point < exponent ? exponent - point - 1 : 0));
    return stamp;
}

std::optional<Time> time_between(long double from, long double to, Time unit) {
    const long double femtoseconds = (to - from) * static_cast<long double>(unit.count());
    if (!(std::abs(femtoseconds) < 9e18L)) return std::nullopt;
    return Time{std::llroundl(femtoseconds)};
}

}  // namespace panelsim
