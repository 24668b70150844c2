#include "models/edp/msa.h"

namespace panelsim {

Msa Msa::from_groups(const Groups& groups) {
    const auto field = [&](std::size_t group, std::size_t first, std::size_t bytes) {
        int value = 0;
        for (std::size_t i = 0; i < bytes; ++i) value = value << 8 | groups[group][first + i];
        return value;
    };
    constexpr int without_polarity = 0x7fff;
    const int misc0 = field(3, 6, 1);
    const int misc1 = field(3, 7, 1);

    Msa msa;
    msa.mvid = field(0, 0, 3);
    msa.nvid = field(3, 3, 3);
    for (std::size_t group = 1; group < groups.size(); ++group) {
        msa.mvid_copies_agree &= field(group, 0, 3) == field(0, 0, 3);
    }
    msa.h_total = field(0, 3, 2);
    msa.v_total = field(0, 5, 2);
    msa.h_sync = field(0, 7, 2) & without_polarity;
    msa.h_start = field(1, 3, 2);
    msa.v_start = field(1, 5, 2);
    msa.v_sync = field(1, 7, 2) & without_polarity;
    msa.width = field(2, 3, 2);
    msa.height = field(2, 5, 2);
    msa.bpc = depth_of(misc0 >> 5);
    msa.rgb = (misc0 & 0x06) == 0 && (misc1 & 0x80) == 0;
    msa.colour_by_packet = (misc1 & 0x40) != 0;
    return msa;
}

}  // namespace panelsim
