#include "models/board/dpcd_backlight.h"

#include <algorithm>
#include <utility>

#include "models/panel/dpcd.h"

namespace panelsim {
namespace {

constexpr const char* driver_origin = "advised: as Linux sets it";

void follow_stretch(std::vector<Stretch>& stretches, bool was_on, bool on, Time time) {
    if (on && !was_on) stretches.push_back({{time}, {Time::max()}});
    if (was_on && !on) stretches.back().end = {time};
}

}  // namespace

DpcdBacklight::DpcdBacklight(const Panel& panel, Findings& findings) : m_findings(findings) {
    if (panel.link != LinkType::edp || panel.edp.unstated.count("aux_backlight") != 0) return;
    m_kind = panel.edp.aux_backlight;
    m_bytes = m_at_reset = capability_bytes(panel.edp);
}

void DpcdBacklight::reset(Time time) {
    m_bytes = m_at_reset;
    follow_stretch(m_lit, on(), false, time);
    m_pulses = false;
    if (!m_settings.empty()) m_settings.push_back({time, takes_pwm_pin()});
}

void DpcdBacklight::take(const AuxTransaction& transaction) {
    if (!transaction.is_native() || transaction.reply != AuxReply::ack ||
        transaction.address > dpcd::backlight_divider ||
        transaction.address + transaction.data.size() <= dpcd::edp_general)
        return;
    for (std::size_t i = 0; i < transaction.data.size(); ++i)
        m_bytes[transaction.address + i] = transaction.data[i];
    if (transaction.is_read()) {
        if (transaction.byte_at(dpcd::backlight_capabilities)) m_kind = aux_backlight_in(m_bytes);
        return;
    }
    check_offered(transaction);
    if (m_kind == AuxBacklight::none) return;
    const Time time = transaction.end;
    if (m_kind != AuxBacklight::level)
        follow_stretch(m_lit, on(), (value(dpcd::display_control).value_or(0) & dpcd::backlight_on) != 0,
                       time);
    const Setting& now = m_settings.emplace_back(setting(time));
    const bool pulses = now.by_aux && now.duty != 0;
    follow_stretch(m_pulsing, std::exchange(m_pulses, pulses), pulses, time);
}

void DpcdBacklight::check_offered(const AuxTransaction& write) {
    const bool enables = (write.byte_at(dpcd::display_control).value_or(0) & dpcd::backlight_on) != 0;
    const bool dims = (write.byte_at(dpcd::backlight_mode).value_or(0) & dpcd::level_by_aux) != 0;
    if (enables && !m_enable_ignored && (m_kind == AuxBacklight::none || m_kind == AuxBacklight::level))
        m_enable_ignored = write.end;
    if (!m_kind || !m_stated || (!enables && !dims)) return;
    m_findings.require(
        Rule::edp_dpcd, m_kind != AuxBacklight::none && !(enables && m_kind == AuxBacklight::level),
        {write.end},
        [&] {
            return enables ? "DPCD 720 switches the backlight on, but the panel takes that only by its pin"
                           : "DPCD 721 gives the backlight's level to AUX, but the panel takes it only by "
                             "its pin";
        },
        driver_origin);
}

DpcdBacklight::Setting DpcdBacklight::setting(Time time) const {
    const int mode = value(dpcd::backlight_mode).value_or(0);
    Setting now{time, takes_pwm_pin() && ((mode & 3) == 0 || (mode & 3) == 3),
                (mode & dpcd::level_by_aux) != 0,
                (value(dpcd::display_control).value_or(0) & dpcd::black_video) != 0};
    const std::optional<int> high = value(dpcd::backlight_level);
    if (high && !now.by_aux && m_kind)
        now.fault = "DPCD 722 sets a level, but 721 does not give the backlight to AUX";
    const std::optional<int> asked_bits = value(dpcd::backlight_bits);
    if (!now.by_aux || asked_bits.value_or(0) == 0) return now;

    const int most = value(dpcd::backlight_bits + 2).value_or(0) & 31;
    const int bits = std::min(std::max(*asked_bits & 31, value(dpcd::backlight_bits + 1).value_or(1) & 31),
                              most == 0 ? 16 : most);
    const int divider = value(dpcd::backlight_divider).value_or(0);
    if ((mode & dpcd::divider_in_use) != 0 && divider != 0)
        now.hertz = dpcd::backlight_clock_hz / std::ldexp(divider, bits);
    // A log may have missed the level, but a modelled panel starts from zero.
    if (!high && m_at_reset.empty()) return now;
    const std::optional<int> low = value(dpcd::backlight_level + 1);
    const std::optional<int> offer = value(dpcd::backlight_capabilities);
    const bool two_bytes = offer ? (*offer & dpcd::two_byte_level) != 0 : low.has_value();
    const int level = two_bytes ? high.value_or(0) << 8 | low.value_or(0) : high.value_or(0);
    const double duty = level / (std::ldexp(1, bits) - 1);
    if (duty > 1) now.fault = "the level in DPCD 722 has more bits than 724 gives it";
    now.duty = std::min(duty, 1.0);
    return now;
}

template <typename Visit>
void DpcdBacklight::for_each_setting(const std::vector<Stretch>& when, const Visit& visit) const {
    const Setting at_first{Time::min(), takes_pwm_pin()};
    for (const Stretch& window : when) {
        for (std::size_t next = 0; next <= m_settings.size(); ++next) {
            const Setting& each = next == 0 ? at_first : m_settings[next - 1];
            Stretch part = window;
            if (each.start > part.start.time) part.start = {each.start};
            if (next < m_settings.size() && m_settings[next].start < part.end.time)
                part.end = {m_settings[next].start};
            if (part.start.time < part.end.time) visit(each, part);
        }
    }
}

bool DpcdBacklight::sets_level_during(const std::vector<Stretch>& when) const {
    bool found = false;
    for_each_setting(when, [&](const Setting& each, const Stretch&) { found |= each.by_aux; });
    return found;
}

std::vector<Stretch> DpcdBacklight::heeding_pin(const std::vector<Stretch>& when) const {
    std::vector<Stretch> parts;
    for_each_setting(when, [&](const Setting& each, const Stretch& part) {
        if (!each.by_pin) return;
        if (parts.empty() || parts.back().end.time != part.start.time) parts.push_back(part);
        parts.back().end = part.end;
    });
    return parts;
}

void DpcdBacklight::measure(const std::vector<Stretch>& when, PwmReadings& readings) const {
    bool ever_picture = when.empty();
    std::optional<Time> dark;
    for_each_setting(when, [&](const Setting& each, const Stretch& part) {
        const Time time = part.start.time;
        ever_picture |= !each.black;
        if (each.duty == 0) dark = time;
        if (each.duty > 0) readings.duty.add({*each.duty, time});
        if (each.hertz) readings.frequency_hz.add({*each.hertz, time});
        if (each.fault != nullptr)
            m_findings.breach(Rule::edp_dpcd, {time}, [&] { return each.fault; }, driver_origin);
    });
    // As on the pin, a spell without PWM is no duty, unless there is nothing else.
    if (dark && !readings.duty.lowest) readings.duty.add({0, *dark});
    if (!ever_picture && !m_settings.empty()) {
        m_findings.breach(Rule::edp_dpcd, {when.front().start.time},
                          [] { return "DPCD 720 asks for black video for as long as the backlight is lit"; });
    }
}

}  // namespace panelsim
