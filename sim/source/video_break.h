// The one break in a run's video, for sleep or for self refresh.
#pragma once

#include <algorithm>

#include "sim/source/link_player.h"

namespace panelsim {

class VideoBreak {
public:
    explicit VideoBreak(const EdpConfig& edp)
        : m_after(edp.sleep_after ? edp.sleep_after : edp.self_refresh_after),
          m_length(edp.sleep_after ? sleep_length : edp.self_refresh_for) {}

    /// It is due so long after the video starts, and its length counts from when the source has paused.
    void follow(Time time, bool video, const LinkPlayer::State& source) {
        if (m_after && video && m_start == Time::max()) m_start = time + *m_after;
        if (source.paused && m_end == Time::max()) m_end = time + m_length;
        if (source.resumed) m_end = std::min(m_end, time);
    }
    /// At a power-up. One that never came about is due anew.
    void restart() {
        if (m_end == Time::max()) m_start = Time::max();
    }

    bool wanted(Time time) const { return time >= m_start && time < m_end; }
    bool is_over(Time time) const { return !m_after || time >= m_end; }
    Time end() const { return m_end; }

private:
    static constexpr Time sleep_length = 5ms;

    std::optional<Time> m_after;
    Time m_length;
    Time m_start = Time::max();
    Time m_end = Time::max();
};

}  // namespace panelsim
