// Reads eDP lane buses at each rising clock edge, as a flip-flop would.
#pragma once

#include "sim/channel/lane_encoder.h"
#include "sim/check/capture/link_signals.h"

namespace panelsim {

class BusSampler {
public:
    BusSampler(const WaveHeader& header, const EdpLinkSignals& signals, std::vector<WaveWatch>& watches);

    /// Returns true, and appends to `symbols`, if this change is a rising clock edge. Unknown bits read as a
    /// code that 8b/10b forbids.
    bool take(const WaveChange& change, std::vector<std::uint64_t>& symbols);
    /// The clock has turned to X after it ran, as it does where a dump is switched off.
    bool has_gaps() const { return m_has_gaps; }

private:
    // What is sampled of one symbol time has a field for each lane: a code, or a byte and its flags.
    static constexpr int field_bits = 16;
    static constexpr int k_flag_bit = 8;
    static constexpr int force_bit = 9;
    static constexpr int disparity_bit = 10;

    std::uint64_t codes_of(std::uint64_t fields, std::uint64_t unknown);

    /// Adjacent bits of a variable that stay adjacent in a symbol.
    struct Run {
        std::uint32_t watch;
        int from;
        int length;
        std::size_t symbol;
        int to;
    };

    WatchedBit m_clock;
    std::vector<LaneEncoder> m_encoders;  ///< none for lanes of codes
    std::size_t m_symbols_per_clock;
    std::vector<Run> m_runs;
    std::vector<WaveChange> m_now;
    std::vector<WaveChange> m_before;
    Time m_time{};
    bool m_clock_ran = false;
    bool m_has_gaps = false;
};

}  // namespace panelsim
