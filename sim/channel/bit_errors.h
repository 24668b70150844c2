// Which bits of a stream a given error rate flips.
#pragma once

#include <algorithm>
#include <cmath>

#include "models/core/random.h"

namespace panelsim {

class BitErrors {
public:
    BitErrors(double rate, std::uint64_t seed)
        : m_rate(rate), m_seed(seed), m_until_next(rate > 0 ? gap() : 0) {}

    /// Calls `flip` with the index of each wrong bit among the next `count`.
    template <typename Flip>
    void apply(std::uint64_t count, const Flip& flip) {
        if (m_rate == 0) return;
        for (; m_until_next < count; m_until_next += 1 + gap()) flip(m_until_next);
        m_until_next -= count;
    }

private:
    std::uint64_t gap() {
        return static_cast<std::uint64_t>(
            std::min(std::log1p(-random_fraction(m_seed, m_draws++)) / std::log1p(-m_rate), 1e18));
    }

    double m_rate;
    std::uint64_t m_seed;
    std::uint64_t m_draws = 0;
    std::uint64_t m_until_next;
};

}  // namespace panelsim
