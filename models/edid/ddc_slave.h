// The EDID ROM on the DDC wires: an I2C slave at bit level.
#pragma once

#include "models/edid/edid_rom.h"

namespace panelsim {

class DdcSlave {
public:
    explicit DdcSlave(std::vector<std::uint8_t> edid) : m_rom(std::move(edid)) {}

    /// Call when either line changes. Returns false while the slave pulls SDA low.
    bool follow(bool scl, bool sda);

private:
    enum class State { idle, address, writing, reading };

    void clock_fell();
    void end_byte();

    EdidRom m_rom;
    State m_state = State::idle;
    bool m_scl = true;
    bool m_sda = true;
    bool m_release = true;
    int m_clocks = 0;  ///< rising edges so far in this byte and its acknowledge
    unsigned m_heard = 0;
    unsigned m_address = 0;
    std::uint8_t m_sending = 0;
};

}  // namespace panelsim
