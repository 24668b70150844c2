// The program around a user's driver.
#include <fmt/core.h>
#include <sysc/kernel/sc_externs.h>

#include <algorithm>
#include <cstdlib>

#include "models/core/text.h"
#include "sim/api/driver/driver_player.h"
#include "sim/cli/commands.h"
#include "sim/source/source.h"

namespace panelsim {
namespace {

/// sc_main takes nothing but the command line.
UserDriver program_driver;

bool has_self_refresh() {
    return panelsim_driver_self_refresh_enter != nullptr && panelsim_driver_self_refresh_exit != nullptr;
}

std::string driver_obstacle(const UserDriver& driver, const std::string& key) {
    if (key == "edp.script" || key == "edp.defer_retries" || is_controller_setting(key))
        return "it trains the link itself, and chooses what goes over it";
    if (key == "backlight.control") return "it makes all AUX requests itself";
    if ((starts_with(key, "edp.self_refresh_") || key == "edp.sdp.bad_crc") && !has_self_refresh())
        return "it has no panelsim_driver_self_refresh_enter and panelsim_driver_self_refresh_exit";
    if (key == "edp.sleep_after" && (panelsim_driver_suspend == nullptr || panelsim_driver_resume == nullptr))
        return "it has no panelsim_driver_suspend and panelsim_driver_resume";
    if (!starts_with(key, "power.") && !starts_with(key, "level.") && !starts_with(key, "backlight."))
        return "";
    return board_obstacle(
        key, driver.switches,
        [](PowerOutput output) { return "its SWITCHES have no " + switch_name(output); },
        panelsim_driver_off == nullptr ? "it has no panelsim_driver_off" : "");
}

void fit_to_driver(const UserDriver& driver, RunConfig& config) {
    if (!config.power_cycle) return;
    if (driver.switches.any() && panelsim_driver_off == nullptr) {
        config.power_cycle = false;
        config.notes.push_back(
            fmt::format("Only the power-up is run, since {} has no panelsim_driver_off", driver.name));
    } else if (!driver.switches.any() && panelsim_driver_off != nullptr) {
        config.notes.emplace_back(
            "With no SWITCHES, the board takes the panel down, and panelsim_driver_off is not called");
    }
}

Credit driver_credit(const UserDriver& driver) {
    Credit credit{driver.name, {}, {}, {}};
    for (const SourcePart part : {SourcePart::transmitter, SourcePart::line_coding, SourcePart::pixel_clock,
                                  SourcePart::raster, SourcePart::board})
        credit.parts[part] = Owner::panelsim;
    const auto owner = [](bool own) { return own ? Owner::design : Owner::panelsim; };
    const PowerOutputs& own = driver.switches;
    credit.parts[SourcePart::link_training] = Owner::design;
    credit.parts[SourcePart::vdd_sequence] = owner(own.has(PowerOutput::vdd));
    credit.parts[SourcePart::backlight] = owner(own.has_backlight());
    return credit;
}

Source driver_source(const UserDriver& driver) {
    Source source;
    source.name = driver.name;
    source.link = LinkType::edp;
    source.driver = [&](DriverHost host) { return std::make_unique<DriverPlayer>(driver, std::move(host)); };
    source.trainer.has_aux_receiver = false;
    source.trainer.can_self_refresh = has_self_refresh();
    source.trainer.lights_backlight = driver.switches.has_backlight();
    source.switches = driver.switches;
    source.longest_wait = driver.longest_wait;
    source.credit = driver_credit(driver);
    source.obstacle = [&](const std::string& key) { return driver_obstacle(driver, key); };
    source.fit = [&](RunConfig& config) { fit_to_driver(driver, config); };
    return source;
}

}  // namespace

/// The `main` that panelsim_add_driver generates declares and calls this, with arguments that it has checked.
int run_driver_program(int argc, char* argv[], const char* name, const char* switches,
                       const char* longest_wait) {
    program_driver.name = name;
    program_driver.longest_wait = from_seconds(parse_quantity(longest_wait, Unit::second));
    const std::vector<std::string> names = split_words(switches);
    for (const PowerOutput output :
         {PowerOutput::vdd, PowerOutput::vled, PowerOutput::pwm, PowerOutput::backlight})
        program_driver.switches.set(output, std::count(names.begin(), names.end(), switch_name(output)) != 0);
    set_program_name(argv[0]);
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
    return sc_core::sc_elab_and_sim(argc, argv);
}

}  // namespace panelsim

int sc_main(int argc, char* argv[]) {
    return panelsim::run_program({argv + 1, argv + argc}, panelsim::driver_source(panelsim::program_driver));
}
