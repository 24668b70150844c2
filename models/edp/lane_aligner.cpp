#include "models/edp/lane_aligner.h"

#include <algorithm>
#include <utility>

#include "models/core/wide_vectors.h"

namespace panelsim {
namespace {

constexpr Symbol d10_2 = 0x4a;
constexpr Symbol d11_6 = 0xcb;
constexpr Symbol d30_3 = 0x7e;
constexpr Symbol no_symbol = 0xffff;
/// How far from its proper place a lane's marker is looked for, in symbols.
constexpr int deskew_range = 16;
constexpr int lead_in = 12;

/// One lane of the raw words, read at a bit offset.
struct LaneReader {
    const std::uint64_t* raw;
    int lane;
    int offset;
    unsigned flip = 0;

    unsigned code(int index) const {
        const auto ten_bits = [&](int i) { return static_cast<unsigned>(raw[i] >> 10 * lane) & 0x3ff; };
        return ((ten_bits(index) | ten_bits(index + 1) << 10) >> offset & 0x3ff) ^ flip;
    }

    Symbol value(int index) const {
        const Symbol entry = decode_table()[code(index)];
        const bool exists = (entry >> symbol::illegal_when_negative_bit & 3) != 3;
        return exists ? entry & symbol::value_mask : no_symbol;
    }

    /// A BS or SR with no other just before it: one in each line and each TPS2, two in each TPS3.
    bool is_marker(int index) const {
        const auto marks = [&](int i) { return value(i) == symbol::bs || value(i) == symbol::sr; };
        return marks(index) && !marks(index - 1) && !marks(index - 2) && !marks(index - 3);
    }

    /// A quick look at every eighth symbol. Over half of all ten-bit words are no code.
    bool is_noise(int length) const {
        int invalid = 0;
        for (int i = 0; i < length; i += 8) {
            if (value(i) == no_symbol && ++invalid > length / 28) return true;
        }
        return false;
    }

    int count(int length, Symbol wanted) const {
        int found = 0;
        for (int i = 0; i < length; ++i) found += int{value(i) == wanted};
        return found;
    }
};

struct TrainingSequence {
    LanePattern pattern;
    std::vector<Symbol> symbols;
    int controls = static_cast<int>(std::count_if(symbols.begin(), symbols.end(),
                                                  [](Symbol each) { return (each & symbol::control) != 0; }));
};

const std::vector<TrainingSequence>& training_sequences() {
    const auto from_runs = [](std::initializer_list<std::pair<int, Symbol>> runs) {
        std::vector<Symbol> symbols;
        for (const auto& [length, value] : runs) symbols.insert(symbols.end(), length, value);
        return symbols;
    };
    constexpr Symbol k28_5 = symbol::bs;
    const auto tps4 = [](Scrambling scrambling) {
        constexpr int scrambled_zeros = 248;
        std::vector<Symbol> symbols{symbol::sr, k28_5, k28_5, symbol::sr};
        std::copy_n(scrambler_sequence(scrambling).begin(), scrambled_zeros, std::back_inserter(symbols));
        return symbols;
    };
    // The length of TPS3 has only one source, and the seed of TPS4 under ASSR none, so each has two forms.
    static const std::vector<TrainingSequence> sequences{
        {LanePattern::tps1, {d10_2}},
        {LanePattern::tps2, from_runs({{1, k28_5}, {1, d11_6}, {1, k28_5}, {1, d11_6}, {6, d10_2}})},
        {LanePattern::tps3, from_runs({{4, k28_5}, {8, d10_2}, {2, k28_5}, {20, d30_3}})},
        {LanePattern::tps3, from_runs({{4, k28_5}, {8, d10_2}, {2, k28_5}, {18, d30_3}})},
        {LanePattern::tps4, tps4(Scrambling::standard)},
        {LanePattern::tps4, tps4(Scrambling::assr)},
    };
    return sequences;
}

/// Sets `pattern` and `flawless` if all but a few symbols follow a training sequence.
bool recognise_training(const LaneReader& reader, int count, LaneState& state) {
    std::array<Symbol, SymbolBlock::size> values{};
    int controls = 0;
    for (int i = 0; i < count; ++i) {
        values[i] = reader.value(i);
        controls += int{values[i] == symbol::bs || values[i] == symbol::sr};
    }
    const int tolerance = count / 32;
    const auto distance = [&](Symbol seen, Symbol wanted, LanePattern pattern) {
        if (seen == wanted) return 0;
        // The stream may begin in a block's last few symbols, and its first SR is no bit error.
        if (seen == symbol::sr) return tolerance + 1;
        // Only its K-codes tell TPS4 from the idle pattern, which is scrambled zeros too.
        return pattern == LanePattern::tps4 && (wanted & symbol::control) != 0 ? tolerance / 2 + 1 : 1;
    };
    for (const TrainingSequence& sequence : training_sequences()) {
        // Counting K-codes rules out most sequences, and spares trying each of their phases.
        const std::size_t period = sequence.symbols.size();
        const int due = static_cast<int>(count / period) * sequence.controls;
        const int leeway = sequence.pattern == LanePattern::tps4 ? 1 : tolerance;
        if (controls < due - leeway || controls > due + sequence.controls + tolerance) continue;
        for (std::size_t phase = 0; phase < period; ++phase) {
            int wrong = 0;
            for (std::size_t i = 0, at = phase; i < static_cast<std::size_t>(count) && wrong <= tolerance;
                 ++i) {
                wrong += distance(values[i], sequence.symbols[at], sequence.pattern);
                at = at + 1 == period ? 0 : at + 1;
            }
            if (wrong > tolerance) continue;
            state.pattern = sequence.pattern;
            state.flawless = wrong == 0;
            return true;
        }
    }
    return false;
}

/// Lines the lanes' ten-bit codes up, one in each 16-bit field, given each lane's delay in bits. The wide
/// version is chosen at run time.
PANELSIM_WIDE_VECTORS void gather_codes(const std::uint64_t* __restrict raw,
                                        const std::array<int, edp_max_lanes>& delays, std::size_t count,
                                        SymbolSet* __restrict codes) {
    const auto code = [raw, delays](int lane, std::size_t i) {
        const std::uint64_t* from = raw + delays[lane] / 10 + i;
        const std::uint64_t pair = (from[0] >> 10 * lane & 0x3ff) | from[1] >> 10 * lane << 10;
        return (pair >> delays[lane] % 10 & 0x3ff) << 16 * lane;
    };
    for (std::size_t i = 0; i < count; ++i) codes[i] = code(0, i) | code(1, i) | code(2, i) | code(3, i);
}

}  // namespace

void LaneAligner::restart(int lanes) {
    m_lanes = lanes;
    m_waiting.assign(reach, 0);
    m_block.lanes = {};
    m_block.aligned = m_stream_measured = false;
}

void LaneAligner::receive(const EdpBurst& burst) {
    if (m_lanes == 0 || burst.bits.empty()) return;
    m_block.symbol_seconds = to_seconds(burst.end - burst.start) / static_cast<double>(burst.bits.size());
    m_waiting_end = burst.end;
    m_waiting.insert(m_waiting.end(), burst.bits.begin(), burst.bits.end());
    std::size_t next = reach;
    for (; next + SymbolBlock::size + reach <= m_waiting.size(); next += SymbolBlock::size) {
        process(m_waiting.data() + next, SymbolBlock::size);
    }
    m_waiting.erase(m_waiting.begin(), m_waiting.begin() + static_cast<std::ptrdiff_t>(next - reach));
}

void LaneAligner::flush() {
    if (!m_block.aligned) return;
    int longest_lag = 0;
    for (int lane = 0; lane < m_lanes; ++lane) {
        longest_lag = std::max(longest_lag, m_block.lanes[0].offset + m_block.lanes[lane].lag);
    }
    const std::size_t end = m_waiting.size() - (longest_lag + 9) / 10;
    m_waiting_end += from_seconds(m_block.symbol_seconds * reach);
    m_waiting.resize(m_waiting.size() + reach);
    for (std::size_t next = reach; next < end; next += SymbolBlock::size) {
        process(m_waiting.data() + next, std::min(SymbolBlock::size, end - next));
    }
    m_waiting.assign(reach, 0);
}

void LaneAligner::process(const std::uint64_t* raw, std::size_t count) {
    const auto symbols_left = static_cast<double>(m_waiting.data() + m_waiting.size() - raw);
    m_block.start = m_waiting_end - from_seconds(m_block.symbol_seconds * symbols_left);
    m_block.count = count;
    m_block.newly_aligned = false;
    m_block.cannot_align = false;
    const bool was_aligned = m_block.aligned;
    if (was_aligned) decode(raw, count);
    const bool streaming = m_block.lanes[0].pattern == LanePattern::stream;
    const bool after_tps4 = std::exchange(m_block.stream_from, 0) != 0;
    if (!was_aligned || !streaming || after_tps4 || looks_like_training()) {
        for (int lane = 0; count == SymbolBlock::size && lane < m_lanes; ++lane)
            examine_lane(raw, SymbolBlock::size, lane);
        if (m_block.lanes[0].locked) m_block.stream_from = end_of_tps4(raw, static_cast<int>(count));
    }
    if (was_aligned && m_block.any_damaged) drop_lanes_with_many_errors();
    if (!was_aligned) deskew(raw, static_cast<int>(count));
    // The block in which the stream begins may still hold a training pattern's markers.
    m_block.stream_lags.reset();
    m_stream_measured &= streaming;
    if (streaming && !m_stream_measured && m_block.lanes[0].pattern == LanePattern::stream && all_locked())
        measure_stream_lags(raw, static_cast<int>(count));
    if (m_block.newly_aligned) {
        // The symbols just before the block tell the running disparity.
        decode(raw - lead_in, lead_in);
        decode(raw, count);
    }
    m_sink(m_block);
    m_block.first_index += static_cast<std::int64_t>(count);
}

bool LaneAligner::looks_like_training() const {
    return std::all_of(m_block.symbols.begin(), m_block.symbols.begin() + 8, [](SymbolSet set) {
        const Symbol value = lane_symbol(set, 0) & symbol::value_mask;
        return value == d10_2 || value == (d10_2 ^ 0xff) || value == d11_6 || value == d30_3 ||
               value == symbol::bs;
    });
}

/// Past the last K-codes of TPS4, which no stream has in that order. 0 if there are none.
std::size_t LaneAligner::end_of_tps4(const std::uint64_t* raw, int count) const {
    const LaneReader reader{raw, 0, m_block.lanes[0].offset};
    for (int start = count - 1; start >= -3; --start) {
        int end = start;
        for (const Symbol wanted : {symbol::sr, symbol::bs, symbol::bs, symbol::sr}) {
            if (reader.value(end) != wanted) break;
            ++end;
        }
        if (end - start >= 2) return std::clamp(end, 0, count);
    }
    return 0;
}

void LaneAligner::examine_lane(const std::uint64_t* raw, int count, int lane) {
    LaneState& state = m_block.lanes[lane];
    LaneReader reader{raw, lane, state.offset};
    state.flawless = false;
    state.inverted = false;
    const auto constant = [&](unsigned code) {
        for (int i = 0; i < count; ++i) {
            if (reader.code(i) != code) return false;
        }
        return true;
    };
    const bool silent = constant(0) || constant(0x3ff);
    if (silent || constant(0x2aa) || constant(0x155)) {
        // TPS1 is a bare clock: it has no symbol boundary, and a receiver starts afresh on it.
        state = {silent ? LanePattern::silent : LanePattern::tps1, !silent};
        m_block.aligned = false;
        return;
    }
    state.noise = !state.locked;
    for (int offset = 0; !state.locked && offset < 10; ++offset) {
        reader.offset = offset;
        if (reader.is_noise(count)) continue;
        state.noise &= reader.count(count, no_symbol) > count / 3;
        // K28.5 cannot arise across a boundary. K28.0 can, so it needs a block of valid codes around it.
        state.locked = reader.count(count, symbol::bs) > 0
                           ? reader.count(count, no_symbol) < count / 4
                           : reader.count(count, symbol::sr) > 0 && reader.count(count, no_symbol) == 0;
        state.offset = state.locked ? offset : 0;
    }
    reader.offset = state.offset;
    state.pattern = LanePattern::stream;
    if (state.noise || recognise_training(reader, count, state)) return;
    reader.flip = 0x3ff;
    LaneState flipped;
    if (!recognise_training(reader, count, flipped)) return;
    state.inverted = flipped.pattern != LanePattern::tps1;
    if (!state.inverted) state.pattern = LanePattern::tps1;
}

bool LaneAligner::all_locked() const {
    const auto begin = m_block.lanes.begin();
    return std::all_of(begin, begin + m_lanes, [](const LaneState& lane) { return lane.locked; });
}

/// From lane 0's marker to the one on each lane that is nearest its proper place.
std::optional<std::array<int, edp_max_lanes>> LaneAligner::lags_at(const std::uint64_t* raw,
                                                                   int marker) const {
    std::array<int, edp_max_lanes> lags{};
    for (int lane = 1; lane < m_lanes; ++lane) {
        const LaneReader reader{raw, lane, m_block.lanes[lane].offset};
        std::optional<int> lag;
        for (int symbols = 2 * lane - deskew_range; symbols <= 2 * lane + deskew_range; ++symbols) {
            const int bits = 10 * symbols + reader.offset - m_block.lanes[0].offset;
            const bool nearer = !lag || std::abs(bits - 20 * lane) < std::abs(*lag - 20 * lane);
            if (nearer && reader.is_marker(marker + symbols)) lag = bits;
        }
        if (!lag) return std::nullopt;
        lags[lane] = *lag;
    }
    return lags;
}

void LaneAligner::measure_stream_lags(const std::uint64_t* raw, int count) {
    const LaneReader reference{raw, 0, m_block.lanes[0].offset};
    for (int marker = 0; marker < count && !m_block.stream_lags; ++marker) {
        if (!reference.is_marker(marker)) continue;
        m_block.stream_lags = lags_at(raw, marker);
        m_stream_measured = true;
    }
}

void LaneAligner::deskew(const std::uint64_t* raw, int count) {
    if (!all_locked()) return;
    const LaneReader reference{raw, 0, m_block.lanes[0].offset};
    int marker = 0;
    while (marker < count && !reference.is_marker(marker)) ++marker;
    if (marker == count) return;
    const auto lags = lags_at(raw, marker);
    m_block.cannot_align = !lags;
    if (!lags) return;
    for (int lane = 1; lane < m_lanes; ++lane) m_block.lanes[lane].lag = (*lags)[lane];
    m_block.aligned = m_block.newly_aligned = true;
}

void LaneAligner::decode(const std::uint64_t* raw, std::size_t count) {
    const Symbol* table = decode_table().data();
    SymbolSet* symbols = m_block.symbols.data();
    std::array<int, edp_max_lanes> delays{};
    delays.fill(10 * reach);
    for (int lane = 0; lane < m_lanes; ++lane)
        delays[lane] = m_block.lanes[0].offset + m_block.lanes[lane].lag + 10 * reach;
    gather_codes(raw - reach, delays, count, symbols);
    // All four lanes' disparities are checked at once, one in each 16-bit field.
    const SymbolSet lanes = each_lane >> 16 * (edp_max_lanes - m_lanes);
    SymbolSet positive = m_positive;
    SymbolSet any_damaged = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const SymbolSet codes = symbols[i];
        const SymbolSet entries =
            SymbolSet{table[lane_symbol(codes, 0)]} | SymbolSet{table[lane_symbol(codes, 1)]} << 16 |
            SymbolSet{table[lane_symbol(codes, 2)]} << 32 | SymbolSet{table[lane_symbol(codes, 3)]} << 48;
        const SymbolSet damaged = ((entries >> symbol::illegal_when_negative_bit & ~positive) |
                                   (entries >> symbol::illegal_when_positive_bit & positive)) &
                                  lanes;
        positive =
            (entries >> symbol::keeps_disparity_bit & positive) | entries >> symbol::leaves_positive_bit;
        any_damaged |= damaged;
        symbols[i] = (entries & lanes * symbol::value_mask) | damaged * symbol::damaged;
    }
    m_positive = positive;
    m_block.any_damaged = any_damaged != 0;
}

void LaneAligner::drop_lanes_with_many_errors() {
    for (int lane = 0; lane < m_lanes; ++lane) {
        const auto errors =
            std::count_if(m_block.symbols.begin(), m_block.symbols.begin() + m_block.count,
                          [&](SymbolSet set) { return (lane_symbol(set, lane) & symbol::damaged) != 0; });
        if (static_cast<std::size_t>(errors) < SymbolBlock::size / 4) continue;
        m_block.lanes[lane].locked = false;
        m_block.aligned = false;
    }
}

}  // namespace panelsim
