// What the libFuzzer targets share. Each defines fuzz(); an InputError is the only way that it may fail.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "models/core/error.h"

namespace panelsim {

void fuzz(const std::string& input);

inline void require(bool promise) {
    if (!promise) std::abort();
}

}  // namespace panelsim

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one source file
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        panelsim::fuzz(std::string(data, data + size));
    } catch (const panelsim::InputError& error) {
        panelsim::require(*error.what() != '\0');
    }
    return 0;
}
