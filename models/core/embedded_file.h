#pragma once

#include <string_view>

namespace panelsim {

/// A file that the build compiles into the program.
struct EmbeddedFile {
    std::string_view path;
    std::string_view text;
};

}  // namespace panelsim
