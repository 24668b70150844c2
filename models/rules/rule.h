// The rules that a panel checks.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "models/core/quantity.h"

namespace panelsim {

enum class LinkType { lvds, edp };

enum class Rule {
    clock_range,
    timing_h_active,
    timing_h_total,
    timing_h_blank,
    timing_v_active,
    timing_v_total,
    timing_v_blank,
    timing_frame_rate,
    timing_line_rate,
    timing_line_stable,
    picture_match,
    link_no_video,
    edid_checksum,
    capture_truncated,
    input_understood,
    lvds_clock_pattern,
    lvds_setup_hold,
    training_order,
    training_pattern,
    training_wait,
    training_levels,
    training_failed,
    edp_bandwidth,
    edp_link_rate,
    edp_symbol,
    edp_framing,
    edp_scrambler,
    edp_skew,
    edp_tu,
    edp_msa,
    edp_mvid,
    aux_request,
    aux_bit_time,
    aux_timeout,
    aux_defer,
    power_vdd_rise,
    power_vdd_to_video,
    power_video_to_backlight,
    power_backlight_to_video_off,
    power_video_off_to_vdd,
    power_vdd_fall,
    power_off_time,
    power_vled_rise,
    power_vled_to_pwm,
    power_pwm_to_enable,
    power_enable_to_pwm_off,
    power_pwm_off_to_vled,
    power_vled_fall,
    power_vled_step_up,
    power_vled_step_down,
    power_vdd_to_black_video,
    power_vdd_to_hpd,
    power_video_to_picture,
    power_video_loss_to_black,
    power_signals_while_off,
    level_vdd,
    level_vdd_absolute,
    level_vdd_ripple,
    level_differential,
    level_common_mode,
    level_common_mode_headroom,
    level_aux,
    level_hpd,
    level_vled,
    level_enable_high,
    level_enable_low,
    level_pwm_high,
    level_pwm_low,
    backlight_pwm_frequency,
    backlight_pwm_duty,
    backlight_ccfl_current,
    backlight_ccfl_frequency,
    edp_dpcd,
    edp_link_lost,
    clock_spread,
    edp_sdp,
    edp_self_refresh,
};

struct RuleInfo {
    Rule rule;
    std::string_view name;
    Unit unit;
    std::optional<LinkType> link;  ///< empty: both links
    bool limit_in_panel;           ///< the panel file gives the limit, under the rule's name
    std::string_view subject;      ///< what is measured, for messages
    std::string_view summary;
};

/// In the order of the enumeration.
const std::vector<RuleInfo>& all_rules();
const RuleInfo& rule_info(Rule rule);
std::optional<Rule> rule_named(std::string_view name);

}  // namespace panelsim
