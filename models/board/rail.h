// A supply voltage over time, cut into the periods in which it is on.
#pragma once

#include <optional>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

/// The 10 % and 90 % points of a slope, in the order passed.
struct Slope {
    Time start;
    Time end;

    Time length() const { return end - start; }
};

struct RailPeriod {
    double nominal = 0;  ///< the voltage held longest
    double lowest = 0;   ///< between the slopes
    double highest = 0;
    std::optional<Slope> rise;  ///< absent if it was on from the start
    std::optional<Slope> fall;  ///< absent if it stayed on
    /// An excursion of more than 10 % above nominal, as when an adapter is plugged in.
    std::optional<Slope> step_up;
    std::optional<Slope> step_down;

    Time on_from() const { return rise ? rise->start : Time::min(); }
    Time on_until() const { return fall ? fall->end : Time::max(); }
};

class Rail {
public:
    /// The voltage holds until the next sample. Throws InputError past a million changes.
    void sample(Time time, double volts);
    bool observed() const { return !m_samples.empty(); }
    std::vector<RailPeriod> periods(Time end) const;

private:
    struct Sample {
        Time time;
        double volts;
    };
    using Iterator = std::vector<Sample>::const_iterator;

    RailPeriod measure(Iterator first, Iterator last, Time end) const;
    std::optional<Slope> rise_between(Iterator first, Iterator last, double from, double to) const;
    std::optional<Slope> fall_between(Iterator first, Iterator last, double from, double to) const;

    std::vector<Sample> m_samples;
};

}  // namespace panelsim
