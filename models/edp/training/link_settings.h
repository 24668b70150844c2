// What a source has set in the DPCD, held against what the panel offers.
#pragma once

#include "models/monitor/observations.h"
#include "models/panel/dpcd.h"
#include "models/panel/dpcd_capabilities.h"

namespace panelsim {

/// A `partial` history, such as a driver's log, may lack its start and its end, and has no HPD or lanes.
enum class AuxHistory { whole, partial };

class LinkSettings {
public:
    /// `expected` is what is known of the panel before the source reads anything.
    LinkSettings(const DpcdCapabilities& expected, AuxHistory history, Findings& findings)
        : m_expected(expected), m_offer(expected), m_history(history), m_findings(findings) {}

    void take_read(const AuxTransaction& read);
    /// Returns whether the rate or the lane count is now another.
    bool take_write(const AuxTransaction& write);
    /// The panel has lost its power.
    void reset() {
        m_set.clear();
        m_rate_bps.reset();
    }
    void power_down() { m_set[dpcd::set_power] = dpcd::powered_down; }
    void reset_power() { m_set.erase(dpcd::set_power); }
    void video_runs(Time time) { check_picture_shown(time, "protocol"); }
    void finish(Time time);

    const DpcdCapabilities& offer() const { return m_offer; }
    std::optional<std::uint8_t> value(std::uint32_t address) const;
    bool has_bits(std::uint32_t address, std::uint8_t mask) const {
        return (value(address).value_or(0) & mask) != 0;
    }
    bool rate_is_set() const;
    std::optional<double> rate_bps() const { return m_rate_bps; }
    std::optional<int> lanes() const;
    bool asleep() const;
    /// A line coding that the panel has and panelsim does not.
    bool unmodelled() const;

private:
    void set_rate(bool by_code, Time time);
    void check_features(std::uint32_t address, std::uint8_t value, Time time);
    void check_picture_shown(Time time, const char* origin);
    std::vector<std::string> contradictions(const DpcdCapabilities& shown) const;

    DpcdCapabilities m_expected;
    DpcdCapabilities m_offer;
    AuxHistory m_history;
    Findings& m_findings;
    DpcdBytes m_capabilities;
    Time m_capabilities_read{};
    DpcdBytes m_set;
    std::optional<double> m_rate_bps;
};

}  // namespace panelsim
