#include "sim/run/bench.h"

#include <fmt/core.h>

#include "models/systemc/watcher.h"
#include "sim/io/interrupt.h"
#include "sim/source/rtl_context.h"

namespace panelsim {

Bench::Bench(const sc_core::sc_module_name& name, const RunConfig& config, const RunOptions& options,
             Recording* recording)
    : sc_module(name),
      m_config(config),
      m_options(options),
      m_recording(recording),
      m_board("board", config, options.source),
      m_common_mode("common_mode", config.board.value(Rule::level_common_mode)),
      m_progress(options.show_progress) {
    m_board.link_enable(m_link_enable);
    m_board.video_enable(m_video_enable);
    m_board.frames_sent(m_frames_sent);
    m_board.power_request(m_power_request);
}

PanelOptions Bench::panel_options() const {
    return {m_options.source.start_up, m_options.source.picture(m_config), m_config.request.seed};
}

SourceHost Bench::source_host() {
    SourceHost host{m_config, panel().observations(), [this](Time time) { follow_progress(time); },
                    m_recording != nullptr};
    host.on_frames_due = [this] { m_earlier_frames = panel().observations().frames.size(); };
    return host;
}

void Bench::connect_power() {
    m_board.vdd(m_vdd);
    m_board.vled(m_vled);
    m_board.backlight_enable(m_enable);
    m_board.backlight_pwm(m_pwm);
    m_board.lamp_current(m_lamp);
    PanelModule& pins = panel();
    pins.vdd(m_vdd);
    pins.common_mode(m_common_mode);
    // Beside a design's own switches, the board has no part in the backlight, and leaves its other pins open.
    const PowerOutputs own = m_options.source.switches;
    const auto wired = [&](PowerOutput output) { return !own.any() || own.has(output); };
    if (m_config.board.has(Rule::backlight_pwm_duty) && wired(PowerOutput::pwm)) pins.backlight_pwm(m_pwm);
    if (m_config.panel.backlight == Backlight::ccfl) {
        if (wired(PowerOutput::backlight)) pins.lamp_current(m_lamp);
    } else {
        // Only a power cycle has the board supply the LEDs, but a source may switch them on over AUX in any
        // run.
        if (own.any() ? own.has(PowerOutput::vled) : m_config.power_cycle) pins.vled(m_vled);
        if (wired(PowerOutput::backlight)) pins.backlight_enable(m_enable);
    }
}

void Bench::trace_power() {
    trace_signal(m_vdd, "connector", "VDD");
    if (m_config.board.has(Rule::backlight_pwm_duty)) trace_signal(m_pwm, "connector", "LED_PWM");
    if (m_config.panel.backlight == Backlight::ccfl) {
        trace_signal(m_lamp, "connector", "LAMP");
    } else {
        trace_signal(m_vled, "connector", "VLED");
        trace_signal(m_enable, "connector", "LED_EN");
    }
}

void Bench::trace_signal(const sc_core::sc_signal<bool>& signal, const std::string& scope,
                         const std::string& name) {
    Tracer& tracer = m_recording->tracer();
    const Tracer::Id id = tracer.add({scope, name}, Tracer::Pace::slow);
    on_each_event({&signal.value_changed_event()},
                  [&tracer, &signal, id] { tracer.set(id, now(), signal.read()); });
}

void Bench::trace_signal(const sc_core::sc_signal<double>& signal, const std::string& scope,
                         const std::string& name) {
    Tracer& tracer = m_recording->tracer();
    const Tracer::Id id = tracer.add({scope, name, WaveSignal::real}, Tracer::Pace::slow);
    on_each_event({&signal.value_changed_event()},
                  [&tracer, &signal, id] { tracer.set_real(id, now(), signal.read()); });
}

void Bench::follow_progress(Time time) {
    const Observations& observations = panel().observations();
    if (m_recording != nullptr) m_recording->tracer().advance(settled_until(time));
    if (m_progress.due())
        m_progress.show(fmt::format("simulated {:.1f} ms, {} frames", to_seconds(time) * 1e3,
                                    observations.frames.size()));
    if (interrupted() || (m_options.stop_at_first_error && observations.findings.any(Severity::error))) {
        m_stopped_early = true;
        sc_core::sc_pause();
    }
}

/// A panel that cannot read the stream does not know that video is being sent to it.
void Bench::require_last_frames() {
    Observations& observations = panel().observations();
    // Behind an error, missing frames are only a symptom.
    if (!m_frames_sent.read() || observations.frames.size() > m_earlier_frames ||
        observations.findings.any(Severity::error))
        return;
    observations.findings.breach(Rule::link_no_video, {now()}, [] {
        return "no frame arrives once the video starts again; sleep, silent lanes or a loss of power need a "
               "new training";
    });
}

void Bench::run() {
    Observations& observations = panel().observations();
    observations.notes = m_config.notes;
    m_config.input.judge(observations.findings);
    if (m_recording != nullptr) m_recording->start(panel().frames(), observations.findings);
    // A script may stop the video when it likes, and a user's RTL may take its time to start.
    if (m_config.edp.script.empty() && m_options.source.start_up == StartUp::judged)
        panel().frames().expect_frames(m_config.frames);
    sc_core::sc_start();
    m_progress.clear();
    if (!m_stopped_early) {
        panel().finish();
        require_last_frames();
    }
    if (m_board.stayed_dark()) {
        std::string message = fmt::format("the backlight is still off {} after the last frame was due",
                                          format_time(m_options.source.longest_wait));
        observations.findings.breach(
            Rule::power_video_to_backlight, {now()}, [&] { return message; }, "advised");
    }
    if (m_recording != nullptr) m_recording->finish(observations.findings, now());
    finish();
    save_rtl_coverage();
}

}  // namespace panelsim
