// The AUX channel's line code, as the panel hears and speaks it and as a recording shows it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "models/rules/findings.h"

namespace panelsim {

struct AuxFrame {
    Time start{};
    Time end{};
    Time half_bit{};
    Time half_bit_doubt{};    ///< from the scatter of its edges
    int precharge_zeros = 0;  ///< ahead of the 16 of the sync; negative if some of those are missing
    bool inverted = false;
    std::vector<std::uint8_t> bytes;
    std::string fault;  ///< what follows `a request` or `a reply`; empty if the bytes are whole
};

/// Finds the frames on one wire, in either polarity, whatever the wire does between them.
class ManchesterDecoder {
public:
    /// The wire turns to `level`, and so its edges alternate.
    void edge(Time time, bool level);
    /// Appends the frames that are known to be over, given that no further edge comes before `now`.
    void take_frames(Time now, std::vector<AuxFrame>& frames);
    /// No frame that is still to come starts before this.
    Time settled(Time now) const;

private:
    std::vector<Time> m_edges;
    bool m_last_level = false;
    std::size_t m_next = 0;  ///< the first edge that has not been tried as the start of a sync end
    Time m_last_frame_end = Time::min();
};

/// A request as a panel hears it on a clean line. `edges` are the times at which the line changed, a rise
/// first, from one pause to the next. Here `fault` is a whole sentence, and covers the opening zeros too.
AuxFrame decode_manchester(const std::vector<Time>& edges);
/// What is wrong with the number of a request's opening zeros, if a panel need not take it.
std::string preamble_fault(const AuxFrame& request);
/// Judges a request's bit time, and warns of a short precharge.
void check_request_timing(const AuxFrame& request, Findings& findings);
/// Judges the time from the end of a request to the start of its reply.
void check_reply_delay(Time delay, const Place& place, Findings& findings);

/// A frame as the line's level in each half-bit. It opens with `zeros`, and lacks its last `bits_missing`.
std::vector<bool> encode_manchester(const std::vector<std::uint8_t>& bytes, int zeros = 28,
                                    std::size_t bits_missing = 0);

constexpr int aux_sync_zeros = 16;
constexpr Time aux_source_timeout = 400us;
constexpr Time aux_latest_reply = 300us;
constexpr Time nominal_half_bit = 500ns;

}  // namespace panelsim
