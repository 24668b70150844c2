// What analysers' text exports share: lines, cells and time stamps.
#pragma once

#include <optional>
#include <vector>

#include "models/core/units.h"
#include "sim/check/capture/line_stream.h"

namespace panelsim {

/// A stream's lines one by one, with the last even if it has no line feed.
class NumberedLines {
public:
    explicit NumberedLines(ByteStream stream) : m_text(std::move(stream)) {}

    /// Valid until the next call.
    std::optional<std::string_view> next();
    std::int64_t number() const { return m_number; }
    bool unfinished() const { return m_ended; }
    const LineStream& text() const { return m_text; }
    [[noreturn]] void fail(const std::string& problem) const;

private:
    LineStream m_text;
    std::string_view m_rest;
    std::int64_t m_number = 0;
    bool m_ended = false;
};

/// The first of a semicolon, a tab and a comma that `line` has; else a comma.
char cell_separator(std::string_view line);
/// Trimmed, and without their quotes.
std::vector<std::string> split_cells(std::string_view line, char separator);

struct TextStamp {
    long double value = 0;
    double step = 1;           ///< of its last digit
    std::optional<Time> unit;  ///< where it says
};
/// `1633391090`, `0.0403`, `0,0403`, `1.5e-3`, `12.5us` or `10:41:07.000250`.
std::optional<TextStamp> parse_text_stamp(std::string_view text);
/// `us` or `microseconds`, and so on from `s` to `ns`, in lower case.
std::optional<Time> time_unit_named(std::string_view word);
/// The unit that a heading or a comment gives its times, as in `Time [s]`, `timestampUs` or `time stamp in
/// us`.
std::optional<Time> time_unit_in(std::string_view text);
/// Empty if it is more than Time holds.
std::optional<Time> time_between(long double from, long double to, Time unit);

}  // namespace panelsim
