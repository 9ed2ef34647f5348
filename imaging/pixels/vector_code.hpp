#pragma once

// A function marked WIDE_WHERE_POSSIBLE is also compiled for AVX2, and the program picks that code
// at its start if the processor has AVX2. The results are the same.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define WIDE_WHERE_POSSIBLE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_WHERE_POSSIBLE
#endif
