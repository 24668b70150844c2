// One AUX request and its reply, from the wire or from a driver's log.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "models/core/units.h"

namespace panelsim {

enum class AuxCommand { native_write, native_read, i2c_write, i2c_read, i2c_write_status };
enum class AuxReply { ack, nack, defer, i2c_nack, i2c_defer, none };

struct AuxTransaction {
    Time start{};  ///< when the request began; a log knows only `end`, and gives it for both
    Time end{};    ///< when the reply ended
    AuxCommand command = AuxCommand::native_read;
    bool middle_of_transaction = false;  ///< the I2C transfer stays open
    std::uint32_t address = 0;
    int length = 0;  ///< bytes asked for; 0 for an address-only I2C request
    AuxReply reply = AuxReply::none;
    std::vector<std::uint8_t> data;  ///< written or read

    bool is_native() const {
        return command == AuxCommand::native_read || command == AuxCommand::native_write;
    }
    bool is_read() const { return command == AuxCommand::native_read || command == AuxCommand::i2c_read; }

    bool wrote(std::uint32_t wanted) const {
        return command == AuxCommand::native_write && reply == AuxReply::ack && byte_at(wanted);
    }

    /// The byte transferred at a DPCD address, if the transfer reaches it.
    std::optional<std::uint8_t> byte_at(std::uint32_t wanted) const {
        const std::uint32_t index = wanted - address;
        return index < data.size() ? std::optional{data[index]} : std::nullopt;
    }
};

}  // namespace panelsim
