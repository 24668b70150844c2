#include "models/edp/aux_responder.h"

namespace panelsim {
namespace {

/// The low byte of the first mode's width, so a source that trusts it sends another picture.
constexpr std::size_t spoilt_edid_byte = 56;

bool reaches(const AuxTransaction& transaction, std::uint32_t address) {
    for (int i = 0; transaction.is_native() && i < transaction.length; ++i) {
        if (dpcd::unmirrored(transaction.address + i) == dpcd::unmirrored(address)) return true;
    }
    return false;
}

}  // namespace

AuxResponder::Answer AuxResponder::answer(const std::vector<std::uint8_t>& request, Time start, Time end,
                                          bool ready) {
    Answer answer;
    AuxTransaction& transaction = answer.transaction;
    transaction.start = start;
    std::string fault = decode_aux_request(request, transaction);
    if (fault.empty()) fault = read_only_fault(transaction);
    m_findings.require(Rule::aux_request, fault.empty(), {start}, [&] { return std::string(fault); });
    if (!ready || still_waking(start)) return answer;
    const BadReply ordered = fault.empty() ? take_bad_reply(transaction) : BadReply::none;
    if (ordered == BadReply::silent) return answer;
    m_defers.take_request(transaction);

    if (fault.empty()) {
        serve(transaction, ordered, end);
    } else {
        transaction.reply = AuxReply::nack;
    }
    m_defers.take_reply(transaction);
    answer.reply = {aux_reply_codes.at(static_cast<std::size_t>(transaction.reply))};
    if (transaction.is_read() && transaction.reply == AuxReply::ack)
        answer.reply.insert(answer.reply.end(), transaction.data.begin(), transaction.data.end());
    answer.breaks_off = ordered == BadReply::corrupt;
    // A write has had its effect, but a read has told the source nothing.
    if (answer.breaks_off && transaction.is_read()) {
        transaction.reply = AuxReply::none;
        transaction.data.clear();
    }
    return answer;
}

bool AuxResponder::still_waking(Time time) {
    if (!m_registers.aux_may_sleep()) {
        m_awake_at.reset();
        return false;
    }
    if (!m_awake_at) m_awake_at = time + m_input.wake_time;
    return time < *m_awake_at;
}

BadReply AuxResponder::take_bad_reply(const AuxTransaction& transaction) {
    const BadReply kind = m_input.bad_reply;
    const bool suits = kind == BadReply::cut_short  ? transaction.command == AuxCommand::native_read
                       : kind == BadReply::i2c_nack ? !transaction.is_native()
                                                    : true;
    if (!suits || m_bad_replies_given == m_input.bad_replies ||
        (m_input.bad_reply_to && !reaches(transaction, *m_input.bad_reply_to)))
        return BadReply::none;
    ++m_bad_replies_given;
    return kind;
}

void AuxResponder::defer(AuxTransaction& transaction, AuxReply reply) {
    // A write that the I2C side defers is in the panel's hands, and need not be sent again.
    if (reply == AuxReply::i2c_defer && transaction.command == AuxCommand::i2c_write) serve_i2c(transaction);
    transaction.reply = reply;
}

void AuxResponder::serve(AuxTransaction& transaction, BadReply ordered, Time time) {
    const bool native = transaction.is_native();
    if (ordered == BadReply::i2c_nack) {
        transaction.reply = AuxReply::i2c_nack;
        return m_rom.stop();
    }
    if (ordered != BadReply::cut_short) {
        if (ordered == BadReply::defer || m_defers.count() < m_input.defers)
            return defer(transaction, AuxReply::defer);
        if (!native && m_defers.count() < m_input.defers + m_input.i2c_defers)
            return defer(transaction, AuxReply::i2c_defer);
    }
    if (!native) return serve_i2c(transaction);
    serve_native(transaction,
                 ordered == BadReply::cut_short ? int{transaction.length > 1} : transaction.length, time);
}

void AuxResponder::serve_native(AuxTransaction& transaction, int length, Time time) {
    transaction.reply = AuxReply::ack;
    for (int i = 0; i < length; ++i) {
        if (transaction.command == AuxCommand::native_write) {
            m_registers.write(transaction.address + i, transaction.data[i], time);
        } else {
            transaction.data.push_back(m_registers.read(transaction.address + i));
        }
    }
}

void AuxResponder::serve_i2c(AuxTransaction& transaction) {
    transaction.reply = m_rom.answers(transaction.address) ? AuxReply::ack : AuxReply::i2c_nack;
    for (int i = 0; transaction.reply == AuxReply::ack && i < transaction.length; ++i) {
        if (transaction.command == AuxCommand::i2c_write)
            m_rom.write(transaction.address, transaction.data[i]);
        if (transaction.command != AuxCommand::i2c_read || i >= m_input.i2c_read_size) continue;
        const bool spoilt = m_rom.position() == spoilt_edid_byte && m_edid_errors_given < m_input.edid_errors;
        m_edid_errors_given += int{spoilt};
        transaction.data.push_back(m_rom.read() ^ (spoilt ? 8 : 0));
    }
    if (!transaction.middle_of_transaction) m_rom.stop();
}

}  // namespace panelsim
