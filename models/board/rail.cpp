#include "models/board/rail.h"

#include <algorithm>
#include <map>

#include "models/core/error.h"

namespace panelsim {
namespace {

/// Under this share of its peak a supply is off. It is under 10 % of nominal even with an adapter's step.
constexpr double off_share = 0.075;
constexpr double volt_rounding = 1e-9;
constexpr std::size_t most_rail_samples = 1000000;

}  // namespace

void Rail::sample(Time time, double volts) {
    if (!m_samples.empty() && m_samples.back().time == time) m_samples.pop_back();
    if (!m_samples.empty() && m_samples.back().volts == volts) return;
    if (m_samples.size() == most_rail_samples)
        throw InputError("a supply changes more than a million times; sample it more slowly");
    m_samples.push_back({time, volts});
}

std::vector<RailPeriod> Rail::periods(Time end) const {
    std::vector<RailPeriod> periods;
    double peak = 0;
    for (const Sample& sample : m_samples) peak = std::max(peak, std::abs(sample.volts));
    const auto is_on = [&](const Sample& sample) { return std::abs(sample.volts) > off_share * peak; };
    for (auto first = std::find_if(m_samples.begin(), m_samples.end(), is_on); first != m_samples.end();) {
        const auto last = std::find_if_not(first, m_samples.end(), is_on);
        periods.push_back(measure(first, last, end));
        first = std::find_if(last, m_samples.end(), is_on);
    }
    return periods;
}

std::optional<Slope> Rail::rise_between(Iterator first, Iterator last, double from, double to) const {
    const auto reaching = [&](double share) {
        return std::find_if(first, last, [&](const Sample& s) {
            return s.volts + volt_rounding >= from + share * (to - from);
        });
    };
    if (reaching(0.1) == m_samples.begin() || reaching(0.9) == last) return std::nullopt;
    return Slope{reaching(0.1)->time, reaching(0.9)->time};
}

std::optional<Slope> Rail::fall_between(Iterator first, Iterator last, double from, double to) const {
    const auto staying_under = [&](double share) {
        const auto over = [&](const Sample& s) { return s.volts - volt_rounding > to + share * (from - to); };
        return std::find_if(std::make_reverse_iterator(last), std::make_reverse_iterator(first), over).base();
    };
    if (staying_under(0.1) == m_samples.end()) return std::nullopt;
    return Slope{staying_under(0.9)->time, staying_under(0.1)->time};
}

RailPeriod Rail::measure(Iterator first, Iterator last, Time end) const {
    std::map<double, Time> held;
    for (auto sample = first; sample != last; ++sample) {
        held[sample->volts] += (sample + 1 == m_samples.end() ? end : (sample + 1)->time) - sample->time;
    }
    RailPeriod period;
    period.nominal = std::max_element(held.begin(), held.end(), [](auto& a, auto& b) {
                         return a.second < b.second;
                     })->first;
    period.highest = held.rbegin()->first;
    period.lowest = period.nominal;
    // A dip counts once the voltage has been nominal, and only if it comes back.
    double dip = period.nominal;
    bool settled = false;
    for (auto sample = first; sample != last; ++sample) {
        if (settled) dip = std::min(dip, sample->volts);
        if (sample->volts < period.nominal) continue;
        settled = true;
        period.lowest = dip;
    }
    period.rise = rise_between(first, last, 0, period.nominal);
    period.fall = fall_between(first, last, period.nominal, 0);
    if (period.highest > 1.1 * period.nominal) {
        period.step_up = rise_between(first, last, period.nominal, period.highest);
        period.step_down = fall_between(first, last, period.highest, period.nominal);
    }
    return period;
}

}  // namespace panelsim
