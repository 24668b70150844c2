#pragma once

#include <cstddef>
#include <vector>

namespace panelsim {

/// Asks the kernel to back a range with huge pages where it can.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Reserves room for a frame's worth of data. Faulting that in 4 KiB at a time is half the cost of a sweep's
/// point.
template <typename T>
void reserve_large(std::vector<T>& buffer, std::size_t count) {
    if (buffer.capacity() >= count) return;
    buffer.reserve(count);
    prefer_huge_pages(buffer.data(), count * sizeof(T));
}

}  // namespace panelsim
