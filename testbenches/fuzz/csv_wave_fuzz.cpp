#include "testbenches/fuzz/fuzz_target.h"
#include "testbenches/fuzz/fuzz_wave.h"

void panelsim::fuzz(const std::string& input) {
    read_whole_wave(*open_csv_wave(ByteStream::from_bytes(input, "fuzz")));
}
