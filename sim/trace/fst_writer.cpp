#include <gtkwave/fstapi.h>

#include <cstdio>

#include "sim/io/write_file.h"
#include "sim/trace/wave_writer.h"

namespace panelsim {
namespace {

void* create_fst(const std::filesystem::path& path) {
    // The library holds a second file open beside the first, and would leave it there after a failure.
    const std::string beside = path.string() + ".hier";
    const std::unique_ptr<const char, int (*)(const char*)> remover(beside.c_str(), std::remove);
    void* file = fstWriterCreate(path.c_str(), 1);
    if (file == nullptr) throw_write_error(path);
    return file;
}

/// After a failure the library may be in no state to close its file, and the process is about to end.
void abandon_fst(void* file) {
    [[maybe_unused]] static void* volatile known_to_leak_checkers = nullptr;
    known_to_leak_checkers = file;
}

/// Reading a text that has only just been spelt would stall the processor, so most come from this table.
constexpr int symbol_bits = 10;
constexpr auto spelt_symbols = [] {
    std::array<std::array<char, symbol_bits>, 1 << symbol_bits> texts{};
    for (unsigned value = 0; value < texts.size(); ++value) {
        for (int bit = 0; bit < symbol_bits; ++bit)
            texts[value][bit] = static_cast<char>('0' + (value >> (symbol_bits - 1 - bit) & 1));
    }
    return texts;
}();

class FstWriter : public WaveWriter {
public:
    FstWriter(const std::filesystem::path& path, const std::vector<WaveSignal>& signals)
        : m_file(create_fst(path), abandon_fst) {
        void* file = m_file.get();
        fstWriterSetPackType(file, FST_WR_PT_LZ4);
        fstWriterSetVersion(file, "panelsim");
        fstWriterSetTimescale(file, -12);
        fstWriterSetScope(file, FST_ST_VCD_MODULE, wave_top_scope, nullptr);
        for (std::size_t index = 0; index < signals.size(); ++index) {
            const WaveSignal& signal = signals[index];
            change_scope({index == 0 ? "" : signals[index - 1].scope, signal.scope});
            const bool real = signal.width == WaveSignal::real;
            m_widths.push_back(signal.width);
            m_handles.push_back(fstWriterCreateVar(file, real ? FST_VT_VCD_REAL : FST_VT_VCD_WIRE,
                                                   FST_VD_IMPLICIT, real ? 64 : signal.width,
                                                   name_with_range(signal, " ").c_str(), 0));
        }
        change_scope({signals.back().scope, ""});
        fstWriterSetUpscope(file);
    }

    void set_time(std::int64_t picoseconds) override {
        // Left alone, the library holds over 100 MB of changes before it writes a block. It goes through them
        // once for each signal, which is quick only while they fit in the cache.
        if (++m_steps % steps_per_block == 0) fstWriterFlushContext(m_file.get());
        fstWriterEmitTimeChange(m_file.get(), picoseconds);
    }
    void write_bits(std::size_t signal, std::string_view bits) override {
        fstWriterEmitValueChange(m_file.get(), m_handles[signal], bits.data());
    }
    void write_word(std::size_t signal, std::uint64_t value) override {
        const int width = m_widths[signal];
        std::array<char, 64> bits;
        if (width > symbol_bits) spell_bits(value, width, bits.data());
        const char* text =
            width > symbol_bits ? bits.data() : spelt_symbols[value % spelt_symbols.size()].end() - width;
        fstWriterEmitValueChange(m_file.get(), m_handles[signal], text);
    }
    void write_real(std::size_t signal, double value) override {
        fstWriterEmitValueChange(m_file.get(), m_handles[signal], &value);
    }
    void close() override { fstWriterClose(m_file.release()); }

private:
    static constexpr std::uint64_t steps_per_block = 1 << 14;

    void change_scope(const ScopeChange& change) {
        for (std::size_t level = 0; level < change.levels_up; ++level) fstWriterSetUpscope(m_file.get());
        for (const std::string& scope : change.down)
            fstWriterSetScope(m_file.get(), FST_ST_VCD_MODULE, scope.c_str(), nullptr);
    }

    std::unique_ptr<void, void (*)(void*)> m_file;
    std::vector<fstHandle> m_handles;
    std::vector<int> m_widths;
    std::uint64_t m_steps = 0;
};

}  // namespace

std::unique_ptr<WaveWriter> make_fst_writer(const std::filesystem::path& path,
                                            const std::vector<WaveSignal>& signals) {
    return std::make_unique<FstWriter>(path, signals);
}

}  // namespace panelsim
