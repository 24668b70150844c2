#include "sim/report/credit.h"

#include <algorithm>

#include "models/core/text.h"
#include "sim/io/terminal_text.h"

namespace panelsim {
namespace {

SourcePart part_judged(std::string_view rule) {
    // The first whose name begins the rule's counts.
    static const std::vector<std::pair<std::vector<std::string_view>, SourcePart>> parts{
        {{"clock.", "timing.frame_rate", "timing.line_rate"}, SourcePart::pixel_clock},
        {{"edp.symbol"}, SourcePart::line_coding},
        {{"lvds.setup_hold"}, SourcePart::serializer},
        {{"lvds.clock_pattern"}, SourcePart::clock_lane},
        {{"picture.", "link.", "timing.line_stable", "training.pattern"}, SourcePart::transmitter},
        {{"timing."}, SourcePart::raster},
        {{"training.", "aux.", "edp.link_", "edp.bandwidth", "edp.dpcd", "edp.self_refresh"},
         SourcePart::link_training},
        {{"edp."}, SourcePart::transmitter},
        {{"power.vdd_to_video", "power.video_off_to_vdd", "power.off_time", "power.signals_while_off"},
         SourcePart::vdd_sequence},
        {{"power.video_to_backlight", "power.backlight_", "power.vled_to_", "power.pwm_", "power.enable_",
          "backlight.pwm_"},
         SourcePart::backlight}};
    for (const auto& [starts, part] : parts) {
        for (const std::string_view start : starts) {
            if (starts_with(rule, start)) return part;
        }
    }
    return SourcePart::board;
}

Owner owner_in(const Credit& credit, std::string_view rule) {
    const auto owner = [&](SourcePart part) {
        const auto found = credit.parts.find(part);
        return found == credit.parts.end() ? Owner::panelsim : found->second;
    };
    // Whoever trains the link tells the transmitter what to send.
    const bool follows_training = rule == "link.no_video" || rule == "training.pattern" ||
                                  rule == "edp.scrambler" || rule == "edp.framing";
    return follows_training && owner(SourcePart::link_training) == Owner::design ? Owner::design
                                                                                 : owner(part_judged(rule));
}

}  // namespace

const std::vector<std::string>& names_of(SourcePart) {
    static const std::vector<std::string> names{"transmitter", "line_coding", "serializer",    "clock_lane",
                                                "pixel_clock", "raster",      "link_training", "vdd_sequence",
                                                "backlight",   "board"};
    return names;
}

const std::vector<std::string>& names_of(Owner) {
    static const std::vector<std::string> names{"panelsim", "design"};
    return names;
}

Owner Credit::owner(Rule rule) const { return owner_in(*this, rule_info(rule).name); }

std::string Credit::disclaimer(const std::set<std::string>& rules) const {
    std::vector<std::string> ours;
    for (const std::string& rule : rules) {
        if (owner_in(*this, rule) == Owner::panelsim) ours.push_back(rule);
    }
    return ours.empty() ? "" : join(ours, ", ") + " judged panelsim's parts, and not " + design + ".";
}

std::string Credit::parts_of(Owner owner) const {
    std::vector<std::string> words;
    for (const auto& [part, its_owner] : parts) {
        if (its_owner != owner) continue;
        std::string name = part == SourcePart::vdd_sequence
                               ? "VDD sequence"
                               : names_of(part).at(static_cast<std::size_t>(part));
        std::replace(name.begin(), name.end(), '_', ' ');
        words.push_back(name);
    }
    if (owner == Owner::panelsim && !stand_ins.empty())
        words.push_back("stand-ins (" + join(stand_ins, ", ") + ")");
    if (owner == Owner::panelsim && !primitives.empty())
        words.push_back("models of primitives (" + join(primitives, ", ") + ")");
    return join(words, ", ");
}

std::string credit_text(const std::optional<Credit>& credit, const std::set<std::string>& rules) {
    if (!credit) return "";
    const std::string disclaimer = credit->disclaimer(rules);
    return wrapped("From " + credit->design + ": " + credit->parts_of(Owner::design) + ".", 0) +
           wrapped("From panelsim: " + credit->parts_of(Owner::panelsim) + ".", 0) +
           (disclaimer.empty() ? "" : wrapped(disclaimer, 0));
}

}  // namespace panelsim
