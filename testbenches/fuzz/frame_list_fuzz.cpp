#include "sim/check/capture/frame_list.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    FrameListReader reader(ByteStream::from_bytes(input, "fuzz"), std::nullopt);
    Time reached{};
    while (const std::optional<ListedFrame> frame = reader.next()) {
        require(frame->start >= reached && frame->end >= frame->start && !frame->bytes.empty());
        reached = frame->end;
    }
}
