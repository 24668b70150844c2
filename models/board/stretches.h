// How the board monitor pairs stretches of time, and treats the ends of its input.
#pragma once

#include <algorithm>

#include "models/board/rail.h"

namespace panelsim {

/// Activity that lasts to within this of the end of the input has not been seen to stop.
constexpr Time end_guard = 100us;
/// Video that runs this soon after the start of the input has not been seen to start.
constexpr Time start_guard = 1ms;
/// PWM, or a lamp that is dimmed in bursts, may rest this long at either end of the input and still be on.
constexpr Time pwm_rest = 10ms;

inline std::vector<Stretch> as_stretches(const std::vector<Interval>& intervals) {
    std::vector<Stretch> stretches;
    stretches.reserve(intervals.size());
    for (const Interval& each : intervals) stretches.push_back({{each.start}, {each.end}});
    return stretches;
}

inline std::vector<Interval> as_intervals(const std::vector<Stretch>& stretches) {
    std::vector<Interval> intervals;
    intervals.reserve(stretches.size());
    for (const Stretch& each : stretches) intervals.push_back({each.start.time, each.end.time});
    return intervals;
}

inline bool overlap(const Stretch& a, const Stretch& b) {
    return a.start.time < b.end.time && b.start.time < a.end.time;
}

inline bool any_overlaps(const std::vector<Stretch>& stretches, const Stretch& with) {
    return std::any_of(stretches.begin(), stretches.end(),
                       [&](const Stretch& each) { return overlap(each, with); });
}

/// The first stretch that overlaps `with`, or else the one that lies nearest to it.
inline const Stretch* partner(const std::vector<Stretch>& stretches, const Stretch& with) {
    const auto distance = [&](const Stretch& other) {
        return std::max(other.start.time - std::min(with.end.time, other.start.time),
                        with.start.time - std::min(other.end.time, with.start.time));
    };
    const auto nearest = std::min_element(stretches.begin(), stretches.end(),
                                          [&](auto& a, auto& b) { return distance(a) < distance(b); });
    return nearest == stretches.end() ? nullptr : &*nearest;
}

/// The partner, up to the end of the last stretch that overlaps `with`.
inline std::optional<Stretch> partners(const std::vector<Stretch>& stretches, const Stretch& with) {
    const Stretch* first = partner(stretches, with);
    if (first == nullptr) return std::nullopt;
    const auto last =
        std::find_if(stretches.rbegin(), stretches.rend(), [&](auto& each) { return overlap(each, with); });
    return Stretch{first->start, last == stretches.rend() ? first->end : last->end};
}

/// From 90 % on the way up to 90 % on the way down.
inline std::vector<Stretch> plateaus(const std::vector<RailPeriod>& periods, const PinTrace& trace) {
    std::vector<Stretch> result;
    for (const RailPeriod& period : periods) {
        if (period.rise && period.rise->end.time == Time::max()) continue;
        result.push_back({period.rise ? period.rise->end : Moment{trace.time(0)},
                          period.fall ? period.fall->start : Moment{Time::max()}});
    }
    return result;
}

inline double rounded_seconds(Time time, Time resolution) {
    return to_seconds(resolution * std::llround(to_seconds(time) / to_seconds(resolution)));
}

inline Moment no_later_than(const Moment& moment, Time latest) {
    return moment.time > latest ? Moment{latest - moment.doubt} : moment;
}

}  // namespace panelsim
