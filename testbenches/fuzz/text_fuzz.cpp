#include "models/core/text.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    const std::string whole = decode_text(input);
    require(whole.find('\r') == std::string::npos);
    // Where the pieces are cut must not matter.
    const std::size_t step = 1 + input.size() % 7;
    TextDecoder decoder;
    std::string pieced;
    for (std::size_t at = 0; at < input.size(); at += step)
        decoder.decode(input.substr(at, step), false, pieced);
    decoder.decode({}, true, pieced);
    require(pieced == whole);
}
