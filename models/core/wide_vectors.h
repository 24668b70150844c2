#pragma once

/// Compiles a function for AVX2 as well. The version is chosen at run time.
#if defined(__x86_64__) && !defined(__clang__)
#define PANELSIM_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define PANELSIM_WIDE_VECTORS
#endif
