/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin_batch.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <math.h>
#include <string.h>
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif
#define LANES 4
#define BATCHES twospin_batches_4
#include "formulas.h"
#include "propagation.h"
#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
