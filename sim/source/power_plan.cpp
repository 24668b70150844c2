#include "sim/source/power_plan.h"

#include <algorithm>

namespace panelsim {
namespace {

using Delays = std::array<Time, power_outputs>;

/// An eDP source keeps its lanes up this long after the video, so that the no-video flag arrives.
constexpr Time link_tail = 20us;

Time whole_ticks(Time time) { return (time + sequencer_tick - Time{1}) / sequencer_tick * sequencer_tick; }

void start_from_zero(Delays::iterator first, Delays::iterator last) {
    const Time earliest = *std::min_element(first, last);
    std::for_each(first, last, [&](Time& delay) { delay -= earliest; });
}

/// Counted from the start of video.
Delays on_delays(const BoardConfig& board, LinkType link, bool lit) {
    const Time to_video = rise_lead(board.time(Rule::power_vdd_rise)) + board.time(Rule::power_vdd_to_video);
    const Time backlight = lit ? board.time(Rule::power_video_to_backlight) : Time{};
    const Time pwm = lit ? backlight - board.time(Rule::power_pwm_to_enable) : Time{};
    const Time vled =
        lit ? pwm - board.time(Rule::power_vled_to_pwm) - rise_lead(board.time(Rule::power_vled_rise))
            : Time{};
    Delays on{-to_video, Time{}, Time{}, vled, pwm, backlight};
    if (link == LinkType::lvds) {
        start_from_zero(on.begin(), on.end());
    } else {
        // How long training takes is not known, so what follows it is timed from its end.
        start_from_zero(on.begin(), on.begin() + 2);
        start_from_zero(on.begin() + 2, on.end());
    }
    return on;
}

/// Counted from the backlight going off.
Delays off_delays(const BoardConfig& board) {
    const Time video = board.time(Rule::power_backlight_to_video_off);
    const Time to_vdd = board.time(Rule::power_video_off_to_vdd);
    const Time vdd = video + to_vdd - fall_lead(board.time(Rule::power_vdd_fall));
    const Time pwm = board.time(Rule::power_enable_to_pwm_off);
    const Time vled =
        pwm + board.time(Rule::power_pwm_off_to_vled) - fall_lead(board.time(Rule::power_vled_fall));
    Delays off{vdd, video + link_tail, video, vled, pwm, Time{}};
    start_from_zero(off.begin(), off.end());
    return off;
}

}  // namespace

Time rise_lead(Time slope) { return whole_ticks(slope * 9 / 8); }
Time fall_lead(Time slope) { return whole_ticks(slope / 8); }

PowerPlan plan_power(const BoardConfig& board, LinkType link, bool lit) {
    PowerPlan plan{on_delays(board, link, lit), off_delays(board)};
    const Time rise = board.time(Rule::power_vdd_rise);
    const Time fall = board.time(Rule::power_vdd_fall);
    const Time vdd_is_off = plan.off_delay(PowerOutput::vdd) + fall_lead(fall) + fall;
    // The power-up that ends a cycle leaves the backlight dark.
    const Time vdd_returns = on_delays(board, link, false).front() + rise_lead(rise) - rise;
    constexpr Time restart_latency = 2 * sequencer_tick;
    plan.rest =
        std::max(vdd_is_off + board.time(Rule::power_off_time) - vdd_returns - restart_latency, Time{});
    return plan;
}

}  // namespace panelsim
