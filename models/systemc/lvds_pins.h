// Pin-level inputs for an LvdsPanel, for benches that drive plain signals. One for each link.
#pragma once

#include "models/systemc/lvds_panel.h"

namespace panelsim {

class LvdsPins : public sc_core::sc_module {
public:
    sc_core::sc_in<bool> clock{"clock"};
    sc_core::sc_vector<sc_core::sc_in<bool>> lanes;  ///< as many as the panel has

    LvdsPins(const sc_core::sc_module_name& name, LvdsPanel& panel, int link = 0);

private:
    void collect();
    void send(Time until);

    LvdsPanel& m_panel;
    int m_link;
    LvdsEdges m_edges;
    std::array<bool, lvds_wires> m_levels{};
    std::size_t m_collected = 0;
    Time m_last_sent{};
};

}  // namespace panelsim
