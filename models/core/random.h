#pragma once

#include <cstdint>

namespace panelsim {

/// The `index`th value of the SplitMix64 sequence for `seed`. Being a pure function, it gives the same
/// result however a simulation is cut into bursts.
constexpr std::uint64_t random_at(std::uint64_t seed, std::uint64_t index) {
    std::uint64_t z = seed + (index + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

/// Uniform in [0, 1).
constexpr double random_fraction(std::uint64_t seed, std::uint64_t index) {
    return static_cast<double>(random_at(seed, index) >> 11) * 0x1p-53;
}

}  // namespace panelsim
