#include "sim/source/ddc_master.h"

#include <Vddc_reader.h>

#include "sim/source/rtl_clock.h"
#include "sim/source/rtl_context.h"

namespace panelsim {

DdcMaster::DdcMaster(const sc_core::sc_module_name& name)
    : sc_module(name), m_reader(std::make_unique<Vddc_reader>(rtl_context())) {
    scl.initialize(true);
    SC_HAS_PROCESS(DdcMaster);
    SC_THREAD(run);
    SC_METHOD(resolve_sda);
    sensitive << m_releases_sda << panel_releases_sda;
}

DdcMaster::~DdcMaster() = default;

void DdcMaster::run() {
    Vddc_reader& rtl = *m_reader;
    const sc_core::sc_time quarter_bit = to_sc_time(2500ns);
    rtl.rst_ni = 0;
    rtl.eval();
    tick_clock(rtl, rtl.clk_i);
    rtl.rst_ni = 1;
    while (rtl.done_o == 0) {
        wait(quarter_bit);
        rtl.sda_i = sda.read();
        tick_clock(rtl, rtl.clk_i);
        scl.write(rtl.scl_o != 0);
        m_releases_sda.write(rtl.sda_o != 0);
        if (rtl.valid_o != 0) m_edid.push_back(rtl.data_o);
    }
    done.write(true);
}

}  // namespace panelsim
