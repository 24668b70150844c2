// Answers AUX requests, as bytes, and checks that they are well formed and seen through.
#pragma once

#include "models/edid/edid_rom.h"
#include "models/edp/aux_request.h"
#include "models/edp/dpcd_registers.h"

namespace panelsim {

class AuxResponder {
public:
    struct Answer {
        AuxTransaction transaction;       ///< `end` is left for the caller
        std::vector<std::uint8_t> reply;  ///< empty for none
        bool breaks_off = false;          ///< in the middle of its last byte
    };

    AuxResponder(const Panel& panel, DpcdRegisters& registers, Findings& findings)
        : m_input(panel.edp),
          m_registers(registers),
          m_rom(panel.edid),
          m_findings(findings),
          m_defers(findings) {}

    /// A panel that is not `ready` hears the request but neither acts nor replies.
    Answer answer(const std::vector<std::uint8_t>& request, Time start, Time end, bool ready);
    /// Under video, the end of the run may cut off a source that was about to repeat its request.
    void finish(Time time, bool under_video = false) { m_defers.finish(time, under_video); }

private:
    bool still_waking(Time time);
    BadReply take_bad_reply(const AuxTransaction& transaction);
    void defer(AuxTransaction& transaction, AuxReply reply);
    void serve(AuxTransaction& transaction, BadReply ordered, Time time);
    void serve_native(AuxTransaction& transaction, int length, Time time);
    void serve_i2c(AuxTransaction& transaction);

    const EdpInput& m_input;
    DpcdRegisters& m_registers;
    EdidRom m_rom;
    Findings& m_findings;
    DeferWatch m_defers;
    int m_bad_replies_given = 0;
    int m_edid_errors_given = 0;
    std::optional<Time> m_awake_at;
};

}  // namespace panelsim
