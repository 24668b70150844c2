#include "sim/trace/tracer.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace panelsim {
namespace {

/// std::stable_sort allocates, which would be most of the work for the few changes of a bucket.
template <typename Iterator, typename Less>
void sort_stably(Iterator first, Iterator last, const Less& less) {
    constexpr int few = 64;
    if (last - first > few) return std::stable_sort(first, last, less);
    for (Iterator next = first; next != last; ++next) {
        const auto moved = *next;
        Iterator place = next;
        for (; place != first && less(moved, *std::prev(place)); --place) *place = *std::prev(place);
        *place = moved;
    }
}

}  // namespace

Tracer::Id Tracer::add(WaveSignal signal, Pace pace) {
    m_tracks.push_back({pace, signal.width != WaveSignal::real && signal.width <= 64});
    if (signal.width > 64 && m_texts.empty()) m_texts.emplace_back();
    m_signals.push_back(std::move(signal));
    return m_tracks.size() - 1;
}

void Tracer::open(const std::filesystem::path& path, WaveFormat format) {
    m_writer =
        format == WaveFormat::vcd ? make_vcd_writer(path, m_signals) : make_fst_writer(path, m_signals);
    for (Id id = 0; id < m_tracks.size(); ++id) {
        Track& track = m_tracks[id];
        track.queued = track.current = {0, true};
        write(id, Time{}, {0, track.pace == Pace::slow});
    }
    for (const Change& change : m_queue) m_tracks[change.id].queued = {change.bits, change.known != 0};
}

void Tracer::set_real(Id id, Time time, double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    set(id, time, bits);
}

void Tracer::set_text(Id id, Time time, const std::string& text) {
    const auto known = std::find(m_texts.begin(), m_texts.end(), text);
    set(id, time, static_cast<std::uint64_t>(known - m_texts.begin()));
    if (known == m_texts.end()) m_texts.push_back(text);
}

void Tracer::offer(Time start, Time end, std::function<void()> emit) {
    m_chunks.push_back({start, end, std::move(emit)});
}

void Tracer::add_window(Time from, Time to) {
    Window added{std::max(from, m_written), to};
    if (added.to <= added.from) return;
    const auto touches = [&](const Window& other) {
        return other.from <= added.to && added.from <= other.to;
    };
    for (const Window& other : m_windows) {
        if (touches(other)) added = {std::min(added.from, other.from), std::max(added.to, other.to)};
    }
    m_windows.erase(std::remove_if(m_windows.begin(), m_windows.end(), touches), m_windows.end());
    m_windows.insert(std::find_if(m_windows.begin(), m_windows.end(),
                                  [&](const Window& other) { return other.from > added.to; }),
                     added);
}

void Tracer::advance(Time now) { write_until(now - m_history); }

void Tracer::close(Time end) {
    write_until(end + Time{1});
    if (to_picoseconds(end) > m_file_time) m_writer->set_time(to_picoseconds(end));
    m_writer->close();
}

void Tracer::write_until(Time limit) {
    if (limit <= m_written) return;
    for (Chunk& chunk : m_chunks) {
        const bool wanted =
            chunk.start < limit &&
            std::any_of(
                m_windows.begin(), m_windows.end(),
                [&](const Window& window) { return window.from <= chunk.end && chunk.start < window.to; });
        if (wanted) chunk.emit();
        if (wanted || chunk.end < limit) chunk.emit = nullptr;
    }
    m_chunks.erase(
        std::remove_if(m_chunks.begin(), m_chunks.end(), [](const Chunk& chunk) { return !chunk.emit; }),
        m_chunks.end());

    take_due_changes(limit);
    while (!m_windows.empty()) {
        const Time boundary = m_in_window ? m_windows.front().to : m_windows.front().from;
        if (boundary >= limit) break;
        write_changes(boundary);
        if (m_in_window) m_windows.erase(m_windows.begin());
        switch_window(boundary, !m_in_window);
    }
    write_changes(limit);
    m_written = limit;
}

/// Changes lie evenly in time, so buckets of equal length sort them with next to no comparisons.
void Tracer::take_due_changes(Time limit) {
    m_next_due = m_due_count = 0;
    if (m_queue.empty()) return;
    const Time from = m_written;
    int shift = 0;
    while (static_cast<std::size_t>((limit - from).count() >> shift) >= m_queue.size()) ++shift;
    const auto bucket = [=](Time time) {
        return static_cast<std::size_t>((std::max(time, from) - from).count() >> shift);
    };
    m_bucket_ends.assign(bucket(limit) + 2, 0);
    std::uint32_t* const ends = m_bucket_ends.data();
    for (const Change& change : m_queue) {
        if (change.time < limit) ++ends[bucket(change.time) + 1];
    }
    std::partial_sum(m_bucket_ends.begin(), m_bucket_ends.end(), m_bucket_ends.begin());
    m_due_count = m_bucket_ends.back();
    if (m_due.size() < m_due_count) m_due.resize(m_due_count);
    Change* const due = m_due.data();
    Change* kept = m_queue.data();
    for (const Change& change : m_queue)
        (change.time < limit ? due[ends[bucket(change.time)]++] : *kept++) = change;
    m_queue.resize(m_queue.size() - m_due_count);

    const auto sooner = [](const Change& a, const Change& b) { return a.time < b.time; };
    for (Change *at = due, *end = due + m_due_count; (at = std::is_sorted_until(at, end, sooner)) != end;) {
        const std::size_t mixed = bucket(at->time);
        Change* const first = due + (mixed == 0 ? 0 : ends[mixed - 1]);
        at = due + ends[mixed];
        sort_stably(first, at, sooner);
    }
}

void Tracer::write_changes(Time limit) {
    for (; m_next_due < m_due_count && m_due[m_next_due].time < limit; ++m_next_due) {
        const Change& change = m_due[m_next_due];
        Track& track = m_tracks[change.id];
        track.current = {change.bits, change.known != 0};
        if (m_in_window || track.pace == Pace::slow)
            write(change.id, change.time, {change.bits, change.known != 0});
    }
}

void Tracer::switch_window(Time time, bool open) {
    m_in_window = open;
    for (Id id = 0; id < m_tracks.size(); ++id) {
        const Track& track = m_tracks[id];
        if (track.pace == Pace::fast) write(id, time, {track.current.bits, open && track.current.known});
    }
}

void Tracer::write(Id id, Time time, const Value& value) {
    if (const std::int64_t picoseconds = to_picoseconds(time); picoseconds > m_file_time) {
        m_file_time = picoseconds;
        m_writer->set_time(picoseconds);
    }
    if (value.known && m_tracks[id].is_word) return m_writer->write_word(id, value.bits);
    write_unusual(id, value);
}

void Tracer::write_unusual(Id id, const Value& value) {
    const auto width = static_cast<std::size_t>(m_signals[id].width);
    if (width == WaveSignal::real) {
        double real = 0;
        std::memcpy(&real, &value.bits, sizeof real);
        return m_writer->write_real(id, real);
    }
    std::string bits(width, 'x');
    for (std::size_t bit = 0; value.known && bit < width; ++bit) {
        const std::string& text = m_texts[value.bits];
        const char letter = bit / 8 < text.size() ? text[bit / 8] : ' ';
        bits[bit] = static_cast<char>('0' + (letter >> (7 - bit % 8) & 1));
    }
    m_writer->write_bits(id, bits);
}

}  // namespace panelsim
