#include "testbenches/fuzz/fuzz_wave.h"

void panelsim::fuzz(const std::string& input) {
    read_whole_wave(*open_fst(ByteStream::from_bytes(input, "fuzz")));
}
