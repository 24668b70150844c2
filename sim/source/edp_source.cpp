#include "sim/source/edp_source.h"

#include <Vedp_link_control.h>
#include <edp_link_trainer_enums.h>

#include <algorithm>
#include <utility>

#include "sim/source/edp_firmware.h"
#include "sim/source/rtl_clock.h"
#include "sim/source/rtl_context.h"
#include "sim/source/script_player.h"

namespace panelsim {
namespace {

constexpr int controller_clocks_per_bit = 16;
constexpr int controller_clocks_per_burst = 64;
/// For idle headers before the video, and for an HPD interrupt to be served.
constexpr Time video_grace = 3ms;
constexpr int most_video_restarts = 3;

}  // namespace

EdpSource::EdpSource(const sc_core::sc_module_name& name, SourceHost host, EdpLanes& lanes,
                     DriverMaker make_driver, BoardPins board)
    : sc_module(name),
      m_host(std::move(host)),
      m_rtl(std::make_unique<Vedp_link_control>(rtl_context())),
      m_lanes(lanes),
      m_make_driver(std::move(make_driver)),
      m_board(std::move(board)),
      m_break(m_host.config.edp),
      m_period(to_sc_time((m_host.config.edp.aux_bit_rate * controller_clocks_per_bit).period())),
      m_longest_frame(m_host.config.longest_frame()) {
    SC_HAS_PROCESS(EdpSource);
    SC_THREAD(run);
}

EdpSource::~EdpSource() = default;

void EdpSource::switch_backlight(PowerOutputs on) {
    m_backlight = on;
    m_backlight_switched.notify(sc_core::SC_ZERO_TIME);
}

void EdpSource::run() {
    for (;;) {
        if (link_enable.read()) {
            run_link();
        } else if (m_player && m_host.config.backlight_over_aux() && step()) {
            // The board may switch the backlight after the link.
            wait(m_period);
        } else {
            wait(link_enable.posedge_event() | hpd.value_changed_event() | m_backlight_switched);
        }
    }
}

void EdpSource::run_link() {
    reset_controller();
    for (int clocks = 1; link_enable.read(); ++clocks) {
        const bool busy = step();
        follow_controller();
        if (!busy || clocks % controller_clocks_per_burst == 0) report_progress();
        busy ? wait(m_period) : idle();
    }
    m_lanes.change({}, now());
    m_video = false;
    for (sc_core::sc_out<bool>* output : {&aux_request, &link_ready, &video_active, &frames_sent})
        output->write(false);
    if (on_state) on_state(now(), edp_link_trainer::Off);
}

void EdpSource::reset_controller() {
    const EdpConfig& edp = m_host.config.edp;
    Vedp_link_control& rtl = *m_rtl;
    const auto repeats = m_make_driver ? ManualPorts::Repeats::none : ManualPorts::Repeats::by_the_rtl;
    const DriverHost around{m_host, {rtl, edp.downspread, repeats}, m_board, [this](const Mode& mode) {
                                m_lanes.set_mode(mode);
                            }};
    m_player.reset();
    if (m_make_driver) {
        m_player = m_make_driver(around);
    } else if (!edp.script.empty()) {
        m_player = std::make_unique<ScriptPlayer>(m_host.config, around.ports);
    } else {
        m_player = std::make_unique<EdpFirmware>(rtl, around);
    }
    rtl.defer_limit_i = edp.defer_retries;
    rtl.rst_ni = 0;
    rtl.eval();
    for (int clock = 0; clock < 3; ++clock) tick_clock(rtl, rtl.clk_aux_i);
    rtl.rst_ni = 1;

    m_played = {};
    m_video_starts = 0;
    m_video_deadline = m_script_end = Time::max();
    m_break.restart();
}

/// Plays the player, and gives the controller a clock if it has work. Returns whether it had.
bool EdpSource::step() {
    Vedp_link_control& rtl = *m_rtl;
    const EdpConfig& edp = m_host.config.edp;
    LinkPlayer::Inputs inputs;
    inputs.time = now();
    inputs.hpd = hpd_high();
    inputs.video_active = m_lanes.status().video_active;
    inputs.power_wanted = power_request.read();
    inputs.link_wanted = link_enable.read();
    inputs.sleep_wanted = edp.sleep_after && m_break.wanted(now());
    // Self refresh is left before the panel is taken down.
    inputs.self_refresh_wanted =
        edp.self_refresh_after && m_break.wanted(now()) && video_enable.read() && inputs.power_wanted;
    inputs.backlight = m_backlight;
    rtl.hpd_i = inputs.hpd;
    rtl.aux_i = aux_reply.read();
    m_played = m_player->play(inputs);
    m_break.follow(now(), m_video, m_played);
    // A busy controller gets its clock whatever the inputs are now.
    if (rtl.idle_o != 0) rtl.eval();
    if (rtl.idle_o != 0) return false;
    tick_clock(rtl, rtl.clk_aux_i);
    aux_request.write(rtl.aux_oe_o != 0 && rtl.aux_o != 0);
    return true;
}

void EdpSource::expect_frames() {
    m_host.on_frames_due();
    m_frames_wanted = m_host.observations.frames.size() + m_host.config.frames;
    m_video_deadline = now() + (m_host.config.frames + 2) * m_longest_frame + video_grace;
}

void EdpSource::follow_controller() {
    const Vedp_link_control& rtl = *m_rtl;
    const bool video = m_played.wants_video && (video_enable.read() || holds_video());
    if (video && !m_video) {
        expect_frames();
        if (++m_video_starts > most_video_restarts + 1)
            give_up("the link was lost and trained again, time after time");
    }
    m_video = video;
    LaneSetup setup;
    setup.enabled = rtl.phy_enable_o != 0;
    setup.downspread = rtl.downspread_o != 0;
    setup.drive = {rtl.rate_o * link_rate_unit_bps, rtl.lane_count_o, rtl.swing_o, rtl.pre_emphasis_o};
    setup.control = {rtl.lane_count_o,
                     rtl.training_pattern_o,
                     rtl.enhanced_framing_o != 0,
                     rtl.assr_o != 0,
                     video,
                     m_played.side.colour_by_packet,
                     m_played.side.slots};
    m_lanes.change(setup, now());
    link_ready.write(m_played.wants_video);
    if (on_state) on_state(now(), rtl.state_o);
}

void EdpSource::report_progress() {
    m_lanes.run_until(now());
    const EdpTransmitter::Status status = m_lanes.status();
    // The board must get through its sequence even if the video never starts.
    video_active.write(status.video_active || holds_video() ||
                       (video_enable.read() && now() >= m_video_deadline));
    if (status.overflow && !std::exchange(m_reported.overflow, true))
        m_host.note("The source's pixel FIFO overflowed at " + format_time(now()));
    if (status.underflow && !std::exchange(m_reported.underflow, true))
        m_host.note("The source's pixel FIFO ran empty at " + format_time(now()));

    const bool upset = now() < m_host.upset_until() || !m_break.is_over(now()) || m_played.in_self_refresh;
    if (m_video && upset) expect_frames();
    const bool arrived = m_host.observations.frames.size() >= m_frames_wanted;
    if (!power_request.read()) {
        frames_sent.write(false);
    } else if (!m_played.holds_run && m_video && (arrived || now() >= m_video_deadline)) {
        frames_sent.write(true);
    }
    if (m_played.finished && !m_played.wants_video && !status.video_active)
        m_script_end = std::min(m_script_end, now() + lanes_tail);
    if (m_played.failed || now() >= m_script_end) give_up(m_played.failure);
    m_host.on_progress(now());
}

void EdpSource::idle() {
    Time until = now() + (m_lanes.enabled() ? m_lanes.quantum() : longest_bring_up);
    for (const Time due : {m_video_deadline, m_script_end, m_played.resume_time, m_break.end()}) {
        if (due > now()) until = std::min(until, due);
    }
    wait(to_sc_time(until - now()), hpd.value_changed_event() | link_enable.value_changed_event() |
                                        video_enable.value_changed_event() |
                                        power_request.value_changed_event() | m_backlight_switched);
}

void EdpSource::give_up(const std::string& reason) {
    if (std::exchange(m_gave_up, true)) return;
    if (!reason.empty()) {
        // Frames that arrived before do not make up for a link that is gone.
        Findings& findings = m_host.observations.findings;
        if (!m_host.observations.frames.empty())
            findings.require(Rule::training_failed, false, {now()}, [&] { return reason; });
        m_host.note("The source gave up: " + reason);
    }
    sc_core::sc_pause();
}

}  // namespace panelsim
