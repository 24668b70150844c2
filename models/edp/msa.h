// Main stream attributes.
#pragma once

#include <array>
#include <cstdint>

namespace panelsim {

struct Msa {
    static constexpr std::size_t group_bytes = 9;
    using Groups = std::array<std::array<std::uint8_t, group_bytes>, 4>;

    static Msa from_groups(const Groups& groups);
    /// From the code in MISC0 or in a VSC packet.
    static int depth_of(int code) { return std::array{6, 8, 10, 12, 16, 0, 0, 0}.at(code); }

    std::uint32_t mvid = 0;
    std::uint32_t nvid = 0;
    bool mvid_copies_agree = true;
    int h_total = 0;
    int v_total = 0;
    int h_start = 0;
    int v_start = 0;
    int h_sync = 0;
    int v_sync = 0;
    int width = 0;
    int height = 0;
    int bpc = 0;  ///< 0 for a reserved code
    bool rgb = true;
    bool colour_by_packet = false;  ///< the VSC packet replaces `bpc` and `rgb`

    /// Pixel clocks in a symbol time.
    double clock_ratio() const { return static_cast<double>(mvid) / nvid; }
};

}  // namespace panelsim
