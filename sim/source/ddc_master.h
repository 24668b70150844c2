// The RTL DDC reader on its open-drain bus, at 100 kHz.
#pragma once

#include <memory>
#include <vector>

#include "sim/source/rtl_in_systemc.h"

class Vddc_reader;

namespace panelsim {

class DdcMaster : public sc_core::sc_module {
public:
    sc_core::sc_out<bool> scl{"scl"};
    sc_core::sc_out<bool> sda{"sda"};  ///< the wire: low while either end pulls it
    sc_core::sc_in<bool> panel_releases_sda{"panel_releases_sda"};
    sc_core::sc_out<bool> done{"done"};

    explicit DdcMaster(const sc_core::sc_module_name& name);
    ~DdcMaster() override;

    const std::vector<std::uint8_t>& edid() const { return m_edid; }

private:
    void run();
    void resolve_sda() { sda.write(m_releases_sda.read() && panel_releases_sda.read()); }

    std::unique_ptr<Vddc_reader> m_reader;
    sc_core::sc_signal<bool> m_releases_sda{"releases_sda", true};
    std::vector<std::uint8_t> m_edid;
};

}  // namespace panelsim
