#include "models/edp/training/link_settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/text.h"
#include "models/edp/burst.h"

namespace panelsim {
namespace {

/// A bit that the source may set only if the panel offers it.
struct Feature {
    const char* name;
    std::optional<bool> DpcdCapabilities::* offered;
    std::uint32_t address;
    std::uint8_t mask;
};

constexpr std::array<Feature, 8> features{{
    {"ASSR", &DpcdCapabilities::assr, dpcd::edp_configuration, 1},
    {"enhanced framing", &DpcdCapabilities::enhanced_framing, dpcd::lane_count, dpcd::enhanced_framing},
    {"MSA timing ignore", &DpcdCapabilities::ignore_msa, dpcd::downspread, dpcd::ignore_msa_timing},
    {"128b/132b coding", &DpcdCapabilities::coding_128b_132b, dpcd::coding_set, dpcd::coding_128b_132b},
    {"multi-stream", &DpcdCapabilities::multi_stream, dpcd::multi_stream_control, 1},
    {"compression", &DpcdCapabilities::compression, dpcd::compression_control, 1},
    {"self refresh", &DpcdCapabilities::self_refresh, dpcd::self_refresh_control, 1},
    {"self refresh 2", &DpcdCapabilities::self_refresh_2, dpcd::self_refresh_control, 1 << 6},
}};

std::string rate_text(double bps) { return format_quantity(bps, Unit::bit_rate); }

std::optional<double> top_rate(const DpcdCapabilities& offer) {
    std::optional<double> top = offer.max_rate_bps;
    for (const double rate : offer.rate_table_bps.value_or(std::vector<double>{}))
        top = std::max(top.value_or(0), rate);
    return top;
}

}  // namespace

std::optional<std::uint8_t> LinkSettings::value(std::uint32_t address) const {
    const auto found = m_set.find(address);
    return found == m_set.end() ? std::nullopt : std::optional{found->second};
}

bool LinkSettings::rate_is_set() const { return has_bits(dpcd::link_rate, 0xff) || value(dpcd::rate_index); }

std::optional<int> LinkSettings::lanes() const {
    const int count = value(dpcd::lane_count).value_or(0) & 31;
    return count != 0 ? std::optional{std::min(count, edp_max_lanes)} : std::nullopt;
}

bool LinkSettings::asleep() const { return dpcd::is_asleep(value(dpcd::set_power).value_or(1)); }

bool LinkSettings::unmodelled() const {
    return has_bits(dpcd::coding_set, dpcd::coding_128b_132b) && m_offer.coding_128b_132b == true;
}

std::vector<std::string> LinkSettings::contradictions(const DpcdCapabilities& shown) const {
    std::vector<std::string> found;
    const std::optional<double> top = top_rate(shown);
    if (top && m_expected.max_rate_bps && top != m_expected.max_rate_bps)
        found.push_back(
            fmt::format("up to {}, not {}", rate_text(*top), rate_text(*m_expected.max_rate_bps)));
    if (shown.lanes && m_expected.lanes && shown.lanes != m_expected.lanes)
        found.push_back(fmt::format("{} lanes, not {}", *shown.lanes, *m_expected.lanes));
    const auto compare = [&](const char* name, std::optional<bool> DpcdCapabilities::* member) {
        if ((shown.*member).has_value() && m_expected.*member == !*(shown.*member))
            found.push_back(fmt::format("{}{}", *(shown.*member) ? "" : "no ", name));
    };
    compare("TPS3", &DpcdCapabilities::tps3);
    for (const Feature& feature : features) compare(feature.name, feature.offered);
    return found;
}

void LinkSettings::take_read(const AuxTransaction& read) {
    const bool shows_capabilities =
        read.address < dpcd::link_rate || read.address - dpcd::extended_capabilities < 32;
    if (shows_capabilities && m_history == AuxHistory::partial) {
        for (std::size_t i = 0; i < read.data.size(); ++i) m_capabilities[read.address + i] = read.data[i];
        m_capabilities_read = read.end;
        // The log is of the real panel. If that is another than the one named, the name is no help.
        const DpcdCapabilities shown = read_dpcd_capabilities(m_capabilities);
        m_offer = contradictions(shown).empty() ? completed(shown, m_expected) : shown;
    }
    for (const std::uint32_t address : {dpcd::lane_count, dpcd::self_refresh_control, dpcd::set_power}) {
        const std::optional<std::uint8_t> byte = read.byte_at(address);
        if (byte.value_or(0) != 0) m_set[address] = *byte;
    }
}

bool LinkSettings::take_write(const AuxTransaction& write) {
    const auto link = [&] {
        // Without the table, its index is all that tells one rate from another.
        return std::tuple{m_rate_bps, m_rate_bps ? std::nullopt : value(dpcd::rate_index), lanes()};
    };
    const auto before = link();
    std::uint32_t address = write.address;
    for (const std::uint8_t byte : write.data) {
        m_set[address] = byte;
        check_features(address++, byte, write.end);
    }
    // U-Boot's zynqmp driver sets enhanced framing first, with no lanes yet.
    if (const int count = write.byte_at(dpcd::lane_count).value_or(0) & 31; count != 0) {
        const int most = m_offer.lanes.value_or(edp_max_lanes);
        m_findings.require(Rule::training_order, (count == 1 || count == 2 || count == 4) && count <= most,
                           {write.end}, [&] {
                               return fmt::format(
                                   "the link is set to {} lanes; the panel takes 1, 2 or 4, and has {}",
                                   count, most);
                           });
    }
    // A rate code overrides the table. In a log, a power cycle may have cleared it unseen.
    if (write.byte_at(dpcd::link_rate).value_or(0) != 0) {
        set_rate(true, write.end);
    } else if (write.byte_at(dpcd::rate_index) &&
               (m_history == AuxHistory::partial || !has_bits(dpcd::link_rate, 0xff))) {
        set_rate(false, write.end);
    }
    return link() != before;
}

void LinkSettings::set_rate(bool by_code, Time time) {
    if (by_code) {
        const std::uint8_t code = m_set[dpcd::link_rate];
        const double rate = code * dpcd::rate_code_unit_bps;
        m_rate_bps = rate;
        m_findings.require(Rule::training_order, m_history == AuxHistory::partial || m_offer.max_rate_bps,
                           {time}, [&] {
                               return fmt::format(
                                   "DPCD 100 is set to {:02X}, but the panel has only its rate table: 001 is "
                                   "zero, and 115 picks the rate",
                                   code);
                           });
        // Real panels have been seen to take other codes, so only a modelled one is held to the four.
        const bool known = m_history == AuxHistory::partial || is_standard_link_rate(rate);
        m_findings.require(
            Rule::training_order, known && rate <= top_rate(m_offer).value_or(rate), {time}, [&] {
                return fmt::format(
                    "DPCD 100 is set to {:02X}, which is {}; the panel does not have that rate", code,
                    rate_text(rate));
            });
        return;
    }
    m_rate_bps.reset();
    if (!m_offer.rate_table_bps) return;
    const std::vector<double>& table = *m_offer.rate_table_bps;
    const std::size_t index = m_set[dpcd::rate_index] & 7;
    if (index < table.size()) m_rate_bps = table[index];
    m_findings.require(Rule::training_order, index < table.size(), {time}, [&] {
        return fmt::format("the link is set to entry {} of the rate table, {}", index,
                           table.empty() ? "which the panel does not have"
                                         : fmt::format("whose last is {}", table.size() - 1));
    });
}

void LinkSettings::check_features(std::uint32_t address, std::uint8_t value, Time time) {
    for (const Feature& feature : features) {
        const std::optional<bool> offered = m_offer.*feature.offered;
        if (address != feature.address || (value & feature.mask) == 0 || !offered.has_value()) continue;
        m_findings.require(Rule::edp_dpcd, *offered, {time}, [&] {
            return fmt::format("DPCD {:03X} turns on {}, which the panel does not offer", address,
                               feature.name);
        });
    }
}

void LinkSettings::check_picture_shown(Time time, const char* origin) {
    if (!value(dpcd::edp_configuration)) return;
    m_findings.require(
        Rule::edp_dpcd, !has_bits(dpcd::edp_configuration, dpcd::self_test), {time},
        [] { return "DPCD 10A has the self test on, so the panel shows its own patterns"; }, origin);
}

void LinkSettings::finish(Time time) {
    // A log may end before the driver has finished.
    if (m_history == AuxHistory::partial) check_picture_shown(time, "advised");
    if (has_bits(dpcd::display_control, dpcd::black_video) && !asleep()) {
        m_findings.breach(
            Rule::edp_dpcd, {time}, [] { return "DPCD 720 is left asking for black video"; }, "advised");
    }
    if (m_capabilities.empty()) return;
    const std::vector<std::string> differences = contradictions(read_dpcd_capabilities(m_capabilities));
    m_findings.require(
        Rule::edp_dpcd, differences.empty(), {m_capabilities_read},
        [&] {
            return fmt::format(
                "the DPCD that was read is not the named panel's: it offers {}. The source is held to what "
                "was read",
                join(differences, "; "));
        },
        "advised");
}

}  // namespace panelsim
