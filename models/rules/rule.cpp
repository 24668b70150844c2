#include "models/rules/rule.h"

namespace panelsim {

const std::vector<RuleInfo>& all_rules() {
    constexpr std::optional<LinkType> both;
    constexpr std::optional<LinkType> lvds = LinkType::lvds;
    constexpr std::optional<LinkType> edp = LinkType::edp;
    static const std::vector<RuleInfo> rules{
        {Rule::clock_range, "clock.range", Unit::hertz, both, true, "pixel clock", "Mean over each frame, and on LVDS the peaks over 64 clocks"},
        {Rule::timing_h_active, "timing.h_active", Unit::count, both, true, "active width", "Pixels in each line"},
        {Rule::timing_h_total, "timing.h_total", Unit::count, both, true, "line period", "Clocks from one line to the next"},
        {Rule::timing_h_blank, "timing.h_blank", Unit::count, both, true, "horizontal blanking", "Clocks between lines"},
        {Rule::timing_v_active, "timing.v_active", Unit::count, both, true, "active height", "Lines of pixels in each frame"},
        {Rule::timing_v_total, "timing.v_total", Unit::count, both, true, "frame period", "Lines from one frame to the next"},
        {Rule::timing_v_blank, "timing.v_blank", Unit::count, both, true, "vertical blanking", "Lines between frames"},
        {Rule::timing_frame_rate, "timing.frame_rate", Unit::hertz, both, true, "frame rate", "Frames a second"},
        {Rule::timing_line_stable, "timing.line_stable", Unit::count, both, false, "line length", "Every line is as long as the one before, and a frame is a whole number of lines"},
        {Rule::picture_match, "picture.match", Unit::count, both, false, "picture", "Each line equals the one sent"},
        {Rule::link_no_video, "link.no_video", Unit::count, both, false, "video", "At least one whole frame arrives"},
        {Rule::edid_checksum, "edid.checksum", Unit::count, both, false, "EDID checksum", "Each EDID block that the source reads sums to zero"},
        {Rule::capture_truncated, "capture.truncated", Unit::count, both, false, "capture file", "The capture file is not cut short"},
        {Rule::lvds_clock_pattern, "lvds.clock_pattern", Unit::count, lvds, false, "clock pattern", "The clock lane repeats 1100011 at a steady rate"},
        {Rule::lvds_setup_hold, "lvds.setup_hold", Unit::second, lvds, false, "strobe margin", "No data edge or unknown level lies inside a strobe window"},
        {Rule::training_order, "training.order", Unit::count, edp, false, "training order", "HPD, link setup, clock recovery, equalisation, end of training and video come in that order"},
        {Rule::training_pattern, "training.pattern", Unit::count, edp, false, "training pattern", "The lanes carry the pattern that DPCD 102 announces"},
        {Rule::training_wait, "training.wait", Unit::second, edp, false, "wait before a status read", "The source waits as DPCD 00E asks before it reads the status"},
        {Rule::training_levels, "training.levels", Unit::count, edp, false, "drive levels", "Levels are legal, follow the sink's requests and reach the lanes"},
        {Rule::training_failed, "training.failed", Unit::count, edp, false, "training result", "Training ends with a trained link"},
        {Rule::edp_bandwidth, "edp.bandwidth", Unit::bit_rate, edp, false, "payload rate", "The mode fits the link"},
        {Rule::edp_link_rate, "edp.link_rate", Unit::ppm, edp, false, "link rate error", "The lanes run within +300 and -5300 ppm of the configured rate"},
        {Rule::edp_symbol, "edp.symbol", Unit::count, edp, false, "symbols", "Every symbol is a valid 8b/10b code of the right disparity"},
        {Rule::edp_framing, "edp.framing", Unit::count, edp, false, "framing", "Control symbols are in order, alike on all lanes, and in the framing that DPCD 101 sets"},
        {Rule::edp_scrambler, "edp.scrambler", Unit::count, edp, false, "scrambler", "The stream is scrambled with the seed that DPCD 10A sets, and every 512th BS is an SR"},
        {Rule::edp_skew, "edp.skew", Unit::count, edp, false, "lane skew in bits", "Lane n lags lane 0 by 2n symbols"},
        {Rule::edp_tu, "edp.tu", Unit::count, edp, false, "transfer unit size", "Transfer units are 32 to 64 symbols, of one size, and evenly filled"},
        {Rule::edp_msa, "edp.msa", Unit::count, edp, false, "stream attributes", "One MSA comes each frame, and describes the stream"},
        {Rule::edp_mvid, "edp.mvid", Unit::count, edp, false, "Mvid", "The pixel clock from Mvid/Nvid agrees with the line rate"},
        {Rule::aux_request, "aux.request", Unit::count, edp, false, "AUX requests", "Requests are well formed and write no read-only register"},
        {Rule::aux_bit_time, "aux.bit_time", Unit::second, edp, false, "AUX half-bit", "The source's half-bit lasts 0.4 to 0.6 us"},
        {Rule::aux_timeout, "aux.timeout", Unit::second, edp, false, "AUX reply delay", "Each request gets a reply within the source's 400 us"},
        {Rule::aux_defer, "aux.defer", Unit::count, edp, false, "AUX DEFER", "A deferred request is repeated until it is answered"},
        {Rule::power_vdd_rise, "power.vdd_rise", Unit::second, both, true, "VDD rise", "VDD from 10 to 90 %"},
        {Rule::power_vdd_to_video, "power.vdd_to_video", Unit::second, both, true, "VDD to video", "VDD at 90 % to valid video"},
        {Rule::power_video_to_backlight, "power.video_to_backlight", Unit::second, both, true, "video to backlight on", "Valid video to backlight on"},
        {Rule::power_backlight_to_video_off, "power.backlight_to_video_off", Unit::second, both, true, "backlight off to video off", "Backlight off to the end of valid video"},
        {Rule::power_video_off_to_vdd, "power.video_off_to_vdd", Unit::second, both, true, "video off to VDD off", "End of valid video to VDD falling through 90 %"},
        {Rule::power_vdd_fall, "power.vdd_fall", Unit::second, both, true, "VDD fall", "VDD from 90 to 10 %"},
        {Rule::power_off_time, "power.off_time", Unit::second, both, true, "off time", "VDD under 10 % before the next power-up"},
        {Rule::power_vled_rise, "power.vled_rise", Unit::second, both, true, "LED supply rise", "VLED from 10 to 90 %"},
        {Rule::power_vled_to_pwm, "power.vled_to_pwm", Unit::second, both, true, "LED supply to PWM", "VLED at 90 % to the first PWM edge"},
        {Rule::power_pwm_to_enable, "power.pwm_to_enable", Unit::second, both, true, "PWM to enable", "First PWM edge to enable high"},
        {Rule::power_enable_to_pwm_off, "power.enable_to_pwm_off", Unit::second, both, true, "enable low to PWM off", "Enable low to the last PWM edge"},
        {Rule::power_pwm_off_to_vled, "power.pwm_off_to_vled", Unit::second, both, true, "PWM off to LED supply off", "Last PWM edge to VLED falling through 90 %"},
        {Rule::power_vled_fall, "power.vled_fall", Unit::second, both, true, "LED supply fall", "VLED from 90 to 10 %"},
        {Rule::power_vled_step_up, "power.vled_step_up", Unit::second, both, true, "LED supply step up", "10 to 90 % of VLED's step when an adapter is plugged in"},
        {Rule::power_vled_step_down, "power.vled_step_down", Unit::second, both, true, "LED supply step down", "90 to 10 % of VLED's step when the adapter is pulled"},
        {Rule::power_vdd_to_black_video, "power.vdd_to_black_video", Unit::second, edp, true, "VDD to black video", "The panel's own black video after VDD"},
        {Rule::power_vdd_to_hpd, "power.vdd_to_hpd", Unit::second, edp, true, "VDD to HPD", "The panel's HPD after VDD"},
        {Rule::power_video_to_picture, "power.video_to_picture", Unit::second, edp, true, "video to picture", "The panel shows the picture after valid video"},
        {Rule::power_video_loss_to_black, "power.video_loss_to_black", Unit::second, edp, true, "loss of video to black", "The panel goes black after video ends or goes missing"},
        {Rule::power_signals_while_off, "power.signals_while_off", Unit::count, both, false, "signals while off", "No input is driven while VDD is under 10 %"},
        {Rule::level_vdd, "level.vdd", Unit::volt, both, true, "VDD", "Logic supply, ripple included"},
        {Rule::level_vdd_absolute, "level.vdd_absolute", Unit::volt, both, true, "VDD absolute rating", "Logic supply against its absolute maximum"},
        {Rule::level_vdd_ripple, "level.vdd_ripple", Unit::volt, both, true, "VDD ripple", "Peak to peak"},
        {Rule::level_differential, "level.differential", Unit::volt, both, true, "differential input", "Amplitude on the video pairs"},
        {Rule::level_common_mode, "level.common_mode", Unit::volt, both, true, "common mode", "Common mode of the video pairs"},
        {Rule::level_common_mode_headroom, "level.common_mode_headroom", Unit::volt, lvds, true, "VDD less common mode", "How far the common mode stays under VDD"},
        {Rule::level_aux, "level.aux", Unit::volt, edp, true, "AUX amplitude", "Peak to peak"},
        {Rule::level_hpd, "level.hpd", Unit::volt, edp, true, "HPD level", "The panel's HPD high level"},
        {Rule::level_vled, "level.vled", Unit::volt, both, true, "LED supply", "Backlight supply"},
        {Rule::level_enable_high, "level.enable_high", Unit::volt, both, true, "enable high level", "Backlight enable"},
        {Rule::level_enable_low, "level.enable_low", Unit::volt, both, true, "enable low level", "Backlight enable"},
        {Rule::level_pwm_high, "level.pwm_high", Unit::volt, both, true, "PWM high level", "Backlight PWM"},
        {Rule::level_pwm_low, "level.pwm_low", Unit::volt, both, true, "PWM low level", "Backlight PWM"},
        {Rule::backlight_pwm_frequency, "backlight.pwm_frequency", Unit::hertz, both, true, "PWM frequency", "Every PWM period"},
        {Rule::backlight_pwm_duty, "backlight.pwm_duty", Unit::ratio, both, true, "PWM duty", "Every PWM period"},
        {Rule::backlight_ccfl_current, "backlight.ccfl_current", Unit::ampere, both, true, "lamp current", "RMS while the lamp is lit"},
        {Rule::backlight_ccfl_frequency, "backlight.ccfl_frequency", Unit::hertz, both, true, "lamp frequency", "From the lamp current's zero crossings"},
    };
    return rules;
}

const RuleInfo& rule_info(Rule rule) { return all_rules().at(static_cast<std::size_t>(rule)); }

std::optional<Rule> rule_named(std::string_view name) {
    for (const RuleInfo& info : all_rules()) {
        if (info.name == name) return info.rule;
    }
    return std::nullopt;
}

}  // namespace panelsim
