#include <fmt/core.h>
#include <sysc/kernel/sc_externs.h>

#include <cstdlib>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/api/user/edp_settings.h"
#include "sim/api/user/user_transmitters.h"
#include "sim/cli/commands.h"
#include "sim/source/source.h"

namespace panelsim {
namespace {

/// sc_main takes nothing but the command line.
const UserDesign* program_design = nullptr;

/// What may lie behind a failure, and is out of the panel's sight.
void add_hints(const UserDesign& design, const RunRemarks& remarks, std::vector<std::string>& notes) {
    if (remarks.clocks != nullptr) {
        for (std::string& hint : remarks.clocks->pll_notes()) notes.push_back(std::move(hint));
    }
    if (design.races.empty()) return;
    notes.push_back(fmt::format(
        "{} may race in simulation: Verilator warned of {}. If the errors make no sense, write <= for what "
        "one clocked block hands to another; or add VERILATOR_ARGS -fno-gate, and see whether the result "
        "changes",
        design.top, join(design.races, "; ")));
}

Credit credit_of(const UserDesign& design) {
    Credit credit{design.top, {}, design.stand_ins, design.primitives};
    const auto add = [&](SourcePart part, bool own) {
        credit.parts[part] = own ? Owner::design : Owner::panelsim;
    };
    add(SourcePart::transmitter, true);
    if (design.edp) {
        add(SourcePart::line_coding, design.has("symbols"));
        add(SourcePart::link_training, design.trains());
    } else {
        add(SourcePart::serializer, design.has("lanes"));
        add(SourcePart::clock_lane, design.has("clock_lane") || design.has("clock_word"));
    }
    add(SourcePart::pixel_clock, !obstacle(design, "video.pixel_clock").empty());
    add(SourcePart::raster, !design.has("de"));
    add(SourcePart::vdd_sequence, design.has("vdd_enable"));
    add(SourcePart::backlight,
        design.has("backlight_enable") || design.has("backlight_pwm") || design.has("vled_enable"));
    add(SourcePart::board, false);
    return credit;
}

Trainer trainer_of(const UserDesign& design) {
    Trainer trainer;
    trainer.is_stand_in = !design.trains();
    trainer.can_self_refresh = false;
    const auto varies = [&](const char* role) {
        return design.has(role) && !design.find(role)->slices.empty();
    };
    trainer.sets_swing = varies("swing");
    trainer.sets_pre_emphasis = varies("pre_emphasis");
    trainer.has_rate = [rate = design.find("link_rate")](double bps) {
        return rate != nullptr && value_for(*rate, static_cast<int>(std::lround(bps / 1e6)));
    };
    trainer.has_lanes = [&design, count = design.find("lane_count")](int lanes) {
        return count == nullptr ? lanes == design.lanes()
                                : lanes <= design.lanes() && value_for(*count, lanes);
    };
    return trainer;
}

int run_around(const UserDesign& design, const std::vector<std::string>& arguments) {
    RunRemarks remarks;
    Source source;
    source.name = design.top;
    source.link = design.edp ? LinkType::edp : LinkType::lvds;
    if (!design.mode.empty()) source.default_mode = design.mode;
    source.obstacle = [&](const std::string& key) { return obstacle(design, key); };
    source.fit = [&](RunConfig& config) { fit_to_design(design, config); };
    source.lvds_pins = [&](const RunConfig& config) { return make_user_lvds(design, config, remarks); };
    source.edp_pins = [&](const RunConfig& config) { return make_user_edp(design, config, remarks); };
    source.picture = [&](const RunConfig& config) -> std::optional<Picture> {
        if (design.has("rgb")) return picture_sent(config.video);
        if (config.video.image) return *config.video.image;
        return std::nullopt;
    };
    source.review = [&](const RunConfig& config, Observations& observations) {
        if (!remarks.trouble.empty()) throw InputError(remarks.trouble);
        check_mode_sent(design, config, observations);
        if (remarks.clocks != nullptr) {
            for (std::string& warning : remarks.clocks->vco_warnings())
                observations.notes.push_back(std::move(warning));
        }
        if (!observations.findings.any(Severity::error)) return;
        if (design.edp) add_edp_hints(design, observations);
        add_hints(design, remarks, observations.notes);
    };
    for (const auto& [role, output] : switch_roles) source.switches.set(output, design.has(role));
    source.longest_wait = from_seconds(design.longest_wait_seconds);
    source.start_up = StartUp::excused;
    source.credit = credit_of(design);
    source.trainer = trainer_of(design);
    source.trainer.lights_backlight =
        design.trains() ? source.switches.has_backlight() : !source.switches.any();
    source.has_probes = false;
    source.ignores_time = false;
    return run_program(arguments, source);
}

}  // namespace

int run_user_program(int argc, char* argv[], const UserDesign& design) {
    program_design = &design;
    set_program_name(argv[0]);
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
    return sc_core::sc_elab_and_sim(argc, argv);
}

}  // namespace panelsim

int sc_main(int argc, char* argv[]) {
    return panelsim::run_around(*panelsim::program_design, {argv + 1, argv + argc});
}
