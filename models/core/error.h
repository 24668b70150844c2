#pragma once

#include <stdexcept>

namespace panelsim {

/// Bad usage or bad input: exit status 2. The message names the key, or the file and line, and the remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace panelsim
