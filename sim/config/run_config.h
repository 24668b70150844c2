// A request with every setting checked and every default filled in.
#pragma once

#include "sim/config/board_config.h"
#include "sim/config/channel_config.h"
#include "sim/config/link_config.h"
#include "sim/config/run_request.h"
#include "sim/import/panel_source.h"

namespace panelsim {

struct RunConfig {
    RunRequest request;
    Panel panel;
    VideoConfig video;
    LvdsConfig lvds;
    EdpConfig edp;
    ChannelConfig channel;
    BoardConfig board;
    int frames = 2;
    bool power_cycle = false;
    /// Every key that this panel takes, but for `panel.*`, with the value in force.
    std::vector<KnownField> settings;
    std::vector<std::string> notes;
    Remarks input;  ///< on the panel's and the mode's files; its notes begin `notes`

    /// With `video.line_stretch` and `edp.vrr`.
    Time longest_frame() const;
    /// Whether this run lights the backlight through the DPCD, in whole or in part.
    bool backlight_over_aux() const { return power_cycle && board.level_over_aux; }
};

/// Reads the files that the request names. Throws InputError.
RunConfig resolve(const RunRequest& request, const std::string& default_mode = edid_mode_name);

/// The panel with the request's `panel.*` settings applied. The other settings are left in `others`.
LoadedPanel resolve_panel(const RunRequest& request, std::vector<Field>& others);

/// The files that the panel's and the mode's own files lead to, such as those that a device tree includes.
std::vector<std::string> files_behind(const RunRequest& request);

}  // namespace panelsim
