// A panel as data: what its TOML file says.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "models/panel/link_rates.h"
#include "models/rules/limit.h"
#include "models/rules/rule.h"
#include "models/video/mode.h"

namespace panelsim {

enum class Mapping { jeida18, jeida24, vesa24 };
enum class Backlight { none, led, ccfl };

/// In the order of the enumerations.
inline const std::vector<std::string> mapping_names{"jeida-18", "jeida-24", "vesa-24"};
inline const std::vector<std::string> link_names{"lvds", "edp"};
inline const std::vector<std::string> backlight_names{"none", "led", "ccfl"};

struct LvdsInput {
    Mapping mapping = Mapping::jeida18;
    bool mirror = false;
    int links = 1;
    Time strobe_window = Picoseconds{700};
    std::string strobe_origin = "assumed from the DS90CR288A";
    int lock_clocks = 64;
    int end_frame_lines = 2;  ///< DE low for this long ends a frame (tEF)

    int lanes() const { return mapping == Mapping::jeida18 ? 3 : 4; }
};

/// What a panel may do in the place of a proper AUX reply.
enum class BadReply { none, silent, corrupt, cut_short, defer, i2c_nack };
/// What a link that drops shows in its status. Equalisation goes on every lane, and the others on the last.
enum class LinkLoss { equalisation, clock, symbol_lock, alignment };

/// What a panel takes over AUX for its backlight. With `level` the enable is still a pin, and with `both`
/// the pins work too.
enum class AuxBacklight { none, both, only, level };
inline const std::vector<std::string> aux_backlight_names{"none", "both", "only", "level"};
/// After `none`, in the order of the bits of DPCD 2006.
enum class SelfRefreshError { none, crc, storage, vsc };

/// HPD that is low for longer means that the panel was gone.
constexpr Time longest_hpd_interrupt = 2ms;

struct EdpInput {
    // Capabilities, as the DPCD advertises them
    int lanes = 4;
    double max_rate_bps = 5.4e9;
    std::vector<double> rate_table_bps;  ///< empty before eDP 1.4
    bool tps3 = true;
    bool enhanced_framing = true;
    bool assr = true;
    bool ignore_msa = true;
    int training_wait = 0;  ///< DPCD 00E

    // The receiver
    double sensitivity_volts = 0.1;
    double equaliser_db = 9;
    double jitter_tolerance_ui = 0.5;
    int max_lane_skew_bits = 19;

    // What the panel does by itself
    Time hpd_delay = 80ms;
    double hpd_volts = 3.3;
    Time black_delay = 60ms;
    Time picture_delay = 0ms;
    Time black_timeout = 20ms;
    Time reply_delay = 20us;

    // Quirks of real panels, for trying a source against them
    int defers = 0;  ///< DEFER replies before each real one
    std::optional<int> never_equalises;
    std::optional<Time> lose_lock_after;  ///< counted from the start of video; happens once
    LinkLoss loses = LinkLoss::equalisation;
    std::optional<Time> hpd_pulse;  ///< how long HPD goes low, once
    Time hpd_pulse_after = 1ms;     ///< counted from the start of video
    Time recovery_time = 120ms;     ///< that a source is given to take up a link that was dropped on order

    BadReply bad_reply = BadReply::none;
    std::optional<std::uint32_t> bad_reply_to;  ///< a DPCD address that the request must reach
    int bad_replies = 1;
    int i2c_defers = 0;      ///< I2C DEFER replies before each real one
    int i2c_read_size = 16;  ///< the most bytes in a reply
    int edid_errors = 0;     ///< so many readings of the EDID have a wrong bit
    int reply_zeros = 28;
    Time reply_half_bit = 500ns;
    bool starts_asleep = false;
    Time wake_time{};  ///< for which a sleeping panel's AUX stays silent, from the first request

    bool rate_table_only = false;
    std::array<int, 4> wanted_swing{};  ///< the least level at which each lane recovers its clock
    std::array<int, 4> wanted_pre_emphasis{};
    std::optional<double> no_clock_above_bps;
    std::optional<int> stuck_swing;  ///< that it asks for meanwhile; empty for ever more
    std::optional<double> no_equalisation_above_bps;

    // Capabilities from eDP 1.3 on
    bool tps4 = false;
    bool extended_capabilities = false;  ///< DPCD 1.4, 8.1 Gbit/s and TPS4 show only at 2200
    bool fast_training = false;
    bool vsc = false;
    bool adaptive_sync = false;
    AuxBacklight aux_backlight = AuxBacklight::none;
    int backlight_bits = 11;
    bool self_refresh = false;
    Time self_refresh_setup = 330us;
    bool self_refresh_training = true;                             ///< is needed on exit
    SelfRefreshError self_refresh_error = SelfRefreshError::none;  ///< a quirk, at the first entry
    /// The capabilities that its file is silent on. A model lacks them, but the real panel may not.
    std::set<std::string> unstated;

    /// A source may get no good EDID, through no fault of its own.
    bool spoils_edid() const { return edid_errors > 0 || bad_reply == BadReply::i2c_nack; }

    /// Every rate that it takes, lowest first.
    std::set<double> rates_bps() const {
        std::set<double> rates(rate_table_bps.begin(), rate_table_bps.end());
        for (const double rate : standard_link_rates_bps) {
            if (rate <= max_rate_bps && !rate_table_only) rates.insert(rate);
        }
        return rates;
    }
};

struct Panel {
    std::string name;
    std::string model;
    LinkType link = LinkType::lvds;
    /// It stands for any panel, so its capabilities say nothing of the real one in a capture.
    bool generic = false;
    int bpc = 6;  ///< the deepest colour that it takes
    Backlight backlight = Backlight::none;
    /// A step of the LED supply shows unless it is spread over this many PWM periods; 0 for no such advice.
    int seamless_pwm_periods = 0;
    std::string signals_while_off_origin = "common to all panels";
    LvdsInput lvds;
    EdpInput edp;
    std::vector<std::uint8_t> edid;
    std::vector<Mode> modes;  ///< for a panel without an EDID
    std::map<Rule, Limit> limits;
    std::map<Rule, Limit> vrr_limits;  ///< replace `limits` while the source has variable refresh on
    std::vector<std::string> notes;
    /// The fields that are only guessed, each with the sentence that says so in a report. Those that a
    /// generic panel leaves open have none.
    std::map<std::string, std::string> guesses;

    const Limit* limit(Rule rule) const {
        const auto found = limits.find(rule);
        return found == limits.end() ? nullptr : &found->second;
    }

    /// Those of its EDID, or else `modes`. Throws InputError if that cannot be read.
    std::vector<Mode> edid_modes() const;

    /// The size of the glass; 0 in a direction that the limits do not fix.
    int width() const { return exact(Rule::timing_h_active); }
    int height() const { return exact(Rule::timing_v_active); }

private:
    int exact(Rule rule) const {
        const Limit* size = limit(rule);
        return size != nullptr && size->min && size->min == size->max ? static_cast<int>(*size->min) : 0;
    }
};

}  // namespace panelsim
