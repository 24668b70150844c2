// Finding the nearest failure on one side of a value that passes.
//
// Settings can pass again beyond a band that fails, as a skew of a whole word may. So the search walks
// outward in bounded steps, and bisects only the first step that fails.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

namespace panelsim {

struct SearchRange {
    double nominal = 0;
    double resolution = 1;  ///< only its multiples are tried, so round limits come out exactly
    double lowest = 0;
    double highest = 0;
    double first_step = 1;  ///< each step is twice the one before, up to the longest
    double longest_step = 1;
    /// Values at which something is likely to change. The walk stops at each, and just past it. If one
    /// fails, the edge is first looked for just short of it; if the step from one fails, just beyond it.
    std::vector<double> landmarks = {};
};

enum class Side { low, high };

class EdgeSearch {
public:
    EdgeSearch(const SearchRange& range, Side side);

    /// The value to try; empty when the search is over.
    std::optional<double> next() const;
    /// The result for next().
    void record(bool passed);

    double last_pass() const { return m_moved ? value_at(m_pass) : m_nominal; }
    /// Empty if all passed, to the end of the range.
    std::optional<double> first_failure() const;

private:
    // Places are multiples of the resolution, and grow outward on either side.
    std::int64_t place_within(double value) const;
    double value_at(std::int64_t place) const;
    std::int64_t next_place() const;

    double m_nominal;
    double m_unit;
    std::int64_t m_pass;
    std::int64_t m_end;
    std::int64_t m_step;
    std::int64_t m_longest_step;
    std::set<std::int64_t> m_stops;
    std::optional<std::int64_t> m_failure;
    /// From the end of the bracket that is at a landmark: back from the failure if negative. 0 for bisection.
    std::int64_t m_creep = 0;
    bool m_moved = false;
};

}  // namespace panelsim
