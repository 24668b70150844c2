#include "sim/batch/sweep/tape.h"

#include <sys/mman.h>

#include <atomic>

namespace panelsim {

static_assert(std::atomic<std::int64_t>::is_always_lock_free, "a lock would not reach across processes");

Tape::Tape() {
    void* mapped = mmap(nullptr, memory_bytes, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    m_memory = static_cast<std::uint8_t*>(mapped);
}

Tape::~Tape() { munmap(m_memory, memory_bytes); }

}  // namespace panelsim
