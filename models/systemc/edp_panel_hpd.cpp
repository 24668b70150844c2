// The eDP panel's HPD, and what the panel may be ordered to do to running video.
#include <fmt/core.h>

#include <algorithm>

#include "models/systemc/edp_panel.h"

namespace panelsim {
namespace {

constexpr Time irq_pulse = 750us;
constexpr Time irq_spacing = 2ms;
/// For so long after a pulse that means no harm, the video is watched.
constexpr Time reaction_watch = 20ms;

bool is_unplug(Time pulse) { return pulse > longest_hpd_interrupt; }

}  // namespace

void EdpPanel::drive_hpd() {
    for (;;) {
        while (!powered()) wait(m_power_switched);
        if (!stays_powered(description().edp.hpd_delay)) continue;
        m_interrupt_wanted = false;
        set_ready(true);
        set_hpd(true);
        while (powered()) {
            const bool pulse_ordered = m_pulse_at && !m_has_pulsed;
            if (std::exchange(m_interrupt_wanted, false)) {
                pulse_hpd(irq_pulse);
            } else if (pulse_ordered && now() + kernel_resolution() > *m_pulse_at) {
                m_has_pulsed = true;
                m_pulse_at = now();
                pulse_hpd(*description().edp.hpd_pulse);
            } else {
                if (pulse_ordered) m_hpd_wanted.notify(to_sc_time(*m_pulse_at - now()));
                wait(m_power_switched | m_hpd_wanted);
            }
        }
        set_hpd(false);
        set_ready(false);
    }
}

/// Waits, and wakes early only if the supply goes away.
bool EdpPanel::stays_powered(Time length) {
    const Time due = now() + length;
    while (powered() && now() + kernel_resolution() <= due) wait(to_sc_time(due - now()), m_power_switched);
    return powered();
}

void EdpPanel::set_hpd(bool high) {
    const double volts = high ? description().edp.hpd_volts : 0;
    hpd.write(volts);
    board().sample(BoardPin::hpd, now(), volts);
}

void EdpPanel::set_ready(bool ready) {
    m_ready = ready;
    m_training.hpd(ready, now());
    if (ready && description().edp.starts_asleep) m_training.starts_asleep();
}

void EdpPanel::pulse_hpd(Time length) {
    set_hpd(false);
    if (is_unplug(length)) {
        set_ready(false);
        m_link.drop_training(now());
        reset_registers();
    }
    if (!stays_powered(length)) return;
    if (is_unplug(length)) set_ready(true);
    set_hpd(true);
    stays_powered(irq_spacing);
}

void EdpPanel::interrupt_source() {
    m_interrupt_wanted = true;
    m_hpd_wanted.notify(sc_core::SC_ZERO_TIME);
}

void EdpPanel::watch_for_loss() {
    const bool carrying = m_link.awake() && m_link.lane(0).pattern == LanePattern::stream &&
                          !m_link.self_refresh().holds_picture();
    if (m_was_trained && !m_link.trained() && carrying && !m_training.training()) {
        m_registers.flag_status_change();
        interrupt_source();
    }
    if (m_link.lane(0).pattern != LanePattern::silent) m_was_trained = m_link.trained();
}

void EdpPanel::schedule_upsets(Time video_start) {
    const EdpInput& input = description().edp;
    if (input.lose_lock_after && !m_lose_lock_at) m_lose_lock_at = video_start + *input.lose_lock_after;
    if (!input.hpd_pulse || m_pulse_at) return;
    m_pulse_at = video_start + input.hpd_pulse_after;
    m_hpd_wanted.notify(sc_core::SC_ZERO_TIME);
}

Time EdpPanel::upset_until() const {
    const EdpInput& input = description().edp;
    Time until{};
    if (m_lose_lock_at && (!m_has_lost_lock || m_link.training_dropped()))
        until = *m_lose_lock_at + input.recovery_time;
    if (!m_pulse_at) return until;
    const Time pulse_end = *m_pulse_at + *input.hpd_pulse;
    if (!is_unplug(*input.hpd_pulse)) return std::max(until, pulse_end + reaction_watch);
    return !m_has_pulsed || m_link.training_dropped() ? std::max(until, pulse_end + input.recovery_time)
                                                      : until;
}

void EdpPanel::note_video_stop(Time time) {
    if (m_link.training_dropped() && m_display == Display::picture) m_ordered_stops.push_back(time);
    if (!m_has_pulsed || m_needless_stop || m_link.training_dropped()) return;
    const Time pulse = *description().edp.hpd_pulse;
    if (!is_unplug(pulse) && time >= *m_pulse_at && time <= *m_pulse_at + pulse + reaction_watch)
        m_needless_stop = time;
}

/// The backlight need not follow a gap in the video that the panel made.
LinkActivity EdpPanel::activity_without_upsets() const {
    LinkActivity activity = m_link.activity();
    std::vector<Interval>& video = activity.video;
    for (const Time stop : m_ordered_stops) {
        const auto before =
            std::find_if(video.begin(), video.end(), [&](auto& each) { return each.end == stop; });
        if (video.end() - before < 2) continue;
        before->end = std::next(before)->end;
        video.erase(std::next(before));
    }
    return activity;
}

void EdpPanel::judge_upsets() {
    if (!m_needless_stop) return;
    observations().findings.breach(Rule::link_no_video, {*m_needless_stop}, [&] {
        return fmt::format(
            "the video stops after HPD was low for {}, though that is no unplug and the link was sound",
            format_time(*description().edp.hpd_pulse));
    });
}

}  // namespace panelsim
