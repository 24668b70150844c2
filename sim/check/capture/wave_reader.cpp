#include "sim/check/capture/wave_reader.h"

#include <fmt/core.h>

#include "models/core/error.h"
#include "sim/check/capture/capture_format.h"

namespace panelsim {

std::unique_ptr<WaveReader> open_wave(ByteStream stream, std::optional<Time> timescale) {
    const CaptureFormat format = sniff_capture_format(stream);
    if (format == CaptureFormat::vcd) return open_vcd(std::move(stream), timescale);
    if (format == CaptureFormat::fst) return open_fst(std::move(stream), timescale);
    if (format == CaptureFormat::csv) return open_csv_wave(std::move(stream), timescale);
    throw InputError(fmt::format("{}: is not a waveform; give a VCD or an FST", stream.name()));
}

}  // namespace panelsim
