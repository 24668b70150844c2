#include "sim/check/aux_exchanges.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/quantity.h"
#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

/// Sources that wait longest give up after this.
constexpr Time longest_source_timeout = 4ms;
/// A frame that starts this soon may have begun before the recording did.
constexpr Time longest_aux_frame = 250us;
constexpr const char* probe_origin = "advised: the probe may be at fault";

bool is_from_wire(const AuxFrame& frame) { return frame.half_bit > Time{}; }

std::optional<AuxReply> reply_in(const std::vector<std::uint8_t>& bytes) {
    const auto* code =
        std::find(aux_reply_codes.begin(), aux_reply_codes.end(), bytes.empty() ? 1 : bytes[0]);
    if (code == aux_reply_codes.end()) return std::nullopt;
    return static_cast<AuxReply>(code - aux_reply_codes.begin());
}

}  // namespace

void AuxExchanges::warn(Rule rule, const RecordedFrame& recorded, const std::string& message,
                        const char* origin) {
    m_observations.findings.breach(
        rule, {recorded.frame.start}, [&] { return line_prefix(recorded.line) + message; }, origin);
}

/// Nothing on the wire says who is sending, so a frame is told by what it holds and when it comes.
bool AuxExchanges::answers_request(const AuxFrame& frame, bool reads_as_request) const {
    if (!m_request) return false;
    const AuxFrame& request = m_request->recorded.frame;
    const bool in_time = !is_from_wire(frame) || frame.start - request.end < aux_source_timeout;
    const std::optional<AuxReply> reply = reply_in(frame.bytes);
    if (!frame.fault.empty()) return in_time && (frame.bytes.empty() || reply);
    if (frame.bytes == request.bytes) return false;
    if (!reads_as_request) return reply || (in_time && frame.bytes.size() < 3);
    // The data of a read can look like an I2C write.
    const AuxTransaction& asked = m_request->transaction;
    return in_time && reply == AuxReply::ack && asked.is_read() &&
           static_cast<int>(frame.bytes.size()) <= asked.length + 1;
}

void AuxExchanges::take(const RecordedFrame& recorded) {
    const AuxFrame& frame = recorded.frame;
    if (is_from_wire(frame)) settle(frame.start);
    Request request{recorded, {}, {}};
    request.fault = frame.fault.empty() ? decode_aux_request(frame.bytes, request.transaction)
                                        : "a request " + frame.fault;
    if (answers_request(frame, request.fault.empty())) return close(&recorded);

    const bool stray_reply = frame.fault.empty() && !request.fault.empty() &&
                             (reply_in(frame.bytes) == AuxReply::ack || frame.bytes.size() < 3);
    if (!m_any_request && (stray_reply || (!frame.fault.empty() && frame.start < longest_aux_frame))) return;
    if (stray_reply)
        return warn(Rule::aux_request, recorded, "a reply follows no request, and is not judged",
                    probe_origin);
    if (m_request && is_from_wire(frame) && frame.start - m_request->recorded.frame.end < aux_latest_reply) {
        warn(Rule::aux_timeout, recorded,
             fmt::format("the source waits only {} for a reply; a panel may take 300 us",
                         format_time(frame.start - m_request->recorded.frame.end)),
             "unconfirmed");
    }
    if (m_request) close(nullptr);
    m_any_request = true;
    m_all_inverted &= frame.inverted;
    m_request = std::move(request);
}

Time AuxExchanges::settle(Time time) {
    if (m_request && time - m_request->recorded.frame.end > longest_source_timeout) close(nullptr);
    return m_request ? std::min(time, m_request->recorded.frame.start) : time;
}

/// A request that the panel accepted reached it in a form that works, whatever the probe made of it.
void AuxExchanges::check_request(const Request& request, bool accepted) {
    const AuxFrame& frame = request.recorded.frame;
    Findings& findings = m_observations.findings;
    if (is_from_wire(frame)) check_request_timing(frame, findings);
    const std::string fault =
        request.fault.empty() && is_from_wire(frame) ? preamble_fault(frame) : request.fault;
    findings.require(
        Rule::aux_request, fault.empty(), {frame.start},
        [&] {
            return line_prefix(request.recorded.line) + fault +
                   (accepted ? ", though the panel answers it" : "");
        },
        accepted ? probe_origin : "protocol");
}

void AuxExchanges::check_reply(const AuxFrame& reply) {
    const AuxFrame& request = m_request->recorded.frame;
    check_reply_delay(reply.start - request.end, {request.start}, m_observations.findings);
    if (reply.half_bit + reply.half_bit_doubt >= 400ns && reply.half_bit - reply.half_bit_doubt <= 600ns)
        return;
    warn(Rule::aux_bit_time, {reply},
         fmt::format("the panel's half-bit lasts {}, not 0.4 to 0.6 us", format_time(reply.half_bit)),
         "advised: it is the panel's");
}

void AuxExchanges::close(const RecordedFrame* reply) {
    SeenAux seen{m_request->transaction, m_request->recorded.line, reply != nullptr ? "" : "gets no reply",
                 m_request->recorded.timed && (reply == nullptr || reply->timed)};
    AuxTransaction& transaction = seen.transaction;
    transaction.start = m_request->recorded.frame.start;
    transaction.end = seen.request_end = m_request->recorded.frame.end;
    if (reply != nullptr) {
        const AuxFrame& frame = reply->frame;
        m_any_reply = true;
        transaction.end = frame.end;
        transaction.reply = reply_in(frame.bytes).value_or(AuxReply::none);
        if (is_from_wire(frame)) check_reply(frame);
        const bool too_long = static_cast<int>(frame.bytes.size()) > 1 + std::max(transaction.length, 1);
        if (m_request->fault.empty() &&
            (!frame.fault.empty() || too_long || transaction.reply == AuxReply::none)) {
            warn(Rule::aux_timeout, *reply,
                 fmt::format("the reply to '{}' {}", describe_request(transaction),
                             !frame.fault.empty() ? frame.fault
                             : too_long           ? "is too long"
                                                  : "has no known code"),
                 probe_origin);
            // A write has had its effect, but a read has told nothing.
            transaction.reply =
                transaction.is_read() ? AuxReply::none : reply_in(frame.bytes).value_or(AuxReply::ack);
        } else if (transaction.is_read() && transaction.reply == AuxReply::ack) {
            transaction.data.assign(frame.bytes.begin() + 1, frame.bytes.end());
        }
    }
    check_request(*m_request, reply != nullptr && transaction.reply != AuxReply::nack);
    const bool readable = m_request->fault.empty();
    m_request.reset();
    if (readable) m_on_exchange(seen);
}

void AuxExchanges::finish(Time end) {
    if (m_request && end - m_request->recorded.frame.end < aux_source_timeout) {
        m_observations.notes.emplace_back(
            "The recording ends before the reply to its last request is due, so that is not judged");
    } else if (m_request) {
        close(nullptr);
    }
    if (m_any_request && !m_any_reply && m_all_inverted) {
        m_observations.diagnosis.push_back(
            {Cause::polarity,
             "AUX is inverted and never answered; unless the probe inverts it, exchange its P and N wires"});
    }
}

}  // namespace panelsim
