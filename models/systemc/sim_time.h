// Between the kernel's time, at whatever resolution the bench has set, and femtoseconds.
#pragma once

#include <systemc>

#include "models/core/units.h"

namespace panelsim {

inline Time kernel_resolution() {
    static const Time resolution = from_seconds(sc_core::sc_get_time_resolution().to_seconds());
    return resolution;
}

inline Time now() {
    return kernel_resolution() * static_cast<std::int64_t>(sc_core::sc_time_stamp().value());
}

/// A negative time counts as none.
inline sc_core::sc_time to_sc_time(Time time) {
    return sc_core::sc_time::from_value(
        static_cast<std::uint64_t>(std::max(time, Time{}) / kernel_resolution()));
}

}  // namespace panelsim
