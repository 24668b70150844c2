#include <fmt/core.h>

#include "models/edp/aux_text.h"
#include "models/systemc/watcher.h"
#include "sim/run/bench.h"
#include "sim/source/edp_pin_source.h"
#include "sim/source/edp_source.h"
#include "sim/source/edp_stepped_lanes.h"
#include "sim/trace/edp_probe.h"
#include "sim/trace/symbol_dump.h"

namespace panelsim {
namespace {

constexpr int aux_text_characters = 48;

class EdpBench : public Bench {
public:
    EdpBench(const sc_core::sc_module_name& name, const RunConfig& config, const RunOptions& options,
             Recording* recording)
        : Bench(name, config, options, recording),
          m_panel("panel", config.panel, panel_options()),
          m_cable(config, m_panel),
          m_aux_amplitude("aux_amplitude", config.board.value(Rule::level_aux)),
          m_hpd_at_source(far_end(m_hpd, config.channel.hpd, config.panel.edp.hpd_volts)),
          m_request_at_panel(far_end(m_aux_request, config.channel.aux, true)),
          m_reply_at_source(far_end(m_aux_reply, config.channel.aux, true)) {
        connect_power();
        m_board.may_start(m_always);
        m_board.link_ready(m_link_ready);
        m_board.video_active(m_video_active);
        make_source();
        m_panel.hpd(m_hpd);
        m_panel.aux_request(m_request_at_panel);
        m_panel.aux_reply(m_aux_reply);
        m_panel.aux_amplitude(m_aux_amplitude);
        if (options.symbols) m_symbols.emplace(*options.symbols);
        if (recording != nullptr) attach_probes(recording->tracer());
        m_panel.on_transaction = [this, trace = m_panel.on_transaction](const AuxTransaction& transaction) {
            m_board.follow_aux(transaction);
            if (trace) trace(transaction);
        };
        m_cable.on_sent = [this](const std::shared_ptr<const EdpSent>& sent) {
            if (m_symbols) m_symbols->add(sent->burst, sent->lanes);
            if (m_packer_probe) m_packer_probe->offer({sent, &sent->burst}, sent->probes);
            if (m_lane_probe) m_lane_probe->offer({sent, &sent->burst});
        };
        m_cable.on_started = [this] {
            if (m_symbols) m_symbols->restart();
        };
    }

    PanelModule& panel() final { return m_panel; }

private:
    /// What arrives of `sent` over a wire that may be stuck or inverted.
    template <typename Level>
    sc_core::sc_signal<Level>& far_end(sc_core::sc_signal<Level>& sent, const PairConfig& wire, Level high) {
        if (!wire.stuck && !wire.inverted) return sent;
        const auto end = std::make_shared<sc_core::sc_signal<Level>>();
        on_each_event({&sent.value_changed_event()}, [end, &sent, &wire, high] {
            end->write(wire.stuck.value_or(sent.read() == Level{}) ? high : Level{});
        });
        return *end;
    }

    SourceHost edp_host() {
        SourceHost host = source_host();
        host.upset_until = [this] { return m_panel.upset_until(); };
        return host;
    }

    void make_source() {
        const Source& source = m_options.source;
        if (!source.edp_pins) {
            m_lanes = std::make_unique<EdpSteppedLanes>(source_host(), source.edp(m_config), m_cable);
            return add_controller(m_frames_sent);
        }
        std::unique_ptr<EdpPinTransmitter> transmitter = source.edp_pins(m_config);
        if (m_recording != nullptr) transmitter->trace(m_recording->tracer());
        auto made = std::make_unique<EdpPinSource>("pins", edp_host(), std::move(transmitter), m_cable,
                                                   m_panel, source.longest_wait);
        EdpPinSource& pins = *made;
        m_lanes = std::move(made);
        pins.frames_sent(m_frames_sent);
        pins.on_switches = [this](PowerOutputs on) { m_board.follow_switches(on); };
        connect_inputs(pins);
        if (pins.trains()) return connect_trainer(pins);
        pins.controller_done(m_controller_done);
        add_controller(m_controller_done);
    }

    void add_controller(sc_core::sc_signal<bool>& done) {
        const BoardPins pins{[this](PowerOutputs on) { m_board.follow_switches(on); },
                             [this](Frequency frequency, double duty) { m_board.run_pwm(frequency, duty); }};
        m_controller =
            std::make_unique<EdpSource>("source", edp_host(), *m_lanes, m_options.source.driver, pins);
        m_board.on_aux_backlight = [this](PowerOutputs on) { m_controller->switch_backlight(on); };
        m_controller->frames_sent(done);
        connect_inputs(*m_controller);
        connect_trainer(*m_controller);
    }

    template <typename Module>
    void connect_inputs(Module& module) {
        module.hpd(m_hpd_at_source);
        module.aux_reply(m_reply_at_source);
        module.power_request(m_power_request);
        module.link_enable(m_link_enable);
        module.video_enable(m_video_enable);
    }

    /// The outputs of whichever module trains the link.
    template <typename Module>
    void connect_trainer(Module& module) {
        module.aux_request(m_aux_request);
        module.link_ready(m_link_ready);
        module.video_active(m_video_active);
    }

    void attach_probes(Tracer& tracer) {
        constexpr Tracer::Pace slow = Tracer::Pace::slow;
        if (m_options.source.has_probes) m_packer_probe.emplace(tracer);
        const Tracer::Id rate = tracer.add({"source", "rate_mbps", 16}, slow);
        const Tracer::Id swing = tracer.add({"source", "swing0", 2}, slow);
        const Tracer::Id pre_emphasis = tracer.add({"source", "pre_emphasis0", 2}, slow);
        trace_signal(m_video_enable, "source", "video_enable");
        if (m_controller) {
            const Tracer::Id state = tracer.add({"source", "training_state", 6}, slow);
            m_controller->on_state = [=, &tracer](Time time, int code) { tracer.set(state, time, code); };
        }
        m_cable.on_drive = [=, &tracer](const EdpDrive& drive) {
            tracer.set(rate, now(), std::lround(drive.rate_bps / 1e6));
            tracer.set(swing, now(), drive.swing & 3);
            tracer.set(pre_emphasis, now(), drive.pre_emphasis & 3);
        };

        m_lane_probe.emplace(tracer, m_config.panel.edp.lanes);
        trace_signal(m_hpd, "connector", "HPD");
        trace_signal(m_request_at_panel, "connector", "AUX_SOURCE");
        trace_signal(m_aux_reply, "connector", "AUX_PANEL");
        trace_power();

        m_panel_probe.emplace(*m_recording, m_config.panel.edp.lanes, m_panel.main_link());
        const Tracer::Id aux = tracer.add({"panel", "aux", 8 * aux_text_characters}, slow);
        const Tracer::Id display = tracer.add({"panel", "display", 2}, slow);
        m_panel.on_display = [=, &tracer](Time time, Display shown) {
            tracer.set(display, time, static_cast<std::uint64_t>(shown));
        };
        if (m_config.panel.edp.aux_backlight != AuxBacklight::none) {
            const Tracer::Id lit = tracer.add({"panel", "backlight"}, slow);
            const Tracer::Id duty = tracer.add({"panel", "brightness", WaveSignal::real}, slow);
            m_panel.on_backlight = [=, &tracer](Time time, const DpcdBacklight& backlight) {
                tracer.set(lit, time, backlight.on());
                tracer.set_real(duty, time, backlight.duty().value_or(0));
            };
        }
        m_panel.on_transaction = [=, &tracer](const AuxTransaction& transaction) {
            const bool acknowledged = transaction.reply == AuxReply::ack;
            const std::string outcome =
                acknowledged ? "" : fmt::format("{}: ", reply_name(transaction.reply));
            tracer.set_text(aux, transaction.start, outcome + describe_request(transaction));
            tracer.set_text(aux, transaction.end, "");
        };
    }

    /// An AUX request is decoded only when it has ended.
    Time settled_until(Time time) const override {
        return std::min(time, m_panel.request_in_progress_since().value_or(time));
    }

    /// A single frame may be over before the packet that ends self refresh is due.
    void require_self_refresh_ended() {
        if (!m_config.edp.self_refresh_after || !m_frames_sent.read() || m_config.frames < 2) return;
        if (!m_panel.main_link().self_refresh().holds_picture()) return;
        m_panel.observations().findings.require(Rule::edp_self_refresh, false, {now()}, [] {
            return "the source was asked to leave self refresh, but the panel goes on showing its buffer";
        });
    }

    void finish() override {
        require_self_refresh_ended();
        if (m_symbols) m_symbols->finish();
    }

    EdpPanel m_panel;
    EdpCable m_cable;
    std::unique_ptr<EdpLanes> m_lanes;
    std::unique_ptr<EdpSource> m_controller;  ///< none for a transmitter that trains
    sc_core::sc_signal<double> m_aux_amplitude;
    sc_core::sc_signal<double> m_hpd{"hpd"};
    sc_core::sc_signal<bool> m_aux_request{"aux_request"};
    sc_core::sc_signal<bool> m_aux_reply{"aux_reply"};
    sc_core::sc_signal<double>& m_hpd_at_source;
    sc_core::sc_signal<bool>& m_request_at_panel;
    sc_core::sc_signal<bool>& m_reply_at_source;
    sc_core::sc_signal<bool> m_link_ready{"link_ready"};
    sc_core::sc_signal<bool> m_video_active{"video_active"};
    sc_core::sc_signal<bool> m_controller_done{"controller_done"};
    std::optional<SymbolDump> m_symbols;
    std::optional<EdpPackerProbe> m_packer_probe;
    std::optional<EdpLaneProbe> m_lane_probe;
    std::optional<EdpPanelProbe> m_panel_probe;
};

}  // namespace

std::unique_ptr<Bench> make_edp_bench(const RunConfig& config, const RunOptions& options,
                                      Recording* recording) {
    return std::make_unique<EdpBench>("bench", config, options, recording);
}

}  // namespace panelsim
