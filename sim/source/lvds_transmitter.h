// An LVDS transmitter as the bench steps it: so many words at a time, with no kernel in between.
#pragma once

#include <array>
#include <memory>

#include "sim/config/run_config.h"

namespace panelsim {

class LvdsTransmitter {
public:
    struct Output {
        /// For each link, seven bytes a word, laid out as LvdsBurst::levels. The second is null for one link.
        std::array<std::uint8_t*, 2> levels{};
        /// Null, or one value a word for the waveform: {DE, VS, HS, y[15:0], x[15:0], RGB[23:0]}.
        std::uint64_t* probes = nullptr;
    };

    virtual ~LvdsTransmitter() = default;

    /// Resets the transmitter and starts it in `mode`. Returns how many words go before the first whole
    /// frame.
    virtual std::int64_t start(const Mode& mode) = 0;
    /// Runs the bit clock for seven cycles for each word.
    virtual void run(std::size_t words, const Output& output) = 0;
};

/// The project's own RTL. `config` must outlive it.
std::unique_ptr<LvdsTransmitter> make_lvds_rtl(const RunConfig& config);

}  // namespace panelsim
