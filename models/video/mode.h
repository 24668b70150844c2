// A video mode.
#pragma once

#include <string>

#include "models/core/units.h"

namespace panelsim {

/// Limits on a mode, far above any notebook panel.
constexpr int max_active_size = 16384;
constexpr int max_total_size = 65535;
constexpr long max_picture_pixels = 8192L * 8192;

/// One direction of the raster: active, front porch, sync, back porch.
struct Axis {
    int active = 0;
    int front = 0;
    int sync = 0;
    int back = 0;
    bool sync_positive = false;

    int blank() const { return front + sync + back; }
    int total() const { return active + blank(); }
    bool operator==(const Axis& other) const {
        return active == other.active && front == other.front && sync == other.sync && back == other.back &&
               sync_positive == other.sync_positive;
    }
};

struct Mode {
    Frequency pixel_clock;
    Axis h;
    Axis v;

    double frame_rate_hz() const { return pixel_clock.hz() / h.total() / v.total(); }
    Time line_time() const { return pixel_clock.duration_of(h.total()); }
    Time frame_time() const { return pixel_clock.duration_of(std::int64_t{h.total()} * v.total()); }
    bool operator==(const Mode& other) const {
        return pixel_clock == other.pixel_clock && h == other.h && v == other.v;
    }
};

}  // namespace panelsim
