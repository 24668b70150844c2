#include "models/systemc/lvds_pins.h"

#include <utility>

namespace panelsim {

LvdsPins::LvdsPins(const sc_core::sc_module_name& name, LvdsPanel& panel, int link)
    : sc_module(name), lanes("lanes", panel.description().lvds.lanes()), m_panel(panel), m_link(link) {
    panel.before_finish.emplace_back([this] { send(now()); });
    SC_HAS_PROCESS(LvdsPins);
    SC_METHOD(collect);
    sensitive << clock;
    for (auto& lane : lanes) sensitive << lane;
}

void LvdsPins::collect() {
    constexpr std::size_t batch_edges = 4096;
    const Time time = now();
    if (m_collected >= batch_edges || time - m_last_sent > 50us) send(time);
    const auto take = [&](int wire, bool level) {
        if (std::exchange(m_levels[wire], level) == level) return;
        std::vector<Edge>& edges = m_edges.wires[wire];
        // A change and its undoing within one time step are delta cycles, not a pulse.
        if (!edges.empty() && edges.back().time == time) {
            edges.pop_back();
        } else {
            edges.push_back({time, level ? Level::high : Level::low});
        }
        ++m_collected;
    };
    take(lvds_clock_wire, clock.read());
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) take(static_cast<int>(lane), lanes[lane].read());
}

void LvdsPins::send(Time until) {
    m_edges.until = m_last_sent = until;
    m_panel.transport(m_link, m_edges);
    for (std::vector<Edge>& edges : m_edges.wires) edges.clear();
    m_collected = 0;
}

}  // namespace panelsim
