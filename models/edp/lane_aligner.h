// From raw lane bits to aligned symbols: symbol lock at any bit offset, pattern recognition, deskew and
// 8b/10b decoding. It works in blocks of fixed length, so its results do not depend on burst sizes.
#pragma once

#include <functional>

#include "models/edp/burst.h"
#include "models/edp/symbols.h"

namespace panelsim {

struct LaneState {
    LanePattern pattern = LanePattern::silent;
    bool flawless = false;  ///< the block was exactly that training pattern
    bool inverted = false;  ///< it is a training pattern only with P and N exchanged
    bool noise = false;     ///< it is no 8b/10b at any bit offset
    bool locked = false;    ///< the symbol boundary is known
    int offset = 0;         ///< of that boundary, in bits
    int lag = 0;            ///< behind lane 0, in bits
};

struct SymbolBlock {
    static constexpr std::size_t size = 256;

    std::int64_t first_index = 0;  ///< symbol times since the lanes started
    Time start{};
    double symbol_seconds = 0;
    std::array<LaneState, edp_max_lanes> lanes;
    bool aligned = false;
    bool newly_aligned = false;
    bool cannot_align = false;  ///< all lanes have symbol lock, but their markers are too far apart
    /// Each lane's lag in bits, in the block with one of the first markers of a stream. Training patterns
    /// repeat too soon to tell it.
    std::optional<std::array<int, edp_max_lanes>> stream_lags;
    std::size_t count = 0;        ///< of `symbols`, which are valid while aligned; `size` but at the very end
    std::size_t stream_from = 0;  ///< the symbols before it are TPS4, whose SRs start no stream
    bool any_damaged = false;
    std::array<SymbolSet, size> symbols{};

    Time time_of(std::size_t index) const {
        return start + symbol_offset(symbol_seconds * static_cast<double>(index) * 1e15);
    }
};

class LaneAligner {
public:
    explicit LaneAligner(std::function<void(const SymbolBlock&)> sink) : m_sink(std::move(sink)) {}

    /// Forgets all lock, and listens to this many lanes from now on.
    void restart(int lanes);
    void receive(const EdpBurst& burst);
    /// Delivers the symbols that wait for a whole block.
    void flush();

private:
    /// Symbol times kept on either side of a block, for lanes that lead or lag.
    static constexpr int reach = 32;

    void process(const std::uint64_t* raw, std::size_t count);
    void examine_lane(const std::uint64_t* raw, int count, int lane);
    std::optional<std::array<int, edp_max_lanes>> lags_at(const std::uint64_t* raw, int marker) const;
    bool all_locked() const;
    void measure_stream_lags(const std::uint64_t* raw, int count);
    void deskew(const std::uint64_t* raw, int count);
    void decode(const std::uint64_t* raw, std::size_t count);
    bool looks_like_training() const;
    std::size_t end_of_tps4(const std::uint64_t* raw, int count) const;
    void drop_lanes_with_many_errors();

    std::function<void(const SymbolBlock&)> m_sink;
    int m_lanes = 0;
    std::vector<std::uint64_t> m_waiting;
    Time m_waiting_end{};
    SymbolSet m_positive = 0;  ///< the running disparity of each lane
    bool m_stream_measured = false;
    SymbolBlock m_block;
};

}  // namespace panelsim
