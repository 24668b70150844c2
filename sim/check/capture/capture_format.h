// Telling the kinds of capture apart by their content.
#pragma once

#include "sim/check/capture/byte_stream.h"

namespace panelsim {

enum class CaptureFormat { vcd, fst, csv, symbol_text, frame_list, kernel_log };

constexpr bool is_waveform(CaptureFormat format) {
    return format == CaptureFormat::vcd || format == CaptureFormat::fst || format == CaptureFormat::csv;
}

/// Peeks at the start of `stream` and takes nothing from it. Throws InputError for an empty or unknown file.
CaptureFormat sniff_capture_format(ByteStream& stream);

}  // namespace panelsim
