#include "models/lvds/wires.h"

#include <algorithm>

namespace panelsim {

Level LvdsBurst::append_edges(int wire, std::size_t first, std::size_t last, Level level,
                              std::vector<Edge>& edges) const {
    std::size_t count = edges.size();
    Time latest = edges.empty() ? Time::min() : edges.back().time;
    edges.resize(count + (last - first) * group_bits);
    for (std::size_t group = first; group < last; ++group) {
        for (std::size_t bit = 0; bit < group_bits; ++bit) {
            const auto next = static_cast<Level>(levels[group * group_bits + bit] >> wire & 1);
            // Jitter may narrow a pulse to nothing, but cannot turn it inside out.
            latest = std::max(latest, edge_time(wire, group, bit));
            edges[count] = {latest, next};
            count += static_cast<std::size_t>(next != level);
            level = next;
        }
    }
    edges.resize(count);
    return level;
}

}  // namespace panelsim
