// The panel's DPCD: capabilities from the panel file, settings from the source, status from the lanes.
#pragma once

#include "models/edp/main_link.h"
#include "models/panel/dpcd_capabilities.h"

namespace panelsim {

class DpcdRegisters {
public:
    DpcdRegisters(const Panel& panel, EdpMainLink& link);

    /// As after power-up.
    void reset(Time time);
    std::uint8_t read(std::uint32_t address);
    void write(std::uint32_t address, std::uint8_t value, Time time);
    static bool writable(std::uint32_t address);

    void frame_shown(const Picture& picture);
    void flag_status_change() { m_status_changed = true; }
    /// The link as the source has set it up.
    MeasuredLink link() const;
    DpcdCapabilities capabilities() const;
    bool black_video_requested() const { return (stored(dpcd::display_control) & dpcd::black_video) != 0; }
    /// Powered down, and not asked to keep AUX awake.
    bool aux_may_sleep() const { return (stored(dpcd::set_power) & 7) == dpcd::powered_down; }

private:
    std::uint8_t stored(std::uint32_t address) const;
    std::uint8_t lane_pair(std::uint32_t address) const;
    void configure_link(Time time);

    const EdpInput& m_input;
    EdpMainLink& m_link;
    DpcdBytes m_bytes;
    MeasuredLink m_last_link;
    bool m_status_changed = false;
};

}  // namespace panelsim
