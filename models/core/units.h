// Time and frequency. Simulated time is an exact count of femtoseconds.
#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>

namespace panelsim {

using Time = std::chrono::duration<std::int64_t, std::femto>;
using Picoseconds = std::chrono::duration<std::int64_t, std::pico>;
using namespace std::chrono_literals;  // NOLINT(google-global-names-in-headers)

constexpr double to_seconds(Time time) { return static_cast<double>(time.count()) / 1e15; }
inline Time from_seconds(double seconds) { return Time{std::llround(seconds * 1e15)}; }
constexpr std::int64_t to_picoseconds(Time time) { return (time.count() + 500) / 1000; }

class Frequency {
public:
    constexpr Frequency() = default;
    constexpr explicit Frequency(double hz) : m_hz(hz) {}

    constexpr double hz() const { return m_hz; }
    Time period() const { return from_seconds(1 / m_hz); }
    /// The length of `count` cycles, without the error that adding up rounded periods gives.
    Time duration_of(std::int64_t count) const {
        return Time{std::llroundl(static_cast<long double>(count) * 1e15L / m_hz)};
    }

    constexpr Frequency operator*(double factor) const { return Frequency{m_hz * factor}; }
    constexpr Frequency operator/(double divisor) const { return Frequency{m_hz / divisor}; }
    constexpr bool operator==(Frequency other) const { return m_hz == other.m_hz; }
    constexpr bool operator!=(Frequency other) const { return m_hz != other.m_hz; }

private:
    double m_hz = 0;
};

}  // namespace panelsim
