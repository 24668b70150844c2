// An eDP panel as a SystemC module: HPD, AUX at bit level, the main link, and its own black video.
#pragma once

#include "models/edp/aux_responder.h"
#include "models/edp/manchester.h"
#include "models/edp/training/training_checker.h"
#include "models/systemc/panel_module.h"

namespace panelsim {

/// Time stamps may lag the kernel's time by a few microseconds, well under one AUX request.
class EdpConnector : public virtual sc_core::sc_interface {
public:
    virtual void transport(const EdpBurst& burst) = 0;
    /// The source has stopped driving the lanes.
    virtual void silence(Time time) = 0;
};

class EdpPanel : public PanelModule, public EdpConnector {
public:
    // The half-duplex AUX pair, one signal for each driver. It idles low.
    sc_core::sc_in<bool> aux_request{"aux_request"};
    sc_core::sc_out<bool> aux_reply{"aux_reply"};
    OptionalIn<double> aux_amplitude{"aux_amplitude"};
    sc_core::sc_out<double> hpd{"hpd"};  ///< volts

    EdpPanel(const sc_core::sc_module_name& name, Panel panel, PanelOptions options = {});

    void transport(const EdpBurst& burst) override;
    void silence(Time time) override;
    FrameChecker& frames() override { return m_link.frames(); }
    EdpMainLink& main_link() { return m_link; }
    /// DPCD 102 announces a pattern.
    bool in_training() const { return m_training.training(); }
    std::optional<Time> request_in_progress_since() const;
    /// Until then, what it was ordered to do to running video is still to come, or awaits the source's
    /// answer. Frames that arrive sooner prove nothing.
    Time upset_until() const;

    std::function<void(const AuxTransaction&)> on_transaction;
    std::function<void(Time, Display)> on_display;
    std::function<void(Time, const DpcdBacklight&)> on_backlight;  ///< whenever it may have changed

private:
    void end_of_elaboration() override;
    void power_changed() override;
    LinkActivity finish_link() override;

    void reset_registers();
    void hear_aux();
    void serve_aux();
    void serve(const AuxFrame& frame);
    void note_inverted_aux();

    void drive_hpd();
    bool stays_powered(Time length);
    void set_hpd(bool high);
    void set_ready(bool ready);
    void pulse_hpd(Time length);
    void interrupt_source();
    void watch_for_loss();
    void schedule_upsets(Time video_start);
    void note_video_stop(Time time);
    LinkActivity activity_without_upsets() const;
    void judge_upsets();

    void follow_display_timer();
    void show(Display shown, Time time);
    void show_later(Display shown, Time time);
    void video_changed(Time time, bool on, bool announced);
    void note_link();
    void note_wake(Time picture);

    EdpMainLink m_link;
    DpcdRegisters m_registers;
    AuxResponder m_responder;
    TrainingChecker m_training;

    std::vector<Time> m_aux_edges;
    sc_core::sc_event m_aux_paused;
    bool m_ready = false;
    bool m_was_trained = false;
    sc_core::sc_event m_power_switched;
    bool m_interrupt_wanted = false;
    sc_core::sc_event m_hpd_wanted;
    std::optional<Time> m_lose_lock_at;
    bool m_has_lost_lock = false;
    std::optional<Time> m_pulse_at;
    bool m_has_pulsed = false;
    std::vector<Time> m_ordered_stops;
    std::optional<Time> m_needless_stop;  ///< of the video, after a pulse that did the link no harm
    bool m_aux_inverted = false;

    Display m_display = Display::off;
    Display m_next_display = Display::off;
    Time m_video_start{};
    std::optional<Time> m_woken;  ///< after it has had video since power-up, and not followed by a frame yet
    bool m_wake_noted = false;
    sc_core::sc_event m_display_timer;
};

}  // namespace panelsim
