// The wide ports of edp_tx.
#pragma once

#include "sim/config/run_config.h"
#include "sim/source/edp_transmitter.h"
#include "sim/source/rtl_bundle.h"

namespace panelsim {

constexpr std::size_t symbols_per_word = 4;

/// The fewest pixels a clock that make the pixel side no faster than the link side, as far as each line
/// keeps a clock without pixels. More would only slow the measurement of Mvid.
inline int pixels_log2(const Mode& mode, double pixels_per_symbol) {
    int log2 = 0;
    while (log2 < 2 && pixels_per_symbol * symbols_per_word > (1 << log2) &&
           (mode.h.total() >> (log2 + 1)) - 1 > (mode.h.active - 1) >> (log2 + 1))
        ++log2;
    return log2;
}

/// See rtl/edp/edp_pkg.svh.
inline RtlBundle msa_bundle(const Mode& mode, const RunConfig& config, bool colour_by_packet) {
    const EdpConfig& edp = config.edp;
    return {{16, edp.msa_h_total},
            {16, edp.msa_v_total},
            {1, mode.h.sync_positive ? 0 : 1},
            {15, mode.h.sync},
            {16, mode.h.sync + mode.h.back},
            {16, mode.v.sync + mode.v.back},
            {1, mode.v.sync_positive ? 0 : 1},
            {15, mode.v.sync},
            {16, edp.msa_width},
            {16, edp.msa_height},
            {8, (config.video.bpc - 6) / 2 << 5},
            {8, colour_by_packet ? 0x40 : 0}};
}

/// Fills an sdp_t, whose first byte is the highest.
template <typename Port>
void write_packet(const EdpTransmitter::Packet& packet, Port& port) {
    for (std::size_t byte = 0; byte < packet.size(); ++byte) {
        auto& word = port[(packet.size() - 1 - byte) / 4];
        word = word << 8 | packet[byte];
    }
}

/// From symbols_o, which has four symbols of each lane in turn, to four symbol times laid out as
/// EdpBurst::bits.
template <typename Port>
std::array<std::uint64_t, symbols_per_word> symbol_times(const Port& port) {
    const auto lane = [&](int n) { return (std::uint64_t{port[n + 1]} << 32 | port[n]) >> 8 * n; };
    std::array<std::uint64_t, symbols_per_word> rows{lane(0), lane(1), lane(2), lane(3)};
    // A transposition: first of the blocks of two by two, then within them.
    const auto exchange = [&](int upper, int lower, int shift, std::uint64_t mask) {
        const std::uint64_t difference = (rows[upper] >> shift ^ rows[lower]) & mask;
        rows[upper] ^= difference << shift;
        rows[lower] ^= difference;
    };
    exchange(0, 2, 20, 0xfffff);
    exchange(1, 3, 20, 0xfffff);
    exchange(0, 1, 10, 0x3ff003ff);
    exchange(2, 3, 10, 0x3ff003ff);
    for (std::uint64_t& row : rows) row &= 0xff'ffff'ffff;
    return rows;
}

}  // namespace panelsim
