#include "models/board/pulse_meters.h"

namespace panelsim {

void LogicMeter::sample(Time time, double volts) {
    const bool high = volts > m_threshold;
    (high ? high_volts : low_volts).add(volts, time);
    if (high == m_high) return;
    m_high = high;
    if (!high) {
        m_stretches.back().end = time;
        return;
    }
    if (m_stretches.empty() || time - m_stretches.back().end > m_longest_gap) {
        m_stretches.push_back({time, Time::max()});
    } else {
        const double period = to_seconds(time - m_rise);
        frequency_hz.add(1 / period, time);
        duty.add(to_seconds(m_stretches.back().end - m_rise) / period, time);
        m_stretches.back().end = Time::max();
    }
    m_rise = time;
}

void LampMeter::sample(Time time, double amperes) {
    if (m_amperes != 0) m_lit.seen(m_time, time);
    if (m_amperes == 0 && time - m_time > 100us) m_cycle_start.reset();
    m_cycle_square_integral += m_amperes * m_amperes * to_seconds(time - m_time);
    if (amperes > 0 && m_amperes <= 0) {
        if (m_cycle_start && time > *m_cycle_start) {
            const double period = to_seconds(time - *m_cycle_start);
            frequency_hz.add(1 / period, time);
            rms_amperes.add(std::sqrt(m_cycle_square_integral / period), time);
        }
        m_cycle_start = time;
        m_cycle_square_integral = 0;
    }
    m_amperes = amperes;
    m_time = time;
}

}  // namespace panelsim
