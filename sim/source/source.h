// What drives the panel: what it is made of, and what it can be told. The defaults describe our own RTL.
#pragma once

#include <functional>
#include <optional>

#include "models/monitor/observations.h"
#include "sim/report/credit.h"
#include "sim/source/edp_pin_transmitter.h"
#include "sim/source/edp_transmitter.h"
#include "sim/source/link_player.h"
#include "sim/source/lvds_pin_transmitter.h"
#include "sim/source/lvds_transmitter.h"
#include "sim/source/video_ports.h"

namespace panelsim {

/// Whoever trains an eDP link, as far as `qualify` must know.
struct Trainer {
    bool is_stand_in = false;  ///< it is ours, in a program around a user's design
    bool has_aux_receiver = true;
    bool can_sleep = true;
    bool can_self_refresh = true;
    /// In a power cycle it switches the backlight on, and so could do that over AUX.
    bool lights_backlight = true;
    bool sets_swing = true;
    bool sets_pre_emphasis = true;
    std::function<bool(double rate_bps)> has_rate = [](double) { return true; };
    std::function<bool(int lanes)> has_lanes = [](int) { return true; };
};

struct Source {
    // What it is
    std::string name = "panelsim's transmitter";
    std::optional<LinkType> link;  ///< empty: it has both
    std::function<std::unique_ptr<LvdsTransmitter>(const RunConfig&)> lvds = make_lvds_rtl;
    /// If set, it serves in the place of `lvds`.
    std::function<std::unique_ptr<LvdsPinTransmitter>(const RunConfig&)> lvds_pins;
    std::function<std::unique_ptr<EdpTransmitter>(const RunConfig&)> edp = make_edp_rtl;
    /// If set, it serves in the place of `edp`.
    std::function<std::unique_ptr<EdpPinTransmitter>(const RunConfig&)> edp_pins;
    /// If set, it trains the link in the place of our controller.
    DriverMaker driver;
    Trainer trainer;
    /// What the panel should show; empty if that is not known.
    std::function<std::optional<Picture>(const RunConfig&)> picture = [](const RunConfig& config) {
        return picture_sent(config.video);
    };
    PowerOutputs switches;  ///< those that it drives itself, in the place of the board's sequencer
    /// How long it may take to start its video, to light the backlight, or to switch off.
    Time longest_wait{};
    std::optional<Credit> credit;  ///< which parts are a user's
    StartUp start_up = StartUp::judged;
    bool has_probes = true;  ///< it fills in the probes for the waveform
    /// It counts cycles and has no PLL or timer, so its bits are the same at any pixel clock.
    bool ignores_time = true;

    // What it can be told
    std::string default_mode = edid_mode_name;
    /// Why a setting cannot reach it; empty if it can.
    std::function<std::string(const std::string& key)> obstacle = [](const std::string&) { return ""; };
    /// Adapts a config to it. Throws InputError for a mode or a panel that it cannot serve.
    std::function<void(RunConfig&)> fit = [](RunConfig&) {};
    /// Called before the report is made. Throws InputError if the run was not the one asked for.
    std::function<void(const RunConfig&, Observations&)> review = [](const RunConfig&, Observations&) {};

    /// The request as this source would run it. A setting that cannot reach it would give a verdict on
    /// something else than was asked, so that throws InputError, as does any other bad input.
    RunConfig configure(const RunRequest& request) const;
};

/// Why a `power.*`, `level.*` or `backlight.*` setting cannot reach a source with these switches; empty if it
/// can. The board keeps their analogue side, and VDD if that is not one. `lacks` says that a switch is
/// missing, and `cannot_power_down` is empty if the source can be asked to.
std::string board_obstacle(const std::string& key, PowerOutputs switches,
                           const std::function<std::string(PowerOutput)>& lacks,
                           const std::string& cannot_power_down);

}  // namespace panelsim
