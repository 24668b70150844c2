// Waveforms, VCD, FST or CSV: first the variables, then the changes of those that are watched.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/core/units.h"
#include "sim/check/capture/byte_stream.h"

namespace panelsim {

/// Limits on a waveform, far above real use.
constexpr std::size_t max_wave_variables = 4'000'000;
constexpr std::size_t max_wave_scope_depth = 256;
constexpr std::size_t max_wave_path_bytes = 8192;
constexpr std::size_t max_wave_path_bytes_in_all = std::size_t{1} << 30;
constexpr int max_wave_variable_width = 1 << 21;

struct WaveVariable {
    enum class Kind { logic, real, other };

    /// Scopes and name, joined by dots, without the bit range: `tb.d` for `d [2:0]` and for a lone `d [1]`.
    std::string path;
    Kind kind = Kind::logic;
    int width = 1;
    int msb = 0;  ///< the index of the leftmost bit, which is below `lsb` in an ascending range
    int lsb = 0;
    bool indexed = false;      ///< the file gives a range or an index
    std::uint32_t signal = 0;  ///< the same for aliases; counted from 0
};

struct WaveHeader {
    std::string file;  ///< for messages
    Time timescale{};
    std::vector<WaveVariable> variables;
};

/// A real variable, or up to 64 bits of a logic one.
struct WaveWatch {
    std::size_t variable = 0;  ///< an index into WaveHeader::variables
    int offset = 0;            ///< which bit, counted from the rightmost, becomes bit 0 of a change
};

struct WaveChange {
    Time time{};
    std::uint64_t value = 0;     ///< H is 1 and L is 0; unknown and floating bits are 0
    std::uint64_t unknown = 0;   ///< X, U, W and -; not 0 for a real without a value
    std::uint64_t floating = 0;  ///< Z
    std::uint32_t watch = 0;     ///< an index into the list given to WaveReader::watch

    double real() const {
        double number = 0;
        std::memcpy(&number, &value, sizeof number);
        return number;
    }
};

class WaveReader {
public:
    virtual ~WaveReader() = default;

    virtual const WaveHeader& header() const = 0;
    /// Call once, before read. Watches may share a signal.
    virtual void watch(const std::vector<WaveWatch>& watches) = 0;
    /// Replaces `changes` with the next ones in time order; false, with none, at the end. A watch is unknown
    /// until its first change and while dumping is off. A change may repeat a value, and of several to one
    /// watch at one time the last holds. Throws InputError.
    virtual bool read(std::vector<WaveChange>& changes) = 0;
    /// Every change before this time has been delivered. At the end, the file's last time.
    virtual Time time_reached() const = 0;
    /// At the end: whether the file stops in the middle of something. Its last, partial, time step is
    /// dropped.
    virtual bool cut_short() const = 0;
};

/// These read the header. A `timescale` replaces the file's own. They throw InputError.
std::unique_ptr<WaveReader> open_vcd(ByteStream stream, std::optional<Time> timescale = {});
std::unique_ptr<WaveReader> open_fst(ByteStream stream, std::optional<Time> timescale = {});
/// A logic analyser's table: a column of times, and one of 0, 1 or X for each channel.
std::unique_ptr<WaveReader> open_csv_wave(ByteStream stream, std::optional<Time> timescale = {});
bool begins_as_csv_wave(std::string_view text);
/// Any of them, by content.
std::unique_ptr<WaveReader> open_wave(ByteStream stream, std::optional<Time> timescale = {});

}  // namespace panelsim
