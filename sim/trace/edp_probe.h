// The eDP signals of a waveform: the packer's state, the connector's lanes and the panel's view.
#pragma once

#include "models/core/recycler.h"
#include "models/edp/main_link.h"
#include "sim/trace/probe_word.h"
#include "sim/trace/recording.h"

namespace panelsim {

class EdpPackerProbe {
public:
    explicit EdpPackerProbe(Tracer& tracer);

    /// `probes` holds the packer's state for each symbol time of `burst`, whose owner keeps it alive too.
    void offer(std::shared_ptr<const EdpBurst> burst, const std::vector<std::uint32_t>& probes);

private:
    Tracer& m_tracer;
    ProbeWord m_word;
};

class EdpLaneProbe {
public:
    EdpLaneProbe(Tracer& tracer, int lanes);

    void offer(std::shared_ptr<const EdpBurst> burst);

private:
    Tracer& m_tracer;
    int m_lanes;
    Tracer::Id m_clock;
};

class EdpPanelProbe {
public:
    EdpPanelProbe(Recording& recording, int lanes, EdpMainLink& link);

private:
    void emit(const SymbolBlock& block);

    Tracer& m_tracer;
    int m_lanes;
    Tracer::Id m_pattern;
    Tracer::Id m_aligned;
    Tracer::Id m_trained;
    Tracer::Id m_video;
    Tracer::Id m_packets;
    Tracer::Id m_packet_type;
    Tracer::Id m_self_refresh;
    Tracer::Id m_first_symbol;
    std::uint64_t m_packet_count = 0;
    Recycler<SymbolBlock> m_copies;
};

}  // namespace panelsim
