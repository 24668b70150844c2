// Answers AUX requests, as bytes, and checks that they are well formed and seen through.
#pragma once

#include "models/edid/edid_rom.h"
#include "models/edp/dpcd_registers.h"

namespace panelsim {

class AuxResponder {
public:
    struct Answer {
        AuxTransaction transaction;       ///< `end` is left for the caller
        std::vector<std::uint8_t> reply;  ///< empty for none
    };

    AuxResponder(const Panel& panel, DpcdRegisters& registers, Findings& findings)
        : m_defers_wanted(panel.edp.defers),
          m_registers(registers),
          m_rom(panel.edid),
          m_findings(findings) {}

    /// A panel that is not `ready` hears the request but neither acts nor replies.
    Answer answer(const std::vector<std::uint8_t>& request, Time start, Time end, bool ready);
    void finish(Time time);

private:
    std::string decode(const std::vector<std::uint8_t>& request, AuxTransaction& transaction) const;
    void check_deferred_request_repeats(const AuxTransaction* next, Time time);
    void serve_native(AuxTransaction& transaction, Time time);
    void serve_i2c(AuxTransaction& transaction);

    int m_defers_wanted;
    DpcdRegisters& m_registers;
    EdidRom m_rom;
    Findings& m_findings;
    std::optional<AuxTransaction> m_deferred;
    int m_defers_given = 0;
};

}  // namespace panelsim
