// Finds a training on the lanes that DPCD 102 never announced.
#pragma once

#include "models/edp/burst.h"

namespace panelsim {

class PatternWatch {
public:
    struct Training {
        Time start;
        Time equalisation_start;
        Time end;
        LanePattern equalisation;
    };

    /// Call when the lanes change their pattern. Returns such a training as it ends.
    std::optional<Training> take(LanePattern pattern, Time time, bool announced) {
        std::optional<Training> ended;
        if (m_open && is_equalisation(m_open->equalisation)) {
            m_open->end = time;
            if (!m_announced) ended = m_open;
            m_open.reset();
        }
        if (pattern == LanePattern::silent) m_open.reset();
        // The block in which one pattern gives way to the next reads as a stream.
        if (pattern == LanePattern::silent || pattern == LanePattern::stream) return ended;
        if (!m_open) {
            m_open = {time, time, time, pattern};
            m_announced = announced;
        }
        m_open->equalisation_start = time;
        m_open->equalisation = pattern;
        return ended;
    }

    void announce() { m_announced = true; }

private:
    std::optional<Training> m_open;
    bool m_announced = false;
};

}  // namespace panelsim
