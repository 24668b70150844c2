#include "sim/trace/edp_probe.h"

#include <fmt/core.h>

namespace panelsim {
namespace {

constexpr Tracer::Pace each_symbol = Tracer::Pace::fast;

}  // namespace

EdpPackerProbe::EdpPackerProbe(Tracer& tracer)
    : m_tracer(tracer),
      m_word(tracer, {{"symbol0", 0, 9}, {"pacer", 9, 3}, {"framer", 12, 3}, {"fifo_level", 15, 10}}) {}

void EdpPackerProbe::offer(std::shared_ptr<const EdpBurst> burst, const std::vector<std::uint32_t>& probes) {
    const Interval span{burst->start, burst->end};
    m_tracer.offer(span.start, span.end, [this, burst = std::move(burst), &probes] {
        for (std::size_t i = 0; i < probes.size(); ++i) m_word.set(burst->time_of(i), probes[i]);
    });
}

EdpLaneProbe::EdpLaneProbe(Tracer& tracer, int lanes)
    : m_tracer(tracer), m_lanes(lanes), m_clock(tracer.add({"connector", "MLCLK"}, each_symbol)) {
    for (int lane = 0; lane < lanes; ++lane)
        tracer.add({"connector", fmt::format("ML{}", lane), 10}, each_symbol);
}

void EdpLaneProbe::offer(std::shared_ptr<const EdpBurst> burst) {
    const Interval span{burst->start, burst->end};
    m_tracer.offer(span.start, span.end, [this, burst = std::move(burst)] {
        Time next = burst->start;
        for (std::size_t i = 0; i < burst->bits.size(); ++i) {
            const Time time = std::exchange(next, burst->time_of(i + 1));
            m_tracer.set(m_clock, time, 0);
            m_tracer.set(m_clock, (time + next) / 2, 1);
            for (int lane = 0; lane < m_lanes; ++lane)
                m_tracer.set(m_clock + 1 + lane, time, burst->bits[i] >> 10 * lane & 0x3ff);
        }
    });
}

EdpPanelProbe::EdpPanelProbe(Recording& recording, int lanes, EdpMainLink& link)
    : m_tracer(recording.tracer()),
      m_lanes(lanes),
      m_pattern(m_tracer.add({"panel", "pattern", 3}, Tracer::Pace::slow)),
      m_aligned(m_tracer.add({"panel", "aligned"}, Tracer::Pace::slow)),
      m_trained(m_tracer.add({"panel", "trained"}, Tracer::Pace::slow)),
      m_video(m_tracer.add({"panel", "video"}, Tracer::Pace::slow)),
      m_packets(m_tracer.add({"panel", "packets", 16}, Tracer::Pace::slow)),
      m_packet_type(m_tracer.add({"panel", "packet_type", 8}, Tracer::Pace::slow)),
      m_self_refresh(m_tracer.add({"panel", "self_refresh", 3}, Tracer::Pace::slow)),
      m_first_symbol(m_tracer.signals().size()) {
    for (int lane = 0; lane < lanes; ++lane)
        m_tracer.add({"panel", fmt::format("symbol{}", lane), 10}, each_symbol);
    m_tracer.set(m_pattern, {}, static_cast<std::uint64_t>(LanePattern::silent));
    link.on_pattern = [this, &recording, earlier = link.on_pattern](Time time, LanePattern pattern) {
        if (earlier) earlier(time, pattern);
        m_tracer.set(m_pattern, time, static_cast<std::uint64_t>(pattern));
        for (const Tracer::Id state : {m_aligned, m_trained}) {
            if (pattern == LanePattern::silent) m_tracer.set(state, time, 0);
        }
        recording.add_glimpse(time);
    };
    link.on_video = [this, earlier = link.on_video](Time time, bool on, bool announced) {
        m_tracer.set(m_video, time, on);
        if (earlier) earlier(time, on, announced);
    };
    link.on_packet = [this](Time time, const Sdp& packet) {
        m_tracer.set(m_packet_type, time, packet.type);
        m_tracer.set(m_packets, time, ++m_packet_count & 0xffff);
    };
    link.self_refresh().on_state = [this, &recording, earlier = link.self_refresh().on_state](
                                       Time time, SelfRefresh::State state) {
        m_tracer.set(m_self_refresh, time, static_cast<std::uint64_t>(state));
        recording.add_glimpse(time);
        if (earlier) earlier(time, state);
    };
    link.on_symbols = [this, &link](const SymbolBlock& block) {
        m_tracer.set(m_aligned, block.start, block.aligned);
        m_tracer.set(m_trained, block.start, link.trained());
        const std::shared_ptr<SymbolBlock> copy = m_copies.take();
        *copy = block;
        m_tracer.offer(block.start, block.time_of(block.count), [this, copy] { emit(*copy); });
    };
}

void EdpPanelProbe::emit(const SymbolBlock& block) {
    for (int lane = 0; lane < m_lanes && !block.aligned; ++lane)
        m_tracer.set_unknown(m_first_symbol + lane, block.start);
    for (std::size_t i = 0; block.aligned && i < block.count; ++i) {
        const Time time = block.time_of(i);
        for (int lane = 0; lane < m_lanes; ++lane) {
            const Symbol value = lane_symbol(block.symbols[i], lane);
            m_tracer.set(m_first_symbol + lane, time,
                         (value & symbol::damaged) != 0 ? symbol::damaged : value);
        }
    }
}

}  // namespace panelsim
