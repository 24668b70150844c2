// Merges both sides of the link into one waveform, and keeps it small.
//
// Slow signals are always recorded. Fast ones are recorded only inside windows, and read x elsewhere. The
// tracer writes a little behind the simulation, so a window can open before the event that asks for it.
// Fast data is offered as chunks, which are turned into changes only if a window needs them.
#pragma once

#include <deque>
#include <functional>

#include "models/core/units.h"
#include "sim/trace/wave_writer.h"

namespace panelsim {

class Tracer {
public:
    using Id = std::size_t;
    enum class Pace { slow, fast };

    /// Changes may come, and windows may start, up to `history` before the time last passed to advance().
    explicit Tracer(Time history) : m_history(history) {}

    Id add(WaveSignal signal, Pace pace);
    /// Call after the last add().
    void open(const std::filesystem::path& path, WaveFormat format);

    // The changes of one signal must come in time order.
    void set(Id id, Time time, std::uint64_t value) { push(id, time, {value, true}); }
    void set_unknown(Id id, Time time) { push(id, time, {0, false}); }
    void set_real(Id id, Time time, double value);
    /// For a signal wider than 64 bits, which holds ASCII.
    void set_text(Id id, Time time, const std::string& text);

    /// `emit` sets fast signals between `start` and `end`, each at least once, at its start. Chunks that set
    /// the same signals must be offered in time order.
    void offer(Time start, Time end, std::function<void()> emit);
    void add_window(Time from, Time to);
    void advance(Time now);
    void close(Time end);

    const std::vector<WaveSignal>& signals() const { return m_signals; }
    Time written_until() const { return m_written; }

private:
    struct Value {
        std::uint64_t bits = 0;
        bool known = false;
    };

    struct Change {
        Time time;
        std::uint64_t bits;
        std::uint32_t id;
        std::uint32_t known;  ///< not a bool, whose padding would make each copy a slow one
    };

    struct Track {
        Pace pace;
        bool is_word;        ///< of 1 to 64 bits
        Value current = {};  ///< as of the time written
        Value queued = {};   ///< the last change pushed
    };

    struct Chunk {
        Time start;
        Time end;
        std::function<void()> emit;
    };

    struct Window {
        Time from;
        Time to;
    };

    void push(Id id, Time time, const Value& value) {
        Value& queued = m_tracks[id].queued;
        if (value.bits == queued.bits && value.known == queued.known) return;
        queued = value;
        m_queue.emplace_back() = {time, value.bits, static_cast<std::uint32_t>(id), value.known ? 1U : 0U};
    }

    void write_until(Time limit);
    void take_due_changes(Time limit);
    void write_changes(Time limit);
    void switch_window(Time time, bool open);
    void write(Id id, Time time, const Value& value);
    void write_unusual(Id id, const Value& value);

    Time m_history;
    std::vector<WaveSignal> m_signals;
    std::vector<Track> m_tracks;
    std::vector<Change> m_queue;  ///< in the order pushed
    std::vector<Change> m_due;    ///< in the order of time
    std::size_t m_due_count = 0;  ///< the rest of m_due is spare room
    std::size_t m_next_due = 0;
    std::vector<std::uint32_t> m_bucket_ends;
    std::vector<std::string> m_texts;
    std::deque<Chunk> m_chunks;
    std::vector<Window> m_windows;  ///< in order, and apart
    bool m_in_window = false;
    Time m_written{};
    std::int64_t m_file_time = -1;
    std::unique_ptr<WaveWriter> m_writer;
};

}  // namespace panelsim
