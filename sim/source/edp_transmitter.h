// An eDP main-link transmitter as the bench steps it: so many symbol times at once, with no kernel in
// between.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "sim/config/run_config.h"

namespace panelsim {

class EdpTransmitter {
public:
    /// A secondary-data packet: HB0 to HB3, then DB0 to DB31. The transmitter adds the parity.
    using Packet = std::array<std::uint8_t, 36>;

    /// What link training, or a script, tells the transmitter.
    struct Control {
        int lanes = 0;
        int training_pattern = 0;  ///< 1 to 4 for TPS1 to TPS4
        bool enhanced_framing = false;
        bool assr = false;
        bool video = false;
        bool colour_by_packet = false;                   ///< MISC1 defers to the VSC packet
        std::array<std::optional<Packet>, 2> packets{};  ///< each is sent in every vertical blanking
    };

    struct Status {
        bool video_active = false;  ///< the last VB-ID had its no-video flag clear
        bool underflow = false;
        bool overflow = false;
    };

    virtual ~EdpTransmitter() = default;

    /// Resets the transmitter, each time the lanes are switched on.
    virtual void start(const Mode& mode, const Control& control, double pixel_clocks_per_symbol) = 0;
    virtual void set(const Control& control) = 0;
    /// Runs the link for `count` symbol times, and the pixels beside it. `symbols` is laid out as
    /// EdpBurst::bits. `probes` is null, or gets the packer's state in each, for EdpPackerProbe.
    virtual void run(std::size_t count, double pixel_clocks_per_symbol, std::uint64_t* symbols,
                     std::uint32_t* probes) = 0;
    virtual Status status() const = 0;
};

/// The project's own RTL. `config` must outlive it.
std::unique_ptr<EdpTransmitter> make_edp_rtl(const RunConfig& config);

}  // namespace panelsim
