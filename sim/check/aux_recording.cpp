#include "sim/check/aux_recording.h"

#include <fmt/core.h>

#include "models/core/text.h"

namespace panelsim {
namespace {

constexpr std::size_t most_events_before_set_up = 10'000;

bool sets_link_up(const AuxTransaction& transaction) {
    return transaction.command == AuxCommand::native_write &&
           (transaction.byte_at(dpcd::link_rate) || transaction.byte_at(dpcd::lane_count) ||
            transaction.byte_at(dpcd::rate_index));
}

}  // namespace

AuxRecording::AuxRecording(Judging& judging, const WaveHeader& header, const AuxSignals& signals,
                           DpcdBacklight& backlight, std::vector<WaveWatch>& watches)
    : m_judging(judging),
      m_backlight(backlight),
      m_wires(header, signals, watches),
      m_exchanges(judging.observations, [this](const SeenAux& seen) { take_exchange(seen); }) {
    std::vector<std::string> names;
    for (const AuxSignals::Wire& wire : signals.wires) names.push_back(signal_name(header, {wire.bit}));
    m_wire_names = join(names, ",");
    if (signals.enable)
        m_wire_names += fmt::format(" with the enable {}{}", signals.enable_active_low ? "~" : "",
                                    signal_name(header, {*signals.enable}));
    if (signals.hpd) {
        m_hpd = add_watch(header, *signals.hpd, watches);
        m_hpd_is_real = header.variables[signals.hpd->variable].kind == WaveVariable::Kind::real;
    }
    judging.observations.notes.push_back(fmt::format(
        "AUX {}, {}", m_wire_names,
        signals.hpd ? "HPD " + signal_name(header, {*signals.hpd}) : "and no HPD, which --hpd names"));
}

void AuxRecording::offer_lanes(RecordedLanes& lanes) {
    m_lanes = &lanes;
    lanes.link.on_source_video = [this](Time) { begin_judging(false); };
}

void AuxRecording::begin_judging(bool with_lanes) {
    if (m_judge) return;
    m_judge.emplace(m_judging, m_judging.observations, AuxSource::recording, m_backlight,
                    with_lanes ? m_lanes : nullptr);
    m_watch.emplace(*m_judge, m_judging.observations);
    for (const std::function<void()>& event : std::exchange(m_before_judging, {})) event();
}

void AuxRecording::when_judging(std::function<void()> event) {
    if (m_lanes == nullptr || m_before_judging.size() == most_events_before_set_up) begin_judging(false);
    m_judge ? event() : m_before_judging.push_back(std::move(event));
}

void AuxRecording::take(const WaveChange& change) {
    if (m_wires.watches(change.watch)) m_wires.take(change);
    if (!m_hpd || change.watch != m_hpd->watch ||
        (m_hpd_is_real ? change.unknown : change.unknown >> m_hpd->shift & 1) != 0)
        return;
    // The source pulls HPD down, so Z is low. In volts it needs the same margin against noise as the supply.
    const bool high = m_hpd_is_real ? has_power(change.real(), m_hpd_high == true)
                                    : (change.value >> m_hpd->shift & 1) != 0;
    const std::optional<bool> before = std::exchange(m_hpd_high, high);
    if (before == high) return;
    const Time time = change.time;
    m_saw_panel_absent |= !before && !high;
    at(time, [this, high, time] { when_judging([this, high, time] { m_watch->hpd(high, time); }); });
    if (high || time > Time::max() - 1s) return;
    const Time due = time + longest_hpd_interrupt + Time{1};
    at(due, [this, due] { when_judging([this, due] { m_watch->check_unplug(due); }); });
}

void AuxRecording::supply(bool on, Time time) {
    if (std::exchange(m_powered, on) == on) return;
    at(time, [this, on, time] {
        m_saw_panel_absent |= !on;
        when_judging([this, on, time] { m_watch->supply(on, time); });
    });
}

void AuxRecording::release(Time until) {
    while (!m_held.empty() && m_held.begin()->first <= until) m_held.extract(m_held.begin()).mapped()();
}

void AuxRecording::take_exchange(const SeenAux& seen) {
    release(seen.request_end);
    const AuxTransaction& transaction = seen.transaction;
    if (m_saw_panel_absent || sets_link_up(transaction)) begin_judging(true);
    if (transaction.command == AuxCommand::native_write &&
        transaction.byte_at(dpcd::training_pattern).value_or(0) != 0)
        begin_judging(false);
    when_judging([this, exchange = seen]() mutable {
        exchange.owed_reply = m_watch->take(exchange.transaction);
        m_judge->take(exchange);
    });
}

Time AuxRecording::advance(Time now) {
    for (const AuxFrame& frame : m_wires.take_frames(now)) m_exchanges.take({frame});
    const Time settled = m_exchanges.settle(m_wires.settled());
    release(settled);
    return std::max(settled, Time{});
}

void AuxRecording::finish(Time end) {
    for (const AuxFrame& frame : m_wires.take_frames(Time::max())) m_exchanges.take({frame});
    m_exchanges.finish(end);
    release(end);
    begin_judging(false);
    m_watch->finish(end);
    m_judge->finish(end);
    Observations& observations = m_judging.observations;
    const bool named = !m_judging.request.aux.wires.empty();
    if (!m_exchanges.any_request()) {
        observations.findings.require(
            Rule::aux_request, false, {end},
            [&] {
                return fmt::format(
                    "there is no AUX request on {}{}", m_wire_names,
                    m_hpd_high == false
                        ? ", and HPD is low"
                        : "; check the wire, the timescale, and that it is sampled at 4 MS/s or more");
            },
            m_lanes == nullptr || named ? "protocol" : "advised: --aux none leaves it out");
    } else if (m_lanes == nullptr) {
        require_a_training(&*m_judge, observations.findings, end,
                           "start the recording before the panel is switched on");
        observations.notes.emplace_back(
            "No lanes are taken, so the patterns on them and the video are not judged");
    } else if (!m_lanes->joined) {
        observations.notes.emplace_back(
            "The recording begins after the link was set up, so AUX and the lanes are judged apart");
    }
}

}  // namespace panelsim
