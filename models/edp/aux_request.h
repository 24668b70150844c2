// What is asked of an AUX request, whether a modelled panel hears it or a recording shows it.
#pragma once

#include <array>

#include "models/monitor/aux_transaction.h"
#include "models/rules/findings.h"

namespace panelsim {

/// The first byte of a reply, in the order of AuxReply.
constexpr std::array<std::uint8_t, 5> aux_reply_codes{0x00, 0x10, 0x20, 0x40, 0x80};

/// Fills in what the request says. Returns what is wrong with its form, if anything.
std::string decode_aux_request(const std::vector<std::uint8_t>& request, AuxTransaction& transaction);
/// Names the first read-only register that it writes, if any.
std::string read_only_fault(const AuxTransaction& transaction);
/// Whether `next` is another try at `first`.
bool repeats_request(const AuxTransaction& next, const AuxTransaction& first);

/// Checks that a deferred request is repeated until it is answered. It is given only what the panel replies
/// to.
class DeferWatch {
public:
    explicit DeferWatch(Findings& findings) : m_findings(findings) {}

    void take_request(const AuxTransaction& request);
    void take_reply(const AuxTransaction& transaction);
    /// With `cut_off`, the source may have been about to repeat its request.
    void finish(Time time, bool cut_off);
    /// How often the request in hand has been deferred.
    int count() const { return m_count; }

private:
    void judge(bool repeated, Time time);

    Findings& m_findings;
    std::optional<AuxTransaction> m_deferred;
    int m_count = 0;
};

}  // namespace panelsim
