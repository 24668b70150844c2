#include "models/edp/manchester.h"
#include "sim/check/aux_exchanges.h"
#include "testbenches/fuzz/fuzz_target.h"

/// Each byte is the length of a level, in samples at 8 MS/s.
void panelsim::fuzz(const std::string& input) {
    ManchesterDecoder decoder;
    std::vector<Time> edges;
    std::vector<AuxFrame> frames;
    Time now{};
    for (const char samples : input) {
        now += 125ns * static_cast<unsigned char>(samples);
        decoder.take_frames(now, frames);
        edges.push_back(now);
        decoder.edge(now, edges.size() % 2 == 1);
    }
    decoder.take_frames(now + 1s, frames);
    decode_manchester(edges);
    Observations observations;
    AuxExchanges exchanges(observations, [](const SeenAux& seen) {
        require(static_cast<int>(seen.transaction.data.size()) <= std::max(seen.transaction.length, 1));
    });
    for (const AuxFrame& frame : frames) {
        require(frame.end >= frame.start && !(frame.fault.empty() && frame.bytes.empty()));
        exchanges.take({frame});
    }
    exchanges.finish(now);
}
