#include "sim/source/lvds_source.h"

namespace panelsim {

LvdsSource::LvdsSource(const sc_core::sc_module_name& name, SourceHost host,
                       std::unique_ptr<LvdsTransmitter> transmitter, const std::vector<std::uint8_t>& edid)
    : sc_module(name),
      m_host(std::move(host)),
      m_transmitter(std::move(transmitter)),
      m_edid(edid),
      m_channel(m_host.config.channel, m_host.config.request.seed) {
    SC_HAS_PROCESS(LvdsSource);
    SC_THREAD(run);
}

void LvdsSource::run() {
    wait(edid_read.posedge_event());
    const Mode mode = m_host.mode_from_edid(m_edid, now());
    for (;;) {
        wait(video_enable.posedge_event());
        stream(mode);
        frames_sent.write(false);
        if (on_stopped) on_stopped(now());
    }
}

void LvdsSource::stream(const Mode& mode) {
    const RunConfig& config = m_host.config;
    const int links = config.lvds.links;
    const std::int64_t line_words = mode.h.total() / links;
    const std::int64_t frame_words = (line_words + (config.video.line_stretch + 1) / 2) * mode.v.total();
    const auto burst_words =
        static_cast<std::size_t>(std::clamp<std::int64_t>(line_words * 2, 32, most_burst_words));
    const std::size_t frames_wanted = m_host.observations.frames.size() + config.frames;

    // A frame is whole once the next has begun. A panel that is behind gets two more frames to catch up in.
    std::int64_t words_owed =
        m_transmitter->start(mode) + (config.frames - 1) * frame_words + line_words * mode.v.total();
    SpreadClock clock(mode.pixel_clock / links, config.channel.spread, config.channel, now());
    while (video_enable.read()) {
        const std::shared_ptr<LvdsSent> sent = m_buffers.take();
        std::vector<Time>& times = sent->links[0].group_start;
        stamp(clock, burst_words, times);
        wait(to_sc_time(times.back() - now()), video_enable.negedge_event());
        times.erase(std::upper_bound(times.begin(), times.end(), now()), times.end());
        if (times.size() < 2) break;
        send(sent);
        words_owed -= static_cast<std::int64_t>(times.size() - 1);
        const bool arrived = words_owed <= 0 && m_host.observations.frames.size() >= frames_wanted;
        if (arrived || words_owed < -2 * frame_words - 2 * line_words) frames_sent.write(true);
        m_host.on_progress(now());
    }
}

void LvdsSource::stamp(SpreadClock& clock, std::size_t words, std::vector<Time>& times) const {
    times.resize(words + 1);
    SpreadClock running = clock;
    for (std::size_t word = 0; word < words; ++word) {
        times[word] = running.time();
        if (running.modulated()) running.retune();
        running.advance(1);
    }
    times[words] = running.time();
    clock = running;
}

void LvdsSource::send(const std::shared_ptr<LvdsSent>& sent) {
    auto& [first, second] = sent->links;
    const bool dual = m_host.config.lvds.links == 2;
    const std::size_t words = first.groups();
    first.levels.resize(words * LvdsBurst::group_bits);
    if (dual) {
        second.group_start = first.group_start;
        second.levels.resize(first.levels.size());
    }
    sent->probes.resize(m_host.probing ? words : 0);
    m_transmitter->run(words, {{first.levels.data(), dual ? second.levels.data() : nullptr},
                               m_host.probing ? sent->probes.data() : nullptr});
    m_channel.pass(first, dual ? &second : nullptr);
    if (on_sent) on_sent(sent);
    connector->transport(0, first);
    if (dual) connector->transport(1, second);
}

}  // namespace panelsim
