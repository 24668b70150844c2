// The `lvds.*` and `edp.*` settings: how the source is programmed.
#pragma once

#include <optional>

#include "models/core/fields.h"
#include "models/panel/panel.h"
#include "sim/config/edp_script.h"
#include "sim/config/video_config.h"

namespace panelsim {

struct LvdsConfig {
    Mapping mapping = Mapping::jeida18;
    bool mirror = false;
    bool swap_rb = false;
    int links = 1;
    int clock_rotation = 0;     ///< bits by which 1100011 is sent late
    std::uint32_t tie_low = 0;  ///< colour bits, as 8-bit {R, G, B}
    std::uint32_t tie_high = 0;
};

/// In the order of bad_parity_e in rtl/edp/edp_pkg.svh.
enum class BadParity { none, header, data };

/// For a feature that a panel may lack.
enum class Wish { off, if_offered, forced };

struct EdpPacketConfig {
    Wish vsc = Wish::off;
    Wish adaptive_sync = Wish::off;

    // What the packets say, which only a mistake would change
    int bpc = 0;
    int encoding = 0;
    bool omit = false;  ///< the VSC packet that the MSA defers to
    int v_total = 0;
    bool fixed_total = false;
    bool bad_crc = false;
};

struct EdpConfig {
    std::optional<double> rate_bps;  ///< empty: the source chooses, and may fall back
    std::optional<int> lanes;
    bool tps3 = true;
    bool tps4 = true;
    Wish assr = Wish::if_offered;
    Wish enhanced_framing = Wish::if_offered;
    Wish fast_training = Wish::off;
    Time fast_training_time = 500us;  ///< for each of its patterns
    bool downspread = false;
    std::vector<int> vrr_lines;  ///< successive frames' totals, repeated; empty for fixed refresh
    std::vector<ScriptStep> script;
    Frequency aux_bit_rate{1e6};
    int defer_retries = 32;
    // So long into the video, the source makes a break in it. At most one of the two is set.
    std::optional<Time> sleep_after;
    std::optional<Time> self_refresh_after;
    Time self_refresh_for{};
    bool self_refresh_link_on = false;
    EdpPacketConfig packets;

    // Settings that only a mistake would change
    int tu_size = 64;
    int sr_interval = 512;
    bool scramble = true;
    bool lane_skew = true;
    int mvid = 0;  ///< 0: measured
    int msa_h_total = 0;
    int msa_v_total = 0;
    int msa_width = 0;
    int msa_height = 0;
    BadParity sdp_bad_parity = BadParity::none;
};

/// What is not set follows the mode's text, and then the panel.
LvdsConfig read_lvds_config(Fields& fields, const Panel& panel, const ParsedMode& mode);
void check_lvds_video(Fields& fields, const LvdsConfig& lvds, const VideoConfig& video);
EdpConfig read_edp_config(Fields& fields, const Panel& panel, const VideoConfig& video);
/// Whether it is a setting of our link controller or its firmware, whose place a script or a driver takes.
bool is_controller_setting(const std::string& key);
/// Whether `edp.script` names a file, rather than holding the steps itself.
bool is_script_file(const std::string& value);

}  // namespace panelsim
