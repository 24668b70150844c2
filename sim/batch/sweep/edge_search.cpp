#include "sim/batch/sweep/edge_search.h"

#include <algorithm>
#include <cmath>

namespace panelsim {

EdgeSearch::EdgeSearch(const SearchRange& range, Side side)
    : m_nominal(range.nominal),
      m_unit(side == Side::high ? range.resolution : -range.resolution),
      m_pass(place_within(range.nominal)),
      m_end(place_within(side == Side::high ? range.highest : range.lowest)),
      m_step(std::max<std::int64_t>(1, std::llround(range.first_step / range.resolution))),
      m_longest_step(std::max<std::int64_t>(m_step, std::llround(range.longest_step / range.resolution))) {
    for (const double landmark : range.landmarks)
        m_stops.insert({place_within(landmark), place_within(landmark) + 1});
}

std::int64_t EdgeSearch::place_within(double value) const {
    constexpr double rounding = 1e-6;
    return static_cast<std::int64_t>(std::floor(std::clamp(value / m_unit + rounding, -1e15, 1e15)));
}

double EdgeSearch::value_at(std::int64_t place) const {
    return place == 0 ? 0 : static_cast<double>(place) * m_unit;
}

std::int64_t EdgeSearch::next_place() const {
    if (m_failure) {
        const std::int64_t middle = m_pass + (*m_failure - m_pass) / 2;
        if (m_creep == 0) return middle;
        return m_creep < 0 ? std::max(middle, *m_failure + m_creep) : std::min(middle, m_pass + m_creep);
    }
    const auto stop = m_stops.upper_bound(m_pass);
    return std::min({m_pass + m_step, m_end, stop == m_stops.end() ? m_end : *stop});
}

std::optional<double> EdgeSearch::next() const {
    const std::int64_t place = next_place();
    return place > m_pass ? std::optional{value_at(place)} : std::nullopt;
}

void EdgeSearch::record(bool passed) {
    const std::int64_t place = next_place();
    if (m_failure) {
        constexpr std::int64_t longest_creep = 4;
        const bool edge_is_further = passed == (m_creep > 0);
        m_creep = edge_is_further ? 2 * m_creep % (2 * longest_creep) : 0;
    } else if (!passed) {
        m_creep = m_stops.count(place) != 0 ? -1 : static_cast<std::int64_t>(m_stops.count(m_pass));
    }
    if (passed) {
        m_pass = place;
        m_moved = true;
        m_step = std::min(2 * m_step, m_longest_step);
    } else {
        m_failure = place;
    }
}

std::optional<double> EdgeSearch::first_failure() const {
    return m_failure ? std::optional{value_at(*m_failure)} : std::nullopt;
}

}  // namespace panelsim
