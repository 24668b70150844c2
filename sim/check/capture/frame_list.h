// An analyser's list of AUX frames: on each line a time, and a frame or one of its bytes in hex.
#pragma once

#include <deque>

#include "sim/check/capture/table_text.h"

namespace panelsim {

struct ListedFrame {
    std::vector<std::uint8_t> bytes;
    /// Of its first and its last row, counted from the list's first stamp. They never go back.
    Time start{};
    Time end{};
    std::int64_t line = 0;
    bool has_time = false;     ///< else the times are those of the frame before
    bool time_jumped = false;  ///< the stamps went back, so the time since earlier frames is unknown
};

/// Reads one line after another, and remembers what their headings have said.
class FrameLineParser {
public:
    struct Row {
        std::optional<TextStamp> stamp;
        std::vector<std::uint8_t> bytes;
        std::string stray;  ///< the first word that is neither a time, nor bytes, nor a known label
        std::int64_t line = 0;
    };

    Row parse(std::string_view line);
    std::optional<Time> unit() const { return m_unit; }

private:
    struct Columns {
        char separator;
        std::size_t time;
        std::size_t data;
        bool data_is_last;
    };

    bool read_heading(std::string_view line);
    std::vector<std::string> words_of(std::string_view line) const;

    std::optional<Columns> m_columns;
    std::optional<Time> m_unit;
    bool m_any_row = false;
};

class FrameListReader {
public:
    /// `unit` replaces the one that the list gives its times. Throws InputError, as next() does.
    FrameListReader(ByteStream stream, std::optional<Time> unit);

    std::optional<ListedFrame> next();
    Time unit() const { return m_unit; }
    /// Nothing gave the unit, so it is the one that puts a reply soon after its request.
    bool unit_is_guessed() const { return m_unit_is_guessed; }
    /// The step of the finest stamp among the first rows. Spreadsheets drop the trailing zeros of others.
    double resolution_seconds() const { return m_step * to_seconds(m_unit); }
    /// The lines of words that were passed over after the first frame.
    std::int64_t lines_skipped() const { return m_lines_skipped; }
    std::int64_t first_line_skipped() const { return m_first_line_skipped; }
    bool cut_short() const { return m_cut_line || m_lines.text().cut_short(); }

private:
    bool read_row();
    Time guess_unit() const;
    std::optional<Time> time_of(const TextStamp& stamp) const;

    NumberedLines m_lines;
    FrameLineParser m_parser;
    std::deque<FrameLineParser::Row> m_rows;
    bool m_any_row = false;
    bool m_byte_a_row = true;
    Time m_unit{};
    bool m_unit_is_guessed = false;
    double m_step = HUGE_VAL;
    std::optional<long double> m_origin;  ///< in seconds
    Time m_time{};
    std::int64_t m_lines_skipped = 0;
    std::int64_t m_first_line_skipped = 0;
    bool m_cut_line = false;
};

bool begins_as_frame_list(std::string_view text);

}  // namespace panelsim
