// Any sequence of symbols into the link layer. Each input byte is a control symbol or a data symbol.
#include <utility>

#include "models/edp/self_refresh.h"
#include "models/edp/stream_parser.h"
#include "models/panel/panel_file.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    using namespace symbol;
    constexpr std::array<Symbol, 9> controls{bs, be, fs, fe, ss, se, sr, bf, damaged};
    static const Panel panel = load_panel("generic-edp");
    if (input.empty()) return;
    Observations observations;
    FrameChecker checker(panel, observations, StartUp::excused, nullptr);
    PacketChecker packets(panel, checker, observations);
    SelfRefresh self_refresh(panel, observations);
    FrameAssembler frames(panel, checker, packets);
    packets.on_packet = [&](Time time, const Sdp& packet) { self_refresh.take_packet(packet, time); };
    frames.on_step = [&](Time time, FrameStep step) { self_refresh.take_step(step, time); };
    StreamParser parser(checker, frames, packets, observations.findings);
    const int lanes = 1 << (input[0] & 0xff) % 3;
    parser.configure({lanes, {}, Scrambling::off});
    SymbolBlock block;
    block.symbol_seconds = 1 / 270e6;
    for (const unsigned char byte : input.substr(1)) {
        const bool is_control = byte >= 0xf0 && byte - 0xf0U < controls.size();
        block.symbols[block.count++] =
            (each_lane >> 16 * (edp_max_lanes - lanes)) * (is_control ? controls[byte - 0xf0] : byte);
        if (block.count < 16) continue;
        parser.receive(block);
        block.start = block.time_of(block.count);
        block.first_index += static_cast<std::int64_t>(std::exchange(block.count, 0));
    }
    frames.finish(block.start);
    packets.finish();
    checker.finish({block.start, block.start, true, true, {}, ""});
    require(!observations.frames.empty() || observations.findings.any(Severity::error));
}
