#include "sim/config/board_config.h"

#include <algorithm>

namespace panelsim {
namespace {

enum class Reach { any_run, power_cycle };
enum class BacklightControl { automatic, pins, aux };

class BoardReader {
public:
    BoardReader(Fields& fields, const Panel& panel) : m_fields(fields), m_panel(panel) {}

    /// `usual` stands unless the panel gives a typical value, or limits that it would break or touch.
    void read(Rule rule, double usual, double min, double max, Reach reach = Reach::power_cycle) {
        if (const Limit* limit = m_panel.limit(rule)) {
            const bool low = limit->min && usual <= *limit->min && usual != 0;
            const bool outside =
                low || (limit->min && usual < *limit->min) || (limit->max && usual > *limit->max);
            if (limit->typ && *limit->typ >= limit->min.value_or(*limit->typ) &&
                *limit->typ <= limit->max.value_or(*limit->typ)) {
                usual = *limit->typ;
            } else if (outside && limit->min && limit->max) {
                usual = (*limit->min + *limit->max) / 2;
            } else if (outside) {
                usual = limit->min ? *limit->min * 1.05 : *limit->max * 0.95;
            }
        }
        const RuleInfo& info = rule_info(rule);
        const std::string key(info.name);
        m_config.values[rule] = m_fields.quantity(key, info.unit, std::clamp(usual, min, max), min, max);
        m_config.needs_power_cycle |= reach == Reach::power_cycle && m_fields.has(key);
    }

    void read_supply_and_link() {
        const bool lvds = m_panel.link == LinkType::lvds;
        read(Rule::power_vdd_rise, 2e-3, 0, 1, Reach::any_run);
        read(Rule::power_vdd_to_video, lvds ? 25e-3 : 0, lvds ? -10 : 0, 10, Reach::any_run);
        read(Rule::power_backlight_to_video_off, 5e-3, -10, 10);
        read(Rule::power_video_to_backlight, 50e-3, -10, 10);
        read(Rule::power_video_off_to_vdd, 25e-3, -10, 10);
        read(Rule::power_vdd_fall, 2e-3, 0, 1);
        read(Rule::power_off_time, 100e-3, 0, 60);
        read(Rule::level_vdd, 3.3, 0.1, 24, Reach::any_run);
        read(Rule::level_vdd_ripple, 0, 0, 1, Reach::any_run);
        read(Rule::level_differential, lvds ? 0.35 : 0.4, 0.001, 5, Reach::any_run);
        read(Rule::level_common_mode, lvds ? 1.2 : 0, 0, 5, Reach::any_run);
        if (!lvds) read(Rule::level_aux, 0.6, 0.001, 5, Reach::any_run);
    }

    void read_backlight() {
        if (m_panel.backlight == Backlight::ccfl) {
            read(Rule::backlight_ccfl_current, 6e-3, 1e-5, 1);
            read(Rule::backlight_ccfl_frequency, 55e3, 10e3, 500e3);
        }
        if (m_panel.backlight == Backlight::ccfl && m_panel.limit(Rule::backlight_pwm_frequency) == nullptr)
            return;
        read(Rule::backlight_pwm_frequency, 1e3, 10, 1e6);
        read(Rule::backlight_pwm_duty, 0.5, 0, 1);
        if (m_panel.backlight == Backlight::ccfl) return;
        if (m_panel.link == LinkType::edp) read_backlight_control();
        for (const Rule gap : {Rule::power_vled_to_pwm, Rule::power_pwm_to_enable,
                               Rule::power_enable_to_pwm_off, Rule::power_pwm_off_to_vled}) {
            read(gap, 15e-3, -10, 10);
        }
        for (const Rule slope : {Rule::power_vled_rise, Rule::power_vled_fall}) read(slope, 2e-3, 0, 1);
        const double seamless =
            1.05 * m_panel.seamless_pwm_periods / m_config.value(Rule::backlight_pwm_frequency);
        for (const Rule step : {Rule::power_vled_step_up, Rule::power_vled_step_down}) {
            if (m_panel.limit(step) != nullptr) read(step, std::max(2e-3, seamless), 0, 0.1);
        }
        read(Rule::level_vled, 12, 0.1, 100);
        plan_adapter_step();
        for (const Rule high : {Rule::level_enable_high, Rule::level_pwm_high}) read(high, 3.3, 0, 24);
        for (const Rule low : {Rule::level_enable_low, Rule::level_pwm_low}) read(low, 0, 0, 24);
    }

    const BoardConfig& config() const { return m_config; }

private:
    /// A board is wired for its panel, so this goes by the panel's file.
    void read_backlight_control() {
        const std::string key = "backlight.control";
        const BacklightControl control =
            m_fields.choice(key, BacklightControl::automatic, {"auto", "pins", "aux"});
        const AuxBacklight takes = m_panel.edp.aux_backlight;
        const bool needs_aux = takes == AuxBacklight::only || takes == AuxBacklight::level;
        m_config.level_over_aux =
            control == BacklightControl::aux || (control == BacklightControl::automatic && needs_aux);
        m_config.enable_over_aux = m_config.level_over_aux && takes != AuxBacklight::level;
        m_config.needs_power_cycle |= m_fields.has(key);
    }

    void plan_adapter_step() {
        if (!m_config.has(Rule::power_vled_step_up) && !m_config.has(Rule::power_vled_step_down)) return;
        const double volts = m_config.value(Rule::level_vled) * 1.25;
        const Limit* limit = m_panel.limit(Rule::level_vled);
        if (limit == nullptr || volts <= limit->max.value_or(volts)) m_config.adapter_volts = volts;
        for (const char* key : {"power.vled_step_up", "power.vled_step_down"}) {
            if (m_config.adapter_volts == 0 && m_fields.has(key))
                m_fields.reject(key, "level.vled leaves no room for a step of 25 %");
        }
    }

    Fields& m_fields;
    const Panel& m_panel;
    BoardConfig m_config;
};

}  // namespace

BoardConfig read_board_config(Fields& fields, const Panel& panel) {
    BoardReader reader(fields, panel);
    reader.read_supply_and_link();
    reader.read_backlight();
    return reader.config();
}

}  // namespace panelsim
