// Firmware that turns the board's backlight enable and PWM into writes to the DPCD.
#pragma once

#include "sim/source/dpcd_queue.h"
#include "sim/source/power_plan.h"

namespace panelsim {

class BacklightWriter {
public:
    /// Both must outlive it.
    BacklightWriter(const SourceHost& host, DpcdQueue& dpcd) : m_host(host), m_dpcd(dpcd) {}

    /// Call while the panel can answer, with those of the board's outputs over AUX that are on.
    void play(PowerOutputs wanted);

private:
    void prepare(std::uint8_t capabilities, const DpcdQueue::Bytes& resolutions);
    void write_level(unsigned level);

    const SourceHost& m_host;
    DpcdQueue& m_dpcd;
    bool m_asked = false;
    bool m_prepared = false;
    bool m_two_bytes = false;
    std::uint8_t m_mode = 0;  ///< for DPCD 721
    unsigned m_level = 0;
    PowerOutputs m_written;
};

}  // namespace panelsim
