#include "sim/batch/sweep/lvds_tape.h"

#include <atomic>
#include <cstring>

namespace panelsim {
namespace {

constexpr std::size_t word_bytes = 7;

/// It needs no lock: all writers write the same bytes to the same places, and publish them afterwards.
class LvdsTape : public Tape {
public:
    LvdsTape() : m_head(new(memory()) Head) {}

    void attach(Source& source) override;

    /// Of each track, in bytes.
    std::size_t length() const { return m_head->length; }
    /// What the transmitter's start() returned. It is set before the first byte.
    std::atomic<std::int64_t>& lead_in() { return m_head->lead_in; }

    const std::uint8_t* read(std::size_t first, int track = 0, int tracks = 1) const {
        return place(track, tracks, first);
    }

    /// One pointer for each track. What would leave a gap, or does not fit, is dropped.
    void write(std::size_t first, std::size_t count, const std::uint8_t* const* data, int tracks = 1) {
        const std::size_t known = std::max(length(), m_written);
        const std::size_t end = first + count;
        if (first > known || end <= known || end > capacity(tracks)) return;
        for (int track = 0; track < tracks; ++track)
            std::memcpy(place(track, tracks, first), data[track], count);
        m_written = end;
    }

    void publish() override {
        std::size_t known = length();
        while (known < m_written && !m_head->length.compare_exchange_weak(known, m_written)) continue;
    }

private:
    struct Head {
        std::atomic<std::size_t> length{0};
        std::atomic<std::int64_t> lead_in{0};
    };

    static std::size_t capacity(int tracks) { return (memory_bytes - sizeof(Head)) / tracks; }
    std::uint8_t* place(int track, int tracks, std::size_t byte) const {
        return reinterpret_cast<std::uint8_t*>(m_head + 1) + track * capacity(tracks) + byte;
    }

    Head* m_head;
    std::size_t m_written = 0;  ///< by this process
};

/// Each link has a track.
class TapedTransmitter : public LvdsTransmitter {
public:
    using Maker = std::function<std::unique_ptr<LvdsTransmitter>()>;

    TapedTransmitter(LvdsTape& tape, int links, Maker make_real)
        : m_tape(tape), m_links(links), m_make_real(std::move(make_real)) {}

    std::int64_t start(const Mode& mode) override {
        if (m_mode) throw std::logic_error("a taped transmitter was started twice");
        m_mode = mode;
        if (m_tape.length() == 0) catch_up();
        return m_tape.lead_in();
    }

    void run(std::size_t words, const Output& output) override {
        if (!m_real && ((m_position + words) * word_bytes > m_tape.length() || output.probes != nullptr))
            catch_up();
        if (m_real) {
            m_real->run(words, output);
            m_tape.write(m_position * word_bytes, words * word_bytes, output.levels.data(), m_links);
        } else {
            for (int link = 0; link < m_links; ++link)
                std::memcpy(output.levels[link], m_tape.read(m_position * word_bytes, link, m_links),
                            words * word_bytes);
        }
        m_position += words;
    }

private:
    /// Builds the real transmitter, and runs it to where the playback has got.
    void catch_up() {
        constexpr std::size_t stride = 1024;
        m_real = m_make_real();
        m_tape.lead_in() = m_real->start(*m_mode);
        std::vector<std::uint8_t> first(stride * word_bytes);
        std::vector<std::uint8_t> second(first.size());
        for (std::size_t word = 0; word < m_position; word += stride) {
            m_real->run(std::min(stride, m_position - word),
                        {{first.data(), m_links == 2 ? second.data() : nullptr}});
        }
    }

    LvdsTape& m_tape;
    int m_links;
    Maker m_make_real;
    std::optional<Mode> m_mode;
    std::unique_ptr<LvdsTransmitter> m_real;
    std::size_t m_position = 0;
};

/// The one track holds stretch after stretch: its head, the levels of each link, and its times.
class TapedPinTransmitter : public LvdsPinTransmitter {
public:
    using Maker = std::function<std::unique_ptr<LvdsPinTransmitter>()>;

    TapedPinTransmitter(LvdsTape& tape, Maker make_real) : m_tape(tape), m_make_real(std::move(make_real)) {}

    std::int64_t start(const Mode& mode) override {
        if (m_mode) throw std::logic_error("a taped transmitter was started twice");
        m_mode = mode;
        if (m_tape.length() == 0) catch_up();
        return m_tape.lead_in();
    }

    void run(bool power_request, LvdsStretch& stretch) override {
        if (!m_real && m_position >= m_tape.length()) catch_up();
        m_real ? record(power_request, stretch) : play(stretch);
        ++m_stretches;
    }

private:
    struct Head {
        Time start, end, reached;
        PowerOutputs switches;
        std::array<std::size_t, 2> levels;
        std::size_t times;
    };

    void catch_up() {
        m_real = m_make_real();
        m_tape.lead_in() = m_real->start(*m_mode);
        LvdsStretch played;
        for (std::size_t count = 0; count < m_stretches; ++count) m_real->run(true, played);
    }

    void record(bool power_request, LvdsStretch& stretch) {
        m_real->run(power_request, stretch);
        Head head;
        // Its padding too must be the same for all writers.
        std::memset(static_cast<void*>(&head), 0, sizeof head);
        std::tie(head.start, head.end, head.reached) = std::tie(stretch.start, stretch.end, stretch.reached);
        head.switches = stretch.switches;
        head.levels = {stretch.levels[0].size(), stretch.levels[1].size()};
        head.times = stretch.times.size();
        m_bytes.clear();
        const auto put = [&](const auto* items, std::size_t count) {
            const auto* first = reinterpret_cast<const std::uint8_t*>(items);
            m_bytes.insert(m_bytes.end(), first, first + count * sizeof *items);
        };
        put(&head, 1);
        for (const std::vector<std::uint8_t>& levels : stretch.levels) put(levels.data(), levels.size());
        put(stretch.times.data(), stretch.times.size());
        const std::uint8_t* bytes = m_bytes.data();
        m_tape.write(m_position, m_bytes.size(), &bytes);
        m_position += m_bytes.size();
    }

    void play(LvdsStretch& stretch) {
        const auto take = [&](auto* items, std::size_t count) {
            std::copy_n(m_tape.read(m_position), count * sizeof *items,
                        reinterpret_cast<std::uint8_t*>(items));
            m_position += count * sizeof *items;
        };
        Head head{};
        take(&head, 1);
        std::tie(stretch.start, stretch.end, stretch.reached) = std::tie(head.start, head.end, head.reached);
        stretch.switches = head.switches;
        for (std::size_t link = 0; link < head.levels.size(); ++link) {
            stretch.levels[link].resize(head.levels[link]);
            take(stretch.levels[link].data(), head.levels[link]);
        }
        stretch.times.resize(head.times);
        take(stretch.times.data(), head.times);
    }

    LvdsTape& m_tape;
    Maker m_make_real;
    std::optional<Mode> m_mode;
    std::unique_ptr<LvdsPinTransmitter> m_real;
    std::size_t m_position = 0;
    std::size_t m_stretches = 0;
    std::vector<std::uint8_t> m_bytes;
};

void LvdsTape::attach(Source& source) {
    source.lvds = [this, real = source.lvds](const RunConfig& config) -> std::unique_ptr<LvdsTransmitter> {
        // A power cycle stops and restarts the transmitter at moments that depend on the clock.
        if (config.power_cycle) return real(config);
        return std::make_unique<TapedTransmitter>(*this, config.lvds.links,
                                                  [real, &config] { return real(config); });
    };
    if (!source.lvds_pins) return;
    source.lvds_pins =
        [this, real = source.lvds_pins](const RunConfig& config) -> std::unique_ptr<LvdsPinTransmitter> {
        if (config.power_cycle) return real(config);
        return std::make_unique<TapedPinTransmitter>(*this, [real, &config] { return real(config); });
    };
}

}  // namespace

std::unique_ptr<Tape> make_lvds_tape() { return std::make_unique<LvdsTape>(); }

}  // namespace panelsim
