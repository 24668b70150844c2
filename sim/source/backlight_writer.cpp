#include "sim/source/backlight_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace panelsim {
namespace {

/// How the panel makes its PWM.
struct PwmSetting {
    static constexpr double base_hz = 27e6;

    int bits = 0;
    int divider = 1;

    double hz() const { return base_hz / (divider << bits); }
    unsigned full_scale() const { return (1U << bits) - 1; }
    /// A dim backlight is not rounded to a dark one.
    unsigned level(double duty) const {
        return std::max<long>(std::lround(duty * full_scale()), duty > 0 ? 1 : 0);
    }
};

/// Of those with `least_bits` to `most_bits`, the one that misses the frequency and the duty least.
PwmSetting nearest_pwm(double hz, double duty, int least_bits, int most_bits) {
    const auto miss = [&](const PwmSetting& pwm) {
        return std::abs(std::log(pwm.hz() / hz)) + std::abs(1.0 * pwm.level(duty) / pwm.full_scale() - duty);
    };
    PwmSetting best;
    for (int bits = most_bits; bits >= least_bits; --bits) {
        const long divider = std::lround(PwmSetting{bits}.hz() / hz);
        const PwmSetting pwm{bits, static_cast<int>(std::clamp(divider, 1L, 255L))};
        if (best.bits == 0 || miss(pwm) < miss(best)) best = pwm;
    }
    return best;
}

}  // namespace

void BacklightWriter::play(PowerOutputs wanted) {
    // Ahead of the board's edges, so that each takes as few requests as it can.
    if (!std::exchange(m_asked, true)) {
        m_dpcd.read(0x701, 2, [this](const DpcdQueue::Bytes& offered) {
            if ((offered[0] & 1) == 0) m_host.note("The panel offers no backlight control over AUX");
            m_dpcd.read(0x724, 3, [this, adjusts = offered[1]](const DpcdQueue::Bytes& resolutions) {
                prepare(adjusts, resolutions);
            });
        });
    }
    if (!m_prepared || wanted.bits == m_written.bits) return;
    const auto turns = [&](PowerOutput output, bool on) {
        return wanted.has(output) == on && m_written.has(output) != on;
    };
    if (turns(PowerOutput::backlight, false)) m_dpcd.write(0x720, {0x00});
    if (turns(PowerOutput::pwm, true)) {
        m_dpcd.write(0x721, {m_mode});
        write_level(m_level);
    }
    if (turns(PowerOutput::backlight, true)) m_dpcd.write(0x720, {0x01});
    if (turns(PowerOutput::pwm, false)) write_level(0);
    m_written = wanted;
}

void BacklightWriter::prepare(std::uint8_t capabilities, const DpcdQueue::Bytes& resolutions) {
    constexpr std::uint8_t level_by_aux = 0x02;
    constexpr std::uint8_t frequency_by_aux = 0x08;
    constexpr double frequency_leeway = 0.02;
    m_prepared = true;
    m_two_bytes = (capabilities & 0x04) != 0;
    const bool sets_frequency = (capabilities & 0x20) != 0;
    const auto bits = [&](int at) {
        const int most = m_two_bytes ? 16 : 8;
        const int given = resolutions[at] & 0x1f;
        return given == 0 ? most : std::min(given, most);
    };
    const BoardConfig& board = m_host.config.board;
    const double hz = board.value(Rule::backlight_pwm_frequency);
    const double duty = board.value(Rule::backlight_pwm_duty);
    const PwmSetting pwm =
        sets_frequency ? nearest_pwm(hz, duty, std::min(bits(1), bits(2)), bits(2)) : PwmSetting{bits(0)};
    m_level = pwm.level(duty);
    m_mode = level_by_aux | (sets_frequency ? frequency_by_aux : 0);
    if (!sets_frequency) return m_host.note("The panel takes no PWM frequency over AUX, and keeps its own");
    m_dpcd.write(0x724, {static_cast<std::uint8_t>(pwm.bits)});
    m_dpcd.write(0x728, {static_cast<std::uint8_t>(pwm.divider)});
    if (std::abs(pwm.hz() / hz - 1) > frequency_leeway) {
        m_host.note(fmt::format("Over AUX, the PWM frequency nearest to {} is {}",
                                format_quantity(hz, Unit::hertz), format_quantity(pwm.hz(), Unit::hertz)));
    }
}

void BacklightWriter::write_level(unsigned level) {
    const auto low = static_cast<std::uint8_t>(level);
    m_dpcd.write(0x722, m_two_bytes ? DpcdQueue::Bytes{static_cast<std::uint8_t>(level >> 8), low}
                                    : DpcdQueue::Bytes{low});
}

}  // namespace panelsim
