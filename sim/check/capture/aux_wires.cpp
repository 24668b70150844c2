#include "sim/check/capture/aux_wires.h"

#include <algorithm>

namespace panelsim {
namespace {

/// One sample at 8 MS/s, and a third of the shortest half-bit.
constexpr Time longest_aux_glitch = 125ns;

std::optional<bool> known_level(const WaveChange& change, WatchedBit bit) {
    if (((change.unknown | change.floating) >> bit.shift & 1) != 0) return std::nullopt;
    return (change.value >> bit.shift & 1) != 0;
}

/// Whole frames that differ have collided, and both count.
bool is_same_frame(const AuxFrame& first, const AuxFrame& second) {
    return second.start < first.end - 4 * first.half_bit &&
           (!first.fault.empty() || !second.fault.empty() || first.bytes == second.bytes);
}

}  // namespace

AuxWires::AuxWires(const WaveHeader& header, const AuxSignals& signals, std::vector<WaveWatch>& watches)
    : m_enable_active_low(signals.enable_active_low), m_enabled(!signals.enable) {
    const auto watch = [&](SignalBit bit) {
        const WatchedBit watched = add_watch(header, bit, watches);
        m_watched.resize(watches.size());
        m_watched[watched.watch] = true;
        return watched;
    };
    for (const AuxSignals::Wire& wire : signals.wires) m_wires.push_back({watch(wire.bit), wire.gated});
    if (signals.enable) m_enable = watch(*signals.enable);
}

void AuxWires::take(const WaveChange& change) {
    if (m_enable && change.watch == m_enable->watch)
        m_enabled = known_level(change, *m_enable) == !m_enable_active_low;
    for (Wire& wire : m_wires) {
        if (change.watch == wire.bit.watch) wire.value = known_level(change, wire.bit);
        if (!wire.value || (wire.gated && !m_enabled) || wire.value == wire.level) continue;
        if (wire.held_edge && change.time - *wire.held_edge <= longest_aux_glitch) {
            wire.held_edge.reset();
        } else if (wire.level) {
            if (wire.held_edge) wire.decoder.edge(*wire.held_edge, *wire.level);
            wire.held_edge = change.time;
        }
        wire.level = wire.value;
    }
}

std::vector<AuxFrame> AuxWires::take_frames(Time now) {
    m_settled = now;
    for (Wire& wire : m_wires) {
        if (wire.held_edge && now - *wire.held_edge > longest_aux_glitch) {
            wire.decoder.edge(*wire.held_edge, *wire.level);
            wire.held_edge.reset();
        }
        const Time known_until = wire.held_edge.value_or(now);
        wire.decoder.take_frames(known_until, m_frames);
        m_settled = std::min(m_settled, wire.decoder.settled(known_until));
    }
    std::stable_sort(m_frames.begin(), m_frames.end(), [](auto& a, auto& b) { return a.start < b.start; });
    std::vector<AuxFrame> frames;
    auto next = m_frames.begin();
    for (; next != m_frames.end(); ++next) {
        if (frames.empty() || !is_same_frame(frames.back(), *next)) {
            if (next->end > m_settled) break;
            frames.push_back(*next);
            continue;
        }
        AuxFrame& kept = frames.back();
        const bool inverted = kept.inverted && next->inverted;
        if (!kept.fault.empty() && next->fault.empty()) kept = *next;
        kept.inverted = inverted;
    }
    m_frames.erase(m_frames.begin(), next);
    if (!m_frames.empty()) m_settled = std::min(m_settled, m_frames.front().start);
    return frames;
}

}  // namespace panelsim
