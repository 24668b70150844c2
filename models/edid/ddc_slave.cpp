#include "models/edid/ddc_slave.h"

namespace panelsim {

bool DdcSlave::follow(bool scl, bool sda) {
    if (scl && m_scl && sda != m_sda) {
        m_state = sda ? State::idle : State::address;
        m_clocks = 0;
        if (sda) m_rom.stop();
    } else if (scl && !m_scl) {
        m_heard = m_heard << 1 | unsigned{sda};
        ++m_clocks;
    } else if (!scl && m_scl && m_state != State::idle) {
        clock_fell();
    }
    m_scl = scl;
    m_sda = sda;
    return m_release;
}

void DdcSlave::clock_fell() {
    m_release = true;
    if (m_clocks == 8) {
        end_byte();
        return;
    }
    if (m_clocks == 9) {
        m_clocks = 0;
        if ((m_heard & 1) != 0) m_state = State::idle;  // Nobody acknowledged.
        if (m_state == State::reading) m_sending = m_rom.read();
    }
    if (m_state == State::reading) m_release = (m_sending >> (7 - m_clocks) & 1) != 0;
}

void DdcSlave::end_byte() {
    const auto byte = static_cast<std::uint8_t>(m_heard);
    if (m_state == State::address) {
        m_address = byte >> 1;
        m_state = !m_rom.answers(m_address) ? State::idle : (byte & 1) != 0 ? State::reading : State::writing;
        m_release = m_state == State::idle;
    } else if (m_state == State::writing) {
        m_rom.write(m_address, byte);
        m_release = false;
    }
}

}  // namespace panelsim
