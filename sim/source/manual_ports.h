// The manual mode of edp_link_control, through which a script or a driver sets the link. Our firmware
// uses its AUX requests alone.
#pragma once

#include <cstdint>
#include <vector>

class Vedp_link_control;

namespace panelsim {

/// The unit of edp_link_control's rate ports.
constexpr double link_rate_unit_bps = 200e3;

class ManualPorts {
public:
    enum class Repeats { by_the_rtl, none };

    /// Starts in manual mode, with everything off.
    ManualPorts(Vedp_link_control& rtl, bool downspread, Repeats repeats);

    /// A rate of 0 turns the lanes off.
    void set_link(double rate_bps, int lanes);
    void set_pattern(int pattern);
    void set_levels(int lane, int swing, int pre_emphasis);
    void set_downspread(bool on);
    void set_assr(bool on);
    void set_enhanced_framing(bool on);

    bool aux_is_free() const;
    /// `bytes` are 3 to 20, as they go on the wire.
    void start_request(const std::vector<std::uint8_t>& bytes);
    /// Call before each clock edge.
    void follow_request();
    bool requesting() const { return m_requesting; }
    /// To the last request, with its first byte; empty if none came whole.
    std::vector<std::uint8_t> reply() const;

    // HPD, as the controller's filter reads it
    bool plugged() const;
    bool interrupt() const;  ///< for one clock

private:
    Vedp_link_control& m_rtl;
    bool m_requesting = false;
};

}  // namespace panelsim
