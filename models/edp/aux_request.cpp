#include "models/edp/aux_request.h"

#include <fmt/core.h>

#include "models/edp/aux_text.h"
#include "models/edp/dpcd_registers.h"

namespace panelsim {
namespace {

constexpr int most_aux_bytes = 16;
constexpr int repeats_owed = 7;

}  // namespace

std::string decode_aux_request(const std::vector<std::uint8_t>& request, AuxTransaction& transaction) {
    if (request.size() < 3) return fmt::format("a request has only {} bytes", request.size());
    const unsigned command = request[0] >> 4;
    const bool native = (command & 8) != 0;
    transaction.address = (request[0] & 15) << 16 | request[1] << 8 | request[2];
    if (native ? command > 9 : (command & 3) == 3) return fmt::format("command {:X} is reserved", command);
    constexpr std::array i2c_commands{AuxCommand::i2c_write, AuxCommand::i2c_read,
                                      AuxCommand::i2c_write_status};
    transaction.command = !native        ? i2c_commands.at(command & 3)
                          : command == 8 ? AuxCommand::native_write
                                         : AuxCommand::native_read;
    transaction.middle_of_transaction = !native && (command & 4) != 0;
    if (request.size() == 3) return native ? "a native request has no length byte" : "";
    transaction.length = request[3] + 1;
    transaction.data.assign(request.begin() + 4, request.end());
    if (transaction.length > most_aux_bytes)
        return fmt::format("a request is for {} bytes; 16 is the most", transaction.length);
    // Linux asks for a write's status with the write's data still in the request.
    const bool writes = !transaction.is_read() &&
                        (transaction.command != AuxCommand::i2c_write_status || !transaction.data.empty());
    if (transaction.data.size() != static_cast<std::size_t>(writes ? transaction.length : 0)) {
        return fmt::format("a {} of {} bytes carries {}", writes ? "write" : "read", transaction.length,
                           transaction.data.size());
    }
    return "";
}

std::string read_only_fault(const AuxTransaction& transaction) {
    for (std::size_t i = 0; transaction.command == AuxCommand::native_write && i < transaction.data.size();
         ++i) {
        if (!DpcdRegisters::writable(transaction.address + i))
            return fmt::format("DPCD {:05X} is read-only", transaction.address + i);
    }
    return "";
}

bool repeats_request(const AuxTransaction& next, const AuxTransaction& first) {
    return next.is_native() == first.is_native() &&
           (next.is_read() == first.is_read() || next.command == AuxCommand::i2c_write_status) &&
           next.address == first.address &&
           (next.command != AuxCommand::native_write || next.data == first.data);
}

void DeferWatch::take_request(const AuxTransaction& request) {
    if (m_deferred) judge(repeats_request(request, *m_deferred), request.start);
}

void DeferWatch::take_reply(const AuxTransaction& transaction) {
    const bool deferred = transaction.reply == AuxReply::defer || transaction.reply == AuxReply::i2c_defer;
    m_count = deferred ? m_count + 1 : 0;
    if (deferred) m_deferred = transaction;
}

void DeferWatch::finish(Time time, bool cut_off) {
    constexpr Time longest_pause_before_repeat = 10ms;
    if (m_deferred && !(cut_off && time - m_deferred->start < longest_pause_before_repeat))
        judge(false, time);
}

void DeferWatch::judge(bool repeated, Time time) {
    m_findings.require(Rule::aux_defer, repeated, {time}, [&] {
        return fmt::format("'{}' was deferred {} times and never answered; {}", describe_request(*m_deferred),
                           m_count,
                           m_count > repeats_owed ? "the panel outlasted the source's retries"
                                                  : "a source must repeat it at least 7 times");
    });
    if (!repeated) m_count = 0;
    m_deferred.reset();
}

}  // namespace panelsim
