// A logic analyser's digital channels as a table, such as Saleae Logic's raw data export.
#include <fmt/core.h>

#include <algorithm>

#include "sim/check/capture/table_text.h"
#include "sim/check/capture/wave_parts.h"

namespace panelsim {
namespace {

constexpr int most_lines_before_heading = 20;

bool is_csv_heading(const std::vector<std::string>& cells) {
    return cells.size() > 1 && starts_with(lower(cells[0]), "time");
}
bool is_csv_level(const std::string& cell) { return cell.size() == 1 && is_logic_level(cell[0]); }

class CsvReader final : public WaveReader {
public:
    CsvReader(ByteStream stream, std::optional<Time> timescale) : m_lines(std::move(stream)) {
        m_header.file = m_lines.text().name();
        std::vector<std::string> cells;
        while (!is_csv_heading(cells)) {
            const std::optional<std::string_view> line = m_lines.next();
            if (!line) m_lines.fail("there is no heading such as 'Time [s],Channel 0'");
            m_separator = cell_separator(*line);
            cells = split_cells(*line, m_separator);
        }
        const std::optional<Time> unit = timescale ? timescale : time_unit_in(cells[0]);
        if (!unit)
            m_lines.fail(fmt::format("'{:.40}' gives no unit; give --timescale, such as 1s", cells[0]));
        m_header.timescale = *unit;
        WaveHeaderBuilder builder(m_header, [this] { return m_header.file; });
        for (std::size_t column = 1; column < cells.size(); ++column)
            builder.add_variable(cells[column], WaveVariable::Kind::logic, 1, builder.signals());
        m_levels.resize(cells.size());
    }

    const WaveHeader& header() const override { return m_header; }
    void watch(const std::vector<WaveWatch>& watches) override {
        for (std::size_t i = 0; i < watches.size(); ++i)
            m_taps.emplace_back(watches[i].variable + 1, make_tap(m_header, watches, i));
    }

    bool read(std::vector<WaveChange>& changes) override {
        changes.clear();
        while (changes.size() < wave_batch_changes) {
            const std::optional<std::string_view> line = m_lines.next();
            if (!line) break;
            read_row(split_cells(*line, m_separator), changes);
        }
        return !changes.empty();
    }

    Time time_reached() const override { return m_time; }
    bool cut_short() const override { return m_cut_row || m_lines.text().cut_short(); }

private:
    void read_row(std::vector<std::string> cells, std::vector<WaveChange>& changes) {
        if (cells.empty()) return;
        const std::optional<TextStamp> stamp = parse_text_stamp(cells[0]);
        if (!stamp || cells.size() != m_levels.size() ||
            !std::all_of(cells.begin() + 1, cells.end(), is_csv_level)) {
            m_cut_row = m_lines.unfinished();
            if (m_cut_row) return;
            m_lines.fail(fmt::format("a row needs a time, and 0, 1 or X for each of the {} channels",
                                     m_levels.size() - 1));
        }
        // Times before an analyser's trigger are negative.
        if (!m_origin) m_origin = std::min(stamp->value, 0.0L);
        const std::optional<Time> time = time_between(*m_origin, stamp->value, m_header.timescale);
        if (!time) m_lines.fail(fmt::format("the time {}", wave_too_long));
        if (*time < m_time) m_lines.fail("the time goes back");
        m_time = *time;
        for (const auto& [column, tap] : m_taps) {
            if (cells[column] == m_levels[column]) continue;
            if (const std::optional<WaveChange> change = tap.bits_at(m_time, cells[column]))
                changes.push_back(*change);
        }
        m_levels = std::move(cells);
    }

    NumberedLines m_lines;
    WaveHeader m_header;
    char m_separator = ',';
    std::vector<std::pair<std::size_t, WaveTap>> m_taps;  ///< each with its column
    std::vector<std::string> m_levels;                    ///< the last row
    std::optional<long double> m_origin;
    Time m_time{};
    bool m_cut_row = false;
};

}  // namespace

bool begins_as_csv_wave(std::string_view text) {
    std::optional<char> separator;
    for (int count = 0; count < most_lines_before_heading && !text.empty(); ++count) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const std::vector<std::string> cells = split_cells(line, separator.value_or(cell_separator(line)));
        if (separator && !cells.empty())
            return cells.size() > 1 && std::all_of(cells.begin() + 1, cells.end(), is_csv_level);
        if (is_csv_heading(cells)) separator = cell_separator(line);
    }
    return false;
}

std::unique_ptr<WaveReader> open_csv_wave(ByteStream stream, std::optional<Time> timescale) {
    return std::make_unique<CsvReader>(std::move(stream), timescale);
}

}  // namespace panelsim
