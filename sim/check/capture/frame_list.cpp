#include "sim/check/capture/frame_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "models/core/error.h"
#include "models/edp/aux_request.h"
#include "sim/check/capture/wave_parts.h"

namespace panelsim {
namespace {

/// So many rows tell the layout and the unit.
constexpr std::size_t rows_surveyed = 300;
/// A byte lasts 9.6 us at most, and 26 us or more lie between the bytes of two frames.
constexpr Time longest_byte_spacing = 16us;

/// Words that say who sends, and those with which Saleae's AUX analyser marks the parts of a frame.
bool is_frame_label(const std::string& word) {
    static const std::set<std::string> labels{
        "req", "request", "rep", "reply", "res", "resp", "response", "source", "src",   "sink", "panel",
        "tx",  "rx",      "aux", "->",    "<-",  ">",    "<",        "-",      "start", "stop"};
    return labels.count(lower(word)) != 0;
}

/// `40`, `0x40`, `40h`, or a run such as `9000000f`.
bool append_hex_bytes(const std::string& word, std::vector<std::uint8_t>& bytes) {
    std::string digits = lower(word);
    if (starts_with(digits, "0x")) digits.erase(0, 2);
    if (ends_with(digits, "h")) digits.pop_back();
    if (digits.size() == 1) digits.insert(0, "0");
    if (digits.empty() || digits.size() % 2 != 0 ||
        digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        return false;
    for (std::size_t i = 0; i < digits.size(); i += 2)
        bytes.push_back(static_cast<std::uint8_t>(std::stoi(digits.substr(i, 2), nullptr, 16)));
    return true;
}

std::string_view without_comment(std::string_view line) {
    line = trim(line);
    if (starts_with(line, "\"#") || starts_with(line, "```")) return {};
    return trim(line.substr(0, std::min(line.find('#'), line.find("//"))));
}

}  // namespace

bool FrameLineParser::read_heading(std::string_view line) {
    const char separator = cell_separator(line);
    const std::vector<std::string> cells = split_cells(lower(line), separator);
    const auto column = [&](std::initializer_list<std::string_view> names) {
        return static_cast<std::size_t>(
            std::find_if(cells.begin(), cells.end(),
                         [&](const std::string& cell) {
                             return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
                                 return starts_with(cell, name);
                             });
                         }) -
            cells.begin());
    };
    const std::size_t time = column({"time", "start"});
    const std::size_t data = column({"data", "bytes", "hex", "payload", "value"});
    if (time == cells.size() || data == cells.size()) return false;
    m_columns = {separator, time, data, data + 1 == cells.size()};
    return true;
}

std::vector<std::string> FrameLineParser::words_of(std::string_view line) const {
    const char separator = m_columns ? m_columns->separator : cell_separator(line);
    std::vector<std::string> cells = split_cells(line, separator);
    if (m_columns && cells.size() > std::max(m_columns->time, m_columns->data)) {
        const auto data = cells.begin() + static_cast<std::ptrdiff_t>(m_columns->data);
        cells = {cells[m_columns->time], join({data, m_columns->data_is_last ? cells.end() : data + 1}, " ")};
    } else if (m_columns && m_columns->data > 1 && cells.size() > m_columns->time &&
               parse_text_stamp(cells[m_columns->time])) {
        return {};
    }
    std::string text = join(cells, " ");
    const auto blank = [&](std::size_t from, std::string_view marks) {
        for (std::size_t at = from; (at = text.find_first_of(marks, at)) != std::string::npos;)
            text[at] = ' ';
    };
    blank(0, "[]()|'");
    // The time may hold a decimal comma, or colons.
    const std::size_t first_end = std::min(text.find(' ', text.find_first_not_of(' ')), text.size());
    blank(first_end - (first_end > 0 ? 1 : 0), ",:");
    return split_words(text);
}

FrameLineParser::Row FrameLineParser::parse(std::string_view line) {
    const std::string_view code = without_comment(line);
    const std::vector<std::string> words = words_of(code);
    Row row;
    auto word = std::find_if_not(words.begin(), words.end(), is_frame_label);
    if (word != words.end() && (row.stamp = parse_text_stamp(*word))) {
        ++word;
        if (word != words.end() && time_unit_named(lower(*word)))
            row.stamp->unit = time_unit_named(lower(*word++));
    }
    if (lower(code).find("sync") != std::string::npos && row.stamp) return {};
    for (; word != words.end(); ++word) {
        if (!append_hex_bytes(*word, row.bytes) && !is_frame_label(*word) && row.stray.empty())
            row.stray = *word;
    }
    // Bytes with no time must not be taken for a time.
    if (row.stamp && words.size() == 1 && row.stray.empty() && words[0].size() == 2 &&
        append_hex_bytes(words[0], row.bytes))
        row.stamp.reset();
    m_any_row |= row.stamp && row.stray.empty() && !row.bytes.empty();
    if (m_any_row) return row;
    if (const std::optional<Time> unit = time_unit_in(line)) m_unit = unit;
    return read_heading(code) ? Row{} : row;
}

FrameListReader::FrameListReader(ByteStream stream, std::optional<Time> unit) : m_lines(std::move(stream)) {
    while (m_rows.size() < rows_surveyed && read_row()) {
    }
    if (m_rows.empty())
        throw InputError(fmt::format("{}: has no line with a time and hex bytes", m_lines.text().name()));
    if (!unit) unit = m_rows.front().stamp->unit;
    if (!unit) unit = m_parser.unit();
    for (const FrameLineParser::Row& row : m_rows) {
        if (!row.stamp) continue;
        m_byte_a_row &= row.bytes.size() == 1;
        m_step = std::min(m_step, row.stamp->step);
    }
    m_unit_is_guessed = !unit;
    m_unit = unit ? *unit : guess_unit();
    if (m_byte_a_row && resolution_seconds() > 4e-6) {
        throw InputError(
            fmt::format("{}: has a byte on each line, and times too coarse to tell which make a frame; they "
                        "need steps of 4 us or less",
                        m_lines.text().name()));
    }
}

/// Units lie a thousand times apart, so only one makes the usual step from row to row likely.
Time FrameListReader::guess_unit() const {
    std::vector<long double> gaps;
    for (std::size_t i = 1; i < m_rows.size(); ++i) {
        if (m_rows[i].stamp && m_rows[i - 1].stamp && m_rows[i].stamp->value > m_rows[i - 1].stamp->value)
            gaps.push_back(m_rows[i].stamp->value - m_rows[i - 1].stamp->value);
    }
    std::sort(gaps.begin(), gaps.end());
    Time unit = 1s;
    while (!gaps.empty() && unit > 1ns &&
           gaps[gaps.size() / 4] * to_seconds(unit) > (m_byte_a_row ? 2e-4 : 1e-2))
        unit /= 1000;
    return unit;
}

bool FrameListReader::read_row() {
    while (const std::optional<std::string_view> line = m_lines.next()) {
        FrameLineParser::Row row = m_parser.parse(*line);
        row.line = m_lines.number();
        if (row.stray.empty() && !row.bytes.empty() && (row.stamp || m_any_row)) {
            m_any_row = true;
            m_rows.push_back(std::move(row));
            return true;
        }
        // A title may begin with a number, and a remark may hold a word such as `a`.
        const bool looks_like_frame = row.bytes.size() >= 3 || (row.stamp && m_any_row);
        if (row.stray.empty()) continue;
        if (!looks_like_frame || (!m_any_row && !row.stamp)) {
            if (m_any_row && m_lines_skipped++ == 0) m_first_line_skipped = row.line;
        } else if (m_lines.unfinished()) {
            m_cut_line = true;
        } else {
            m_lines.fail(
                fmt::format("'{:.40}' is not a byte in hex; a line has a time and then the bytes, as in "
                            "'1250.5us 90 02 02 05'",
                            row.stray));
        }
    }
    return false;
}

std::optional<Time> FrameListReader::time_of(const TextStamp& stamp) const {
    return time_between(m_origin.value_or(0), stamp.value * stamp.unit.value_or(m_unit).count() / 1e15L, 1s);
}

std::optional<ListedFrame> FrameListReader::next() {
    std::optional<ListedFrame> frame;
    for (; !m_rows.empty() || read_row(); m_rows.pop_front()) {
        const FrameLineParser::Row& row = m_rows.front();
        std::optional<Time> time = row.stamp && m_origin ? time_of(*row.stamp) : m_time;
        if (!time) m_lines.fail(fmt::format("the time of line {} {}", row.line, wave_too_long));
        const bool jumped = *time < m_time;
        const bool same_frame = frame && m_byte_a_row && frame->has_time == row.stamp.has_value() &&
                                !jumped && *time - m_time <= longest_byte_spacing;
        if (frame && !same_frame) break;
        if (row.stamp && (!m_origin || jumped)) {
            m_origin = (row.stamp->value * row.stamp->unit.value_or(m_unit).count() - m_time.count()) / 1e15L;
            time = m_time;
        }
        if (!frame) frame = {{}, *time, *time, row.line, row.stamp.has_value(), jumped};
        frame->bytes.insert(frame->bytes.end(), row.bytes.begin(), row.bytes.end());
        frame->end = m_time = *time;
    }
    return frame;
}

bool begins_as_frame_list(std::string_view text) {
    FrameLineParser parser;
    int single_bytes = 0;
    for (std::size_t count = 0; count < rows_surveyed && !text.empty(); ++count) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const FrameLineParser::Row row = parser.parse(line);
        if (!row.stamp || !row.stray.empty()) continue;
        // Symbol text is hex too, so it takes more than hex to make a list.
        AuxTransaction request;
        if (decode_aux_request(row.bytes, request).empty() &&
            (request.is_native() || request.address == 0x50))
            return true;
        single_bytes +=
            int{row.bytes.size() == 1 &&
                (row.stamp->step < 1 || line.find("0x") != std::string_view::npos || parser.unit())};
    }
    return single_bytes >= 4;
}

}  // namespace panelsim
