#include "models/panel/dpcd_capabilities.h"

#include "models/panel/dpcd.h"

namespace panelsim {

std::optional<int> byte_at(const DpcdBytes& bytes, std::uint32_t address) {
    const auto found = bytes.find(address);
    return found == bytes.end() ? std::nullopt : std::optional<int>{found->second};
}

namespace {

/// Unknown unless its end has been read too.
std::optional<std::vector<double>> rate_table_in(const DpcdBytes& bytes) {
    std::vector<double> rates;
    for (std::uint32_t address = dpcd::rate_table; address < dpcd::rate_table + 16; address += 2) {
        const std::optional<int> low = byte_at(bytes, address);
        const std::optional<int> high = byte_at(bytes, address + 1);
        if (!low || !high) return std::nullopt;
        if ((*low | *high) == 0) break;
        rates.push_back((*high << 8 | *low) * dpcd::rate_table_unit_bps);
    }
    return rates;
}

void offer_backlight(const EdpInput& input, DpcdBytes& bytes) {
    const AuxBacklight kind = input.aux_backlight;
    if (kind == AuxBacklight::none) return;
    bytes[dpcd::edp_general] |= dpcd::backlight_adjustable |
                                (kind != AuxBacklight::only) * dpcd::enable_by_pin |
                                (kind != AuxBacklight::level) * dpcd::enable_by_aux;
    bytes[dpcd::backlight_capabilities] = dpcd::level_by_aux | dpcd::frequency_by_aux |
                                          (kind == AuxBacklight::both) * dpcd::level_by_pin |
                                          (input.backlight_bits > 8) * dpcd::two_byte_level;
    bytes[dpcd::backlight_bits + 1] = 1;
    bytes[dpcd::backlight_bits] = bytes[dpcd::backlight_bits + 2] = input.backlight_bits;
}

/// Leaves at 000 what a source from before DPCD 1.4 can take.
void move_to_extended_capabilities(DpcdBytes& bytes, std::uint8_t older_revision) {
    constexpr std::uint8_t code_of_5_4_gbps = 0x14;
    bytes[dpcd::training_wait] |= dpcd::has_extended_capabilities;
    for (std::uint32_t address = 0; address <= dpcd::training_wait; ++address)
        bytes[dpcd::extended_capabilities + address] = bytes[address];
    bytes[dpcd::revision] = older_revision;
    bytes[dpcd::max_link_rate] = std::min(bytes[dpcd::max_link_rate], code_of_5_4_gbps);
    bytes[dpcd::max_downspread] &= ~dpcd::tps4_supported;
}

}  // namespace

const std::vector<CapabilityFlag>& capability_flags() {
    using Offer = DpcdCapabilities;
    static const std::vector<CapabilityFlag> flags{
        {"tps3", &EdpInput::tps3, &Offer::tps3, dpcd::max_lane_count, dpcd::tps3_supported},
        {"enhanced_framing", &EdpInput::enhanced_framing, &Offer::enhanced_framing, dpcd::max_lane_count,
         dpcd::enhanced_framing},
        {"assr", &EdpInput::assr, &Offer::assr, dpcd::edp_capabilities, 1},
        {"ignore_msa", &EdpInput::ignore_msa, &Offer::ignore_msa, dpcd::downstream_ports, 1 << 6},
        {"tps4", &EdpInput::tps4, &Offer::tps4, dpcd::max_downspread, dpcd::tps4_supported},
        {"fast_training", &EdpInput::fast_training, &Offer::training_without_aux, dpcd::max_downspread,
         1 << 6},
        {"vsc", &EdpInput::vsc, &Offer::colour_by_packet, dpcd::vsc_capability, 1 << 3},
        {"adaptive_sync", &EdpInput::adaptive_sync, &Offer::adaptive_sync, dpcd::adaptive_sync_capability, 1},
        {"self_refresh", &EdpInput::self_refresh, &Offer::self_refresh, dpcd::self_refresh_capability, 0xff},
        {nullptr, nullptr, &Offer::self_refresh_2, dpcd::self_refresh_capability, 0xfe},
        {nullptr, nullptr, &Offer::coding_128b_132b, dpcd::channel_coding, dpcd::coding_128b_132b},
        {nullptr, nullptr, &Offer::multi_stream, dpcd::multi_stream_capability, 1},
        {nullptr, nullptr, &Offer::compression, dpcd::compression_capability, 1},
    };
    return flags;
}

DpcdBytes capability_bytes(const EdpInput& input) {
    const bool has_table = !input.rate_table_bps.empty();
    // amdgpu takes no rate table from a lower revision.
    const std::uint8_t older_revision = has_table ? 0x13 : 0x12;
    DpcdBytes bytes{
        {dpcd::revision, input.tps4 || input.extended_capabilities ? dpcd::revision_1_4 : older_revision},
        {dpcd::max_link_rate,
         input.rate_table_only ? 0 : std::lround(input.max_rate_bps / dpcd::rate_code_unit_bps)},
        {dpcd::max_lane_count, input.lanes},
        {dpcd::max_downspread, 0x01},
        {dpcd::channel_coding, 0x01},
        {dpcd::edp_capabilities, 0x08},
        {dpcd::training_wait, input.training_wait},
        {dpcd::edp_revision, has_table ? 0x03 : 0x02},
        {dpcd::edp_general, 0x80},
    };
    for (const CapabilityFlag& flag : capability_flags()) {
        // The lowest bit of a wider field is its first version.
        if (flag.modelled != nullptr && input.*flag.modelled) bytes[flag.address] |= flag.mask & -flag.mask;
    }
    std::uint32_t address = dpcd::rate_table;
    for (const double rate : input.rate_table_bps) {
        const long units = std::lround(rate / dpcd::rate_table_unit_bps);
        bytes[address++] = units & 0xff;
        bytes[address++] = units >> 8;
    }
    if (input.self_refresh) {
        bytes[dpcd::self_refresh_timing] = (330us - input.self_refresh_setup) / 55us << 1 |
                                           !input.self_refresh_training * dpcd::exit_needs_no_training;
    }
    offer_backlight(input, bytes);
    if (input.extended_capabilities) move_to_extended_capabilities(bytes, older_revision);
    return bytes;
}

DpcdCapabilities read_dpcd_capabilities(const DpcdBytes& bytes) {
    const bool extended = (byte_at(bytes, dpcd::training_wait).value_or(0x80) & 0x80) != 0 &&
                          byte_at(bytes, dpcd::extended_capabilities).value_or(0) >=
                              std::max(byte_at(bytes, dpcd::revision).value_or(0), 1);
    const auto byte = [&](std::uint32_t address) {
        const bool replaced = extended && address <= dpcd::training_wait;
        const std::optional<int> copy =
            replaced ? byte_at(bytes, dpcd::extended_capabilities + address) : std::nullopt;
        return copy ? copy : byte_at(bytes, address);
    };
    DpcdCapabilities offer;
    // A panel that is still waking up may answer with zeros.
    if (byte(dpcd::revision) == 0) return offer;
    offer.revision = byte(dpcd::revision);
    // An eDP 1.4 panel may leave its top rate at zero and give only a table.
    if (const int code = byte(dpcd::max_link_rate).value_or(0))
        offer.max_rate_bps = code * dpcd::rate_code_unit_bps;
    offer.rate_table_bps = rate_table_in(bytes);
    if (const std::optional<int> lanes = byte(dpcd::max_lane_count)) offer.lanes = *lanes & 31;
    if (const std::optional<int> wait = byte(dpcd::training_wait))
        offer.training_wait = std::min(*wait & 0x7f, 4);
    if (const std::optional<int> timing = byte(dpcd::self_refresh_timing)) {
        offer.self_refresh_training = (*timing & dpcd::exit_needs_no_training) == 0;
        offer.self_refresh_setup = dpcd::self_refresh_setup(*timing);
    }
    for (const CapabilityFlag& flag : capability_flags()) {
        if (const std::optional<int> value = byte(flag.address))
            offer.*flag.offered = (*value & flag.mask) != 0;
    }
    return offer;
}

std::optional<AuxBacklight> aux_backlight_in(const DpcdBytes& bytes) {
    const std::optional<int> general = byte_at(bytes, dpcd::edp_general);
    const std::optional<int> levels = byte_at(bytes, dpcd::backlight_capabilities);
    if (!general || !levels) return std::nullopt;
    if ((*general & dpcd::backlight_adjustable) == 0 || (*levels & dpcd::level_by_aux) == 0)
        return AuxBacklight::none;
    if ((*general & dpcd::enable_by_aux) == 0) return AuxBacklight::level;
    return (*general & dpcd::enable_by_pin) != 0 ? AuxBacklight::both : AuxBacklight::only;
}

DpcdCapabilities stated_capabilities(const EdpInput& input) {
    DpcdCapabilities offer;
    offer.max_rate_bps = input.max_rate_bps;
    offer.rate_table_bps = input.rate_table_bps;
    offer.lanes = input.lanes;
    offer.training_wait = input.training_wait;
    if (input.self_refresh) {
        offer.self_refresh_training = input.self_refresh_training;
        offer.self_refresh_setup = input.self_refresh_setup;
    }
    for (const CapabilityFlag& flag : capability_flags()) {
        if (flag.field != nullptr && input.unstated.count(flag.field) == 0)
            offer.*flag.offered = input.*flag.modelled;
    }
    return offer;
}

DpcdCapabilities completed(DpcdCapabilities first, const DpcdCapabilities& second) {
    const auto fill = [&](auto member) {
        if (!(first.*member).has_value()) first.*member = second.*member;
    };
    fill(&DpcdCapabilities::revision);
    fill(&DpcdCapabilities::max_rate_bps);
    fill(&DpcdCapabilities::rate_table_bps);
    fill(&DpcdCapabilities::lanes);
    fill(&DpcdCapabilities::training_wait);
    fill(&DpcdCapabilities::self_refresh_training);
    fill(&DpcdCapabilities::self_refresh_setup);
    for (const CapabilityFlag& flag : capability_flags()) fill(flag.offered);
    return first;
}

}  // namespace panelsim
