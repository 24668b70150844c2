#include "models/core/large_buffer.h"

#include <sys/mman.h>

#include <memory>

namespace panelsim {

void prefer_huge_pages(void* start, std::size_t bytes) {
    if (std::align(huge_page_bytes, huge_page_bytes, start, bytes) != nullptr)
        madvise(start, bytes / huge_page_bytes * huge_page_bytes, MADV_HUGEPAGE);
}

}  // namespace panelsim
