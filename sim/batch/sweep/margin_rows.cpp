#include "sim/batch/sweep/margin_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"
#include "models/panel/link_rates.h"

namespace panelsim {
namespace {

constexpr double skew_resolution = 2e-12;
constexpr double most_skew = 200e-9;
constexpr double most_jitter = 50e-9;

class RowMaker {
public:
    explicit RowMaker(const RunConfig& config) : m_config(config), m_mode(config.video.mode) {}

    void add_lvds_rows() {
        const double bit = m_config.lvds.links / (7 * m_mode.pixel_clock.hz());
        add_timing_rows(m_mode.pixel_clock.hz() / 4, m_mode.pixel_clock.hz() * 4);
        const std::vector<std::string> keys = keys_under("channel.skew.");
        for (const std::string& key : keys) {
            SearchRange& range = add_skew(key, 7 * bit, bit / 4).range;
            // However narrow the strobe window, a skew that puts edges right on the strobes is inside it.
            for (const std::string& other : keys) {
                if (is_clock_key(other) == is_clock_key(key)) continue;
                const double offset = nominal(other, Unit::second);
                const double whole_bits = std::round((range.nominal - offset) / bit);
                for (int bits = -8; bits < 8; ++bits)
                    range.landmarks.push_back(offset + (whole_bits + bits + 0.5) * bit);
            }
        }
        add_jitter(bit);
        add("channel.ppm", Unit::ppm, {0, 10, -200000, 200000, 10000, 50000}).usual = false;
    }

    void add_edp_rows(const TrainedLink& link) {
        const double rate = nearest_link_rate(link.rate_bps);
        const double full_clock = rate * link.lanes * 0.8 / (3 * m_config.video.bpc);
        add_timing_rows(m_mode.pixel_clock.hz() / 2, full_clock * 1.1);
        if (takes("video.pixel_clock")) m_rows.front().range.landmarks.push_back(full_clock);
        // Left to itself, the source would answer a faster clock with a faster link.
        if (m_config.edp.script.empty() && takes("video.pixel_clock") && takes("edp.link_rate")) {
            std::vector<Field>& held = m_rows.front().held;
            held = {{"edp.link_rate", spell_quantity(rate, Unit::bit_rate), ""}};
            if (takes("edp.lanes")) held.push_back({"edp.lanes", std::to_string(link.lanes), ""});
        }
        // The shortest training pattern repeats after 100 bits, and lanes that far apart may align again.
        int lane = 0;
        const double most = m_config.panel.edp.max_lane_skew_bits / rate;
        for (const std::string& key : keys_under("channel.skew.")) {
            MarginRow& row = add_skew(key, 100 / rate, 20 / rate);
            // Each lane recovers its own clock, so only whole bits of skew reach the logic.
            row.range.resolution = 1 / rate;
            row.range.landmarks = {-most, most};
            row.usual = lane++ < link.lanes;
        }
        // A source may recover from one loss by falling back to a slower link, and not from a smaller one.
        add("channel.loss", Unit::decibel, {0, 0.1, 0, 100, 2, 2});
        add("channel.ppm", Unit::ppm,
            {0, 10, -50000, 50000, 10000, 10000, {least_link_rate_ppm, most_link_rate_ppm}});
        add_jitter(1 / rate).usual = false;
    }

    /// Each probe is a whole power cycle, so the walk goes straight to the limits.
    void add_power_rows() {
        for (const std::string& key : keys_under("power.")) {
            const std::optional<Rule> rule = rule_named(key);
            const Limit* limit = rule ? m_config.panel.limit(*rule) : nullptr;
            const double value = nominal(key, Unit::second);
            MarginRow& row = add(key, Unit::second, {0, 1e-4, 0, std::max(2 * value, 1e-3), 60, 60});
            if (rule) add_landmarks(row.range, *rule, 0, 1e-3);
            row.usual = limit != nullptr &&
                        (m_config.request.strict || severity_of(limit->origin) == Severity::error);
        }
    }

    const std::vector<MarginRow>& rows() const { return m_rows; }

private:
    static bool is_clock_key(const std::string& key) { return key.find("clk") != std::string::npos; }

    std::vector<std::string> keys_under(std::string_view prefix) const {
        std::vector<std::string> keys;
        for (const KnownField& setting : m_config.settings) {
            if (starts_with(setting.key, prefix)) keys.push_back(setting.key);
        }
        return keys;
    }

    /// A user's RTL may have its mode or its lanes fixed.
    bool takes(const std::string& key) const { return !keys_under(key).empty(); }

    double nominal(const std::string& key, Unit unit) const {
        for (const KnownField& setting : m_config.settings) {
            if (setting.key == key) return parse_quantity(setting.value, unit);
        }
        throw std::logic_error("no setting " + key);
    }

    /// The measured rate is off by the clock's error and spread.
    double nearest_link_rate(double measured) const {
        if (m_config.edp.rate_bps) return *m_config.edp.rate_bps;
        std::vector<double> rates = m_config.panel.edp.rate_table_bps;
        rates.insert(rates.end(), standard_link_rates_bps.begin(), standard_link_rates_bps.end());
        return *std::min_element(rates.begin(), rates.end(), [&](double a, double b) {
            return std::abs(a - measured) < std::abs(b - measured);
        });
    }

    MarginRow& add(const std::string& key, Unit unit, SearchRange range) {
        range.nominal = nominal(key, unit);
        range.lowest = std::min(range.lowest, range.nominal);
        range.highest = std::max(range.highest, range.nominal);
        m_rows.push_back({key, unit, range});
        return m_rows.back();
    }

    /// The panel's limits say where to look, and widen the range; only simulations say what passes.
    void add_landmarks(SearchRange& range, Rule rule, double offset, double beyond) const {
        const Limit* limit = m_config.panel.limit(rule);
        if (limit == nullptr) return;
        for (const std::optional<double>& bound : {limit->min, limit->max}) {
            if (!bound) continue;
            range.landmarks.push_back(offset + *bound);
            range.lowest = std::min(range.lowest, offset + *bound - beyond);
            range.highest = std::max(range.highest, offset + *bound + beyond);
        }
    }

    /// Where the first warning is due, for rules that have only a typical value. Each is `offset` + `scale`
    /// times the rule's value.
    struct Typical {
        Rule rule;
        double offset = 0;
        double scale = 1;
    };
    void add_typical_edges(SearchRange& range, std::initializer_list<Typical> rules) const {
        double low = -HUGE_VAL;
        double high = HUGE_VAL;
        for (const auto& [rule, offset, scale] : rules) {
            const Limit* limit = m_config.panel.limit(rule);
            if (limit == nullptr || !limit->typ || limit->min || limit->max) continue;
            low = std::max(low, offset + scale * *limit->typ * (1 - typical_tolerance));
            high = std::min(high, offset + scale * *limit->typ * (1 + typical_tolerance));
        }
        if (high != HUGE_VAL) range.landmarks.insert(range.landmarks.end(), {low, high});
    }

    void add_clock(double slowest, double fastest) {
        const double clock = m_mode.pixel_clock.hz();
        // On LVDS the clock moves the strobes against a skew, so a band of failures may have passes beyond
        // it.
        const double step = m_config.panel.link == LinkType::lvds ? clock / 4 : clock / 2;
        SearchRange& range =
            add("video.pixel_clock", Unit::hertz, {0, 1e4, slowest, fastest, step / 2, step}).range;
        add_landmarks(range, Rule::clock_range, 0, clock / 20);
        add_typical_edges(
            range, {{Rule::clock_range}, {Rule::timing_frame_rate, 0, clock / m_mode.frame_rate_hz()}});
        range.lowest = std::max(range.lowest, 1e6);
        range.highest = std::min(range.highest, 3e9);
    }

    void add_timing_rows(double slowest, double fastest) {
        if (takes("video.pixel_clock")) add_clock(slowest, fastest);
        // A dual link carries pixels in pairs.
        add_total("video.h_total", m_mode.h, Rule::timing_h_total, Rule::timing_h_blank, m_config.lvds.links);
        add_total("video.v_total", m_mode.v, Rule::timing_v_total, Rule::timing_v_blank, 1);
    }

    void add_total(const std::string& key, const Axis& axis, Rule total, Rule blank, double resolution) {
        if (!takes(key)) return;
        const double size = axis.total();
        SearchRange& range = add(key, Unit::count, {0, resolution, 0, 2 * size, size / 2, size / 2}).range;
        add_landmarks(range, total, 0, resolution * 2);
        add_landmarks(range, blank, axis.active, resolution * 2);
        add_typical_edges(range, {{total}, {blank, static_cast<double>(axis.active)}});
        range.lowest = axis.active + 1;
        range.highest = std::min<double>(range.highest, max_total_size);
    }

    MarginRow& add_skew(const std::string& key, double reach, double step) {
        const double skew = nominal(key, Unit::second);
        return add(key, Unit::second,
                   {0, skew_resolution, std::max(skew - reach, -most_skew), std::min(skew + reach, most_skew),
                    step, step});
    }

    MarginRow& add_jitter(double bit) {
        return add("channel.jitter", Unit::second,
                   {0, skew_resolution, 0, std::min(2 * bit, most_jitter), bit / 4, bit / 4});
    }

    const RunConfig& m_config;
    const Mode& m_mode;
    std::vector<MarginRow> m_rows;
};

bool names_row(const std::string& wanted, const MarginRow& row) {
    return row.key == wanted || (row.usual && starts_with(row.key, wanted + "."));
}

}  // namespace

std::vector<MarginRow> margin_rows(const RunConfig& config, const RowChoice& choice,
                                   const std::optional<TrainedLink>& link) {
    RowMaker maker(config);
    if (config.panel.link == LinkType::lvds) {
        maker.add_lvds_rows();
    } else {
        maker.add_edp_rows(link.value_or(TrainedLink{config.panel.edp.max_rate_bps, config.panel.edp.lanes}));
    }
    maker.add_power_rows();
    const std::vector<MarginRow>& all = maker.rows();

    std::vector<std::string> keys;
    keys.reserve(all.size());
    for (const MarginRow& row : all) keys.push_back(row.key);
    for (const std::string& wanted : choice.only) {
        if (std::any_of(all.begin(), all.end(), [&](auto& row) { return names_row(wanted, row); })) continue;
        throw InputError(
            fmt::format("--only {}: {} has no such margin; did you mean {}? 'sweep' varies any setting",
                        wanted, config.panel.name, nearest(wanted, keys)));
    }
    std::vector<MarginRow> chosen;
    std::copy_if(all.begin(), all.end(), std::back_inserter(chosen), [&](const MarginRow& row) {
        return (row.usual && (row.is_power() ? choice.power : choice.only.empty())) ||
               std::any_of(choice.only.begin(), choice.only.end(),
                           [&](const std::string& wanted) { return names_row(wanted, row); });
    });
    return chosen;
}

}  // namespace panelsim
