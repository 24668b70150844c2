#include "models/core/large_buffer.h"

#include <sys/mman.h>

#include <memory>

namespace panelsim {

void prefer_huge_pages(void* start, std::size_t bytes) {
    constexpr std::size_t huge_page = 2 << 20;
    if (std::align(huge_page, huge_page, start, bytes) != nullptr)
        madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

}  // namespace panelsim
