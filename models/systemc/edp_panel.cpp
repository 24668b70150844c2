#include "models/systemc/edp_panel.h"

#include <fmt/core.h>

namespace panelsim {
namespace {

/// Longer than the longest level within a frame: five half-bits of 0.6 us, and some margin.
constexpr Time aux_pause = 4500ns;
constexpr std::size_t bits_missing_from_corrupt_reply = 4;

/// Once the opening zeros have shown the rate, a shorter pause will do, and allows the soonest of replies.
Time pause_after(const std::vector<Time>& edges) {
    constexpr int known_half_bits = 24;
    if (edges.size() <= known_half_bits) return aux_pause;
    return std::min(aux_pause, (edges[known_half_bits] - edges[0]) * 6 / known_half_bits);
}

}  // namespace

EdpPanel::EdpPanel(const sc_core::sc_module_name& name, Panel panel, PanelOptions options)
    : PanelModule(name, std::move(panel), std::move(options.expected)),
      m_link(description(), observations(), options.start_up, scoreboard()),
      m_registers(description(), m_link),
      m_responder(description(), m_registers, observations().findings),
      m_training(m_registers.capabilities(), observations(), &m_link) {
    if (description().edp.unstated.count("aux_backlight") != 0) board().dpcd_backlight().lack_registers();
    m_link.self_refresh().on_error = [this] { interrupt_source(); };
    m_link.self_refresh().on_state = [this](Time time, SelfRefresh::State state) {
        const bool let_go = state == SelfRefresh::State::inactive || state == SelfRefresh::State::failed;
        if (let_go && !m_link.video() && m_display == Display::picture) show(Display::black, time);
    };
    m_link.on_video = [this](Time time, bool on, bool announced) { video_changed(time, on, announced); };
    m_link.frames().on_frame = [this](const Picture& picture, Time end) {
        m_registers.frame_shown(picture);
        note_link();
        note_wake(end);
        if (m_registers.black_video_requested()) return show(Display::black, end);
        show_later(Display::picture, std::max(end, m_video_start + description().edp.picture_delay));
    };
    SC_HAS_PROCESS(EdpPanel);
    SC_METHOD(hear_aux);
    sensitive << aux_request;
    dont_initialize();
    SC_METHOD(follow_display_timer);
    sensitive << m_display_timer;
    dont_initialize();
    SC_THREAD(serve_aux);
    SC_THREAD(drive_hpd);
}

void EdpPanel::end_of_elaboration() {
    PanelModule::end_of_elaboration();
    watch(aux_amplitude, BoardPin::aux_amplitude, true);
}

void EdpPanel::power_changed() {
    reset_registers();
    m_woken.reset();
    m_video_start = {};
    m_needless_stop.reset();
    // What has not happened yet waits for the next video.
    if (!m_has_lost_lock) m_lose_lock_at.reset();
    if (!m_has_pulsed) m_pulse_at.reset();
    m_power_switched.notify(sc_core::SC_ZERO_TIME);
    powered() ? show_later(Display::black, now() + description().edp.black_delay) : show(Display::off, now());
}

void EdpPanel::reset_registers() {
    m_registers.reset(now());
    board().dpcd_backlight().reset(now());
    if (on_backlight) on_backlight(now(), board().dpcd_backlight());
    m_was_trained = false;
}

void EdpPanel::transport(const EdpBurst& burst) {
    if (m_lose_lock_at && burst.start >= *m_lose_lock_at && !std::exchange(m_has_lost_lock, true)) {
        m_link.drop_training(burst.start, description().edp.loses);
        m_training.excuse_loss();
    }
    m_link.receive(burst);
    watch_for_loss();
}

void EdpPanel::silence(Time time) {
    m_link.lose_signal(time);
    watch_for_loss();
}

void EdpPanel::note_link() {
    if (MeasuredLink link = m_registers.link(); link.rate_bps > 0) observations().link = std::move(link);
}

void EdpPanel::note_wake(Time picture) {
    const std::optional<Time> woken = std::exchange(m_woken, std::nullopt);
    if (!woken || std::exchange(m_wake_noted, true)) return;
    observations().notes.push_back(
        fmt::format("From the wake in DPCD 600 at {}, the video takes {} and a whole frame {}",
                    format_time(*woken), format_time(m_video_start - *woken), format_time(picture - *woken)));
}

void EdpPanel::video_changed(Time time, bool on, bool announced) {
    if (!on) {
        if (m_link.self_refresh().holds_picture()) return;
        note_video_stop(time);
        if (m_display == Display::picture || m_next_display == Display::picture) {
            show_later(Display::black, announced || m_display != Display::picture
                                           ? time
                                           : time + description().edp.black_timeout);
        }
        return;
    }
    m_video_start = time;
    note_link();
    schedule_upsets(time);
}

void EdpPanel::show(Display shown, Time time) {
    m_display_timer.cancel();
    m_next_display = shown;
    if (std::exchange(m_display, shown) == shown) return;
    board().display(time, shown);
    if (on_display) on_display(time, shown);
}

void EdpPanel::show_later(Display shown, Time time) {
    if (time <= now()) return show(shown, time);
    m_next_display = shown;
    m_display_timer.cancel();
    m_display_timer.notify(to_sc_time(time - now()));
}

void EdpPanel::follow_display_timer() { show(m_next_display, now()); }

void EdpPanel::hear_aux() {
    if (!m_aux_edges.empty() && now() - m_aux_edges.back() >= pause_after(m_aux_edges)) m_aux_edges.clear();
    m_aux_edges.push_back(now());
    m_aux_paused.cancel();
    m_aux_paused.notify(to_sc_time(pause_after(m_aux_edges)));
}

std::optional<Time> EdpPanel::request_in_progress_since() const {
    if (m_aux_edges.empty() || now() - m_aux_edges.back() > aux_pause) return std::nullopt;
    return m_aux_edges.front() - aux_pause;
}

void EdpPanel::serve_aux() {
    for (;;) {
        // A request that ends while the panel is still busy with the last one is lost.
        wait(m_aux_paused);
        if (powered()) aux_request.read() ? note_inverted_aux() : serve(decode_manchester(m_aux_edges));
    }
}

/// The line rests high.
void EdpPanel::note_inverted_aux() {
    const AuxFrame frame = decode_manchester(m_aux_edges);
    if (!frame.fault.empty()) return;
    m_aux_inverted = true;
    observations().findings.require(Rule::aux_request, false, {frame.start},
                                    [] { return "a request comes with its levels inverted"; });
}

void EdpPanel::serve(const AuxFrame& frame) {
    Findings& findings = observations().findings;
    const Place place{frame.start};
    check_request_timing(frame, findings);
    if (!frame.fault.empty()) {
        findings.require(Rule::aux_request, false, place, [&] { return frame.fault; });
        return;
    }
    const EdpInput& input = description().edp;
    const Time delay = input.reply_delay;
    const bool under_video = m_link.source_sends_video();
    // The source has stopped listening by then, and must not take the reply for that to its next request.
    const bool lost = delay > aux_source_timeout;
    AuxResponder::Answer answer = m_responder.answer(frame.bytes, frame.start, frame.end, m_ready && !lost);
    const std::vector<bool> halves =
        answer.reply.empty() ? std::vector<bool>{}
                             : encode_manchester(answer.reply, input.reply_zeros,
                                                 answer.breaks_off ? bits_missing_from_corrupt_reply : 0);
    answer.transaction.end =
        frame.end +
        (halves.empty() ? Time{} : delay + input.reply_half_bit * static_cast<int>(halves.size()));
    m_training.transaction(answer.transaction, {true, under_video});
    board().dpcd_backlight().take(answer.transaction);
    if (on_backlight) on_backlight(frame.end, board().dpcd_backlight());
    if (m_training.training()) note_link();
    const bool wakes = answer.transaction.wrote(dpcd::set_power) && m_link.awake() && !m_link.video();
    if (wakes && !m_woken && m_video_start > Time{}) m_woken = frame.start;
    if (observations().aux_log.size() < max_logged_events)
        observations().aux_log.push_back(answer.transaction);
    if (on_transaction) on_transaction(answer.transaction);
    if (!m_ready) return;

    check_reply_delay(delay, place, findings);
    if (!lost) wait(to_sc_time(frame.end + delay - now()));
    for (const bool level : halves) {
        aux_reply.write(level && powered());
        wait(to_sc_time(input.reply_half_bit));
    }
}

LinkActivity EdpPanel::finish_link() {
    m_responder.finish(now(), m_link.source_sends_video());
    m_training.finish(now());
    judge_upsets();
    const bool failed = observations().findings.find(Rule::training_failed) != nullptr;
    m_link.finish(now(), powered(),
                  failed && m_link.trained() ? "the source gave up first"
                  : failed                   ? "link training failed"
                  : m_training.attempted()   ? ""
                                             : "the source never started link training");
    if (m_aux_inverted)
        observations().diagnosis.push_back({Cause::polarity, "AUX is inverted; exchange its P and N wires"});
    return activity_without_upsets();
}

}  // namespace panelsim
