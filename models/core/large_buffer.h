#pragma once

#include <cstddef>
#include <vector>

namespace panelsim {

constexpr std::size_t huge_page_bytes = 2 << 20;

/// Asks the kernel to back a range with huge pages where it can.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Reserves room for a frame's worth of data. Faulting that in 4 KiB at a time is half the cost of a sweep's
/// point.
template <typename T>
void reserve_large(std::vector<T>& buffer, std::size_t count) {
    if (buffer.capacity() >= count) return;
    // The spare room lets the last part of the data lie in a huge page too.
    buffer.reserve(count * sizeof(T) < huge_page_bytes ? count : count + huge_page_bytes / sizeof(T));
    prefer_huge_pages(buffer.data(), buffer.capacity() * sizeof(T));
}

}  // namespace panelsim
