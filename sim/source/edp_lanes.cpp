#include "sim/source/edp_lanes.h"

namespace panelsim {
namespace {

constexpr std::size_t most_burst_symbols = 2048;
/// A spread clock is retuned between bursts, which must then be short against its 30 us sweep.
constexpr std::size_t most_spread_burst_symbols = 256;
constexpr double standard_downspread = -0.005;

}  // namespace

EdpLanes::EdpLanes(const SourceHost& host, std::unique_ptr<EdpTransmitter> transmitter,
                   sc_core::sc_port<EdpConnector>& connector)
    : m_host(host),
      m_transmitter(std::move(transmitter)),
      m_connector(connector),
      m_channel(host.config.channel, host.config.board.value(Rule::level_differential),
                host.config.request.seed),
      m_mode(host.config.video.mode) {}

Time EdpLanes::quantum() const {
    // At most a line, so that the transmitter's user sees every vertical blanking.
    return std::min(m_clock->frequency().duration_of(most_burst_symbols), m_mode.line_time());
}

void EdpLanes::change(const LaneSetup& setup, Time time) {
    if (setup.fields() == m_setup.fields()) return;
    run_until(time);
    const bool new_clock =
        setup.drive.rate_bps != m_setup.drive.rate_bps || setup.downspread != m_setup.downspread;
    const bool stops = m_setup.enabled && (!setup.enabled || new_clock);
    const bool starts = setup.enabled && (!m_setup.enabled || new_clock);
    m_setup = setup;
    if (stops) m_connector->silence(time);
    if (!setup.enabled) return;
    m_channel.set_drive(setup.drive, starts);
    m_transmitter->set(setup.control);
    if (!starts) return;
    const ChannelConfig& channel = m_host.config.channel;
    const double spread = channel.spread == 0 && setup.downspread ? standard_downspread : channel.spread;
    m_clock.emplace(Frequency{setup.drive.rate_bps / 10}, spread, channel, time);
    m_transmitter->start(m_mode, setup.control, pixel_clocks_per_symbol());
    if (on_started) on_started();
}

void EdpLanes::run_until(Time time) {
    while (m_setup.enabled) {
        if (m_clock->modulated()) m_clock->retune();
        const std::size_t count =
            std::min(m_clock->cycles_until(time),
                     m_clock->modulated() ? most_spread_burst_symbols : most_burst_symbols);
        if (count == 0) return;
        const std::shared_ptr<EdpSent> sent = m_buffers.take();
        EdpBurst& burst = sent->burst;
        burst.start = m_clock->time();
        m_clock->advance(count);
        burst.end = m_clock->time();
        burst.bits.resize(count);
        sent->lanes = m_setup.drive.lanes;
        sent->probes.resize(m_host.probing ? count : 0);
        m_transmitter->run(count, pixel_clocks_per_symbol(), burst.bits.data(),
                           m_host.probing ? sent->probes.data() : nullptr);
        m_channel.pass(burst);
        if (on_sent) on_sent(sent);
        m_connector->transport(burst);
    }
}

}  // namespace panelsim
