// GTKWave's FST library ignores failed writes and allocations, and then crashes or leaves a broken file. It
// is compiled with this as its configuration header, so that those calls throw instead, and its hottest are
// quicker.
#pragma once

#include <gtkwave/fst_config.h>
// These come first, so that the macros below leave their declarations alone.
#include <gtkwave/lz4.h>
#include <stdio.h>   // NOLINT(modernize-deprecated-headers): C reads this too
#include <stdlib.h>  // NOLINT(modernize-deprecated-headers)
#include <string.h>  // NOLINT(modernize-deprecated-headers)
#include <sys/mman.h>
#include <zlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/// Each gives its first argument back, or throws std::bad_alloc or std::system_error.
void* panelsim_fst_allocated(void* memory);
void* panelsim_fst_mapped(void* memory);
FILE* panelsim_fst_scratch(FILE* file);
int panelsim_fst_packed(int status);
/// A stream remembers a failed write, and the library flushes each one before it relies on it.
int panelsim_fst_flush(FILE* file);

#ifdef __cplusplus
}
#else
#define malloc(size) panelsim_fst_allocated(malloc(size))
#define calloc(count, size) panelsim_fst_allocated(calloc(count, size))
#define realloc(memory, size) panelsim_fst_allocated(realloc(memory, size))
#define mmap(...) panelsim_fst_mapped(mmap(__VA_ARGS__))
#define tmpfile() panelsim_fst_scratch(tmpfile())
#define gzclose(file) panelsim_fst_packed(gzclose(file))
// At the library's own level of 9, packing the times is most of the cost of a full waveform.
#define compress2(to, to_size, from, from_size, level) compress2(to, to_size, from, from_size, Z_BEST_SPEED)
#define fflush(file) panelsim_fst_flush(file)

// The library writes each time and copies each value by itself, so a call costs far more than its few bytes.
static inline size_t panelsim_fst_write(const void* bytes, size_t size, size_t count, FILE* file) {
    if (size * count > 8) return fwrite(bytes, size, count, file);
    for (size_t i = 0; i < size * count; ++i) putc_unlocked(((const unsigned char*)bytes)[i], file);
    return count;
}
#define fwrite panelsim_fst_write

static inline void* panelsim_fst_copy(void* to, const void* from, size_t size) {
    if (size == 1) return memcpy(to, from, 1);
    if (size < 8 || size > 16) return memcpy(to, from, size);
    memcpy((char*)to + size - 8, (const char*)from + size - 8, 8);
    return memcpy(to, from, 8);
}
#define memcpy panelsim_fst_copy

// Looking for signals that are equal throughout a block takes a hash and a copy of each, and finds none.
#define FST_DYNAMIC_ALIAS_DISABLE
#define FST_DYNAMIC_ALIAS2_DISABLE

// Scrambled symbols and noise hardly pack, so the search for matches may give up on them sooner.
#define LZ4_compress_default(from, to, size, room) LZ4_compress_fast(from, to, size, room, 4)
#define LZ4_compress(from, to, size) LZ4_compress_default(from, to, size, LZ4_compressBound(size))
#endif
