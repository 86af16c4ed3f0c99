/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin_batch.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <math.h>
#include <string.h>
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq")
#endif
#define LANES 8
#define BATCHES twospin_batches_8
#include "formulas.h"
#include "propagation.h"
#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
