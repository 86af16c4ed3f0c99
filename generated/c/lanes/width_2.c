/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin_batch.h"

#define LANES 2
#define BATCHES twospin_batches_2
#include "formulas.h"
#include "propagation.h"
