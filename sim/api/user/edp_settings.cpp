#include "sim/api/user/edp_settings.h"

#include <algorithm>
#include <array>

namespace panelsim {
namespace {

/// What each place in a list of codes stands for.
std::array<int, 4> coded_meanings(const MappedSignal& signal) {
    if (signal.role == "link_rate") return {1620, 2700, 5400, 8100};
    if (signal.role == "lane_count") return {1, 2, 4, 0};
    return {0, 1, 2, 3};
}

/// Without codes, a rate is as in DPCD 010 if it has 16 bits, and else as in DPCD 100.
int kilobits_per_count(const MappedSignal& rate) { return rate.width() == 16 ? 200 : 270000; }

}  // namespace

std::optional<int> meaning_of(const MappedSignal& signal, std::uint64_t value) {
    if (signal.slices.empty()) return static_cast<int>(signal.constant);
    const std::array<int, 4> meanings = coded_meanings(signal);
    const auto number = static_cast<std::int64_t>(value);
    if (!signal.codes.empty()) {
        const auto found = std::find(signal.codes.begin(), signal.codes.end(), number);
        if (found == signal.codes.end()) return std::nullopt;
        const auto place = static_cast<int>(found - signal.codes.begin());
        // Only a fifth code says that a design has TPS4.
        return signal.role == "training_pattern" ? place : meanings.at(place);
    }
    if (signal.role == "link_rate") {
        const auto mbps = static_cast<int>(number * kilobits_per_count(signal) / 1000);
        return mbps >= 1000 && mbps <= meanings.back() ? std::optional{mbps} : std::nullopt;
    }
    if (std::count(meanings.begin(), meanings.end(), number) == 0) return std::nullopt;
    return static_cast<int>(number);
}

std::optional<std::uint64_t> value_for(const MappedSignal& signal, int meaning) {
    std::int64_t value = signal.role == "link_rate" ? meaning * 1000 / kilobits_per_count(signal) : meaning;
    for (const std::int64_t code : signal.codes) {
        if (code >= 0 && meaning_of(signal, code) == meaning) value = code;
    }
    return meaning_of(signal, value) == meaning ? std::optional<std::uint64_t>{value} : std::nullopt;
}

std::uint64_t level_of_lane(const MappedSignal& signal, std::uint64_t value, int lane, int lanes) {
    const int width = signal.width() / lanes;
    const bool port_for_each = static_cast<int>(signal.slices.size()) == lanes && width > 1;
    const bool one_bus = signal.codes.empty() && signal.slices.size() == 1 && signal.width() == 2 * lanes;
    if (!port_for_each && !one_bus) return value;
    // A list begins with lane 0, and the first of a list is its highest part.
    return value >> width * (one_bus ? lane : lanes - 1 - lane) & ((std::uint64_t{1} << width) - 1);
}

bool takes_pattern(const UserDesign& design, int tps) {
    const MappedSignal* pattern = design.find("training_pattern");
    return pattern != nullptr ? value_for(*pattern, tps).has_value()
                              : design.has("tps" + std::to_string(tps));
}

}  // namespace panelsim
