#include "sim/batch/sweep/edp_tape.h"

#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstring>

namespace panelsim {
namespace {

/// Four lanes of ten bits
constexpr std::size_t symbol_time_bytes = 5;

struct TransmitterCall {
    enum class Kind { start, set, run };

    Kind kind = Kind::start;
    Mode mode = {};
    EdpTransmitter::Control control = {};
    double pixel_clocks_per_symbol = 0;
    std::size_t count = 0;

    auto fields() const {
        // Bound by place, so that a new field cannot be left out.
        const auto& [lanes, pattern, enhanced_framing, assr, video, colour_by_packet, packets] = control;
        return std::tie(kind, count, pixel_clocks_per_symbol, mode, lanes, pattern, enhanced_framing, assr,
                        video, colour_by_packet, packets);
    }

    void make(EdpTransmitter& transmitter, std::uint64_t* symbols) const {
        if (kind == Kind::start) transmitter.start(mode, control, pixel_clocks_per_symbol);
        if (kind == Kind::set) transmitter.set(control);
        if (kind == Kind::run) transmitter.run(count, pixel_clocks_per_symbol, symbols, nullptr);
    }
};

/// Pointers hold in every process, since all inherit the one mapping.
struct Branch {
    TransmitterCall call;
    EdpTransmitter::Status status;
    std::size_t symbols_at = 0;
    std::atomic<Branch*> first_child{nullptr};
    Branch* sibling = nullptr;

    Branch* child_for(const TransmitterCall& next) const {
        Branch* child = first_child;
        while (child != nullptr && child->call.fields() != next.fields()) child = child->sibling;
        return child;
    }

    void adopt(Branch& child) {
        child.sibling = first_child;
        while (!first_child.compare_exchange_weak(child.sibling, &child)) continue;
    }
};

/// Symbols in a file in memory. Each process reads them once, and copying is quicker than mapping their
/// pages.
class SymbolFile {
public:
    SymbolFile() : m_file(memfd_create("panelsim-tape", MFD_CLOEXEC)) {
        if (m_file < 0) throw std::bad_alloc();
    }
    SymbolFile(const SymbolFile&) = delete;
    SymbolFile& operator=(const SymbolFile&) = delete;
    ~SymbolFile() { close(m_file); }

    bool write(std::size_t place, const std::uint64_t* symbols, std::size_t count) {
        std::uint8_t* bytes = room_for(count);
        for (std::size_t i = 0; i < count; ++i)
            std::memcpy(bytes + i * symbol_time_bytes, &symbols[i], sizeof *symbols);
        return move(pwrite, place, count);
    }

    void read(std::size_t place, std::uint64_t* symbols, std::size_t count) {
        const std::uint8_t* bytes = room_for(count);
        if (!move(pread, place, count)) throw std::runtime_error("cannot read the RTL's saved output");
        for (std::size_t i = 0; i < count; ++i) {
            std::uint64_t word = 0;
            std::memcpy(&word, bytes + i * symbol_time_bytes, sizeof word);
            symbols[i] = word & ((std::uint64_t{1} << 8 * symbol_time_bytes) - 1);
        }
    }

private:
    /// A symbol time is moved as a whole word, which reaches beyond the last one.
    std::uint8_t* room_for(std::size_t count) {
        m_bytes.resize(std::max(m_bytes.size(), count * symbol_time_bytes + sizeof(std::uint64_t)));
        return m_bytes.data();
    }

    template <typename SystemCall>
    bool move(SystemCall call, std::size_t place, std::size_t count) {
        const std::size_t size = count * symbol_time_bytes;
        return call(m_file, m_bytes.data(), size, static_cast<off_t>(place)) == static_cast<ssize_t>(size);
    }

    int m_file;
    std::vector<std::uint8_t> m_bytes;
};

class EdpTape : public Tape {
public:
    EdpTape() : m_head(new(memory()) Head) {}

    void attach(Source& source) override;
    void publish() override {
        if (m_first_added == nullptr) return;
        m_fork->adopt(*m_first_added);
        if (has_room()) ++m_head->whole_runs;
    }
    /// If not even one run fits, a new tape would be no better.
    bool is_spent() const override { return !has_room() && m_head->whole_runs > 0; }

    Branch* root() { return &m_head->root; }
    void play(const Branch& branch, std::uint64_t* symbols) {
        m_symbols.read(branch.symbols_at, symbols, branch.call.count);
    }

    /// `parent` is where the playback ended, or the branch last added. Null if there is no room.
    Branch* add(Branch& parent, const TransmitterCall& call, EdpTransmitter::Status status,
                const std::uint64_t* symbols) {
        const std::size_t bytes = call.count * symbol_time_bytes;
        const std::size_t symbols_at = m_head->symbol_bytes.fetch_add(bytes);
        const std::size_t place = m_head->tree_bytes.fetch_add(sizeof(Branch));
        if (!has_room() || !m_symbols.write(symbols_at, symbols, call.count)) return nullptr;
        auto* added = new (memory() + place) Branch{call, status, symbols_at};
        if (m_first_added == nullptr) {
            m_fork = &parent;
            m_first_added = added;
        } else {
            parent.adopt(*added);
        }
        return added;
    }

private:
    struct Head {
        std::atomic<std::size_t> tree_bytes{sizeof(Head)};
        std::atomic<std::size_t> symbol_bytes{0};
        std::atomic<int> whole_runs{0};
        Branch root;
    };

    bool has_room() const { return m_head->tree_bytes + m_head->symbol_bytes <= memory_bytes; }

    Head* m_head;
    SymbolFile m_symbols;
    // What this process has added, and where it belongs
    Branch* m_first_added = nullptr;
    Branch* m_fork = nullptr;
};

class TapedEdpTransmitter : public EdpTransmitter {
public:
    using Maker = std::function<std::unique_ptr<EdpTransmitter>()>;

    TapedEdpTransmitter(EdpTape& tape, Maker make_real)
        : m_tape(tape), m_make_real(std::move(make_real)), m_place(tape.root()) {}

    void start(const Mode& mode, const Control& control, double pixel_clocks_per_symbol) override {
        answer({TransmitterCall::Kind::start, mode, control, pixel_clocks_per_symbol}, nullptr);
    }
    void set(const Control& control) override { answer({TransmitterCall::Kind::set, {}, control}, nullptr); }
    void run(std::size_t count, double pixel_clocks_per_symbol, std::uint64_t* symbols,
             std::uint32_t* probes) override {
        if (probes != nullptr) throw std::logic_error("a tape holds no probes");
        answer({TransmitterCall::Kind::run, {}, {}, pixel_clocks_per_symbol, count}, symbols);
    }
    Status status() const override { return m_real ? m_real->status() : m_place->status; }

private:
    void answer(const TransmitterCall& call, std::uint64_t* symbols) {
        if (Branch* taped = m_real ? nullptr : m_place->child_for(call)) {
            m_tape.play(*taped, symbols);
            m_played.push_back(m_place = taped);
            return;
        }
        if (!m_real) catch_up();
        call.make(*m_real, symbols);
        if (m_place != nullptr) m_place = m_tape.add(*m_place, call, m_real->status(), symbols);
    }

    /// Builds the real transmitter, and runs it to where the playback has got.
    void catch_up() {
        m_real = m_make_real();
        std::vector<std::uint64_t> symbols;
        for (const Branch* played : m_played) {
            symbols.resize(played->call.count);
            played->call.make(*m_real, symbols.data());
        }
    }

    EdpTape& m_tape;
    Maker m_make_real;
    Branch* m_place;  ///< null once the tape is full
    std::vector<const Branch*> m_played;
    std::unique_ptr<EdpTransmitter> m_real;
};

void EdpTape::attach(Source& source) {
    source.edp = [this, real = source.edp](const RunConfig& config) -> std::unique_ptr<EdpTransmitter> {
        // A power cycle is longer than the tape.
        if (config.power_cycle) return real(config);
        return std::make_unique<TapedEdpTransmitter>(*this, [real, &config] { return real(config); });
    };
}

}  // namespace

std::unique_ptr<Tape> make_edp_tape() { return std::make_unique<EdpTape>(); }

}  // namespace panelsim
