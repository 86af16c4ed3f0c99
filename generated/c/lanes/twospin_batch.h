/* Written by `twospin generate` for twospin. Do not edit. */
/* Many points at once, across the vector lanes of the processor that runs the program.
 *
 * Compile every .c file of this folder, and ../twospin.c, with GCC or Clang.
 */
#ifndef TWOSPIN_BATCH_H
#define TWOSPIN_BATCH_H

#include <stddef.h>

#include "../twospin.h"

#ifdef __cplusplus
extern "C" {
#endif

/* twospin_state_at for each of `count` points. */
void twospin_states_at(size_t count, const double *omega, const double *r0, const double *s,
    const int *rising, const double *t, twospin_state *states, twospin_status *statuses);

typedef struct {
    const double *values;
    ptrdiff_t step; /* from one point to the next; 0 if all share a value */
} twospin_column;

/* One formula of twospin.h. `run` reads a column for each input and fills a row for each output. */
typedef struct {
    const char *name;
    int inputs, outputs;
    void (*run)(size_t count, const twospin_column *inputs, double *const *outputs);
} twospin_batch;

/* 8 with AVX-512, 4 with AVX2, and otherwise 2. */
int twospin_most_lanes(void);

/* NULL unless that formula is compiled, and this processor has that many lanes. */
const twospin_batch *twospin_find_batch(const char *name, int lanes);

typedef struct {
    ptrdiff_t slices;
    const double *fields; /* ux and uy of each slice */
    twospin_column durations;
} twospin_pulse;

/* Eq. 1 for `count` spins, whose first two columns are the offset and the scale of the field. */
typedef struct {
    /* Fills four rows with the propagators, as quaternions. */
    void (*forward)(twospin_pulse pulse, size_t count, const twospin_column *spins, double *const *rows);
    /* The further columns are a weight, and the m of goal_error. `slopes` has a row for each ux,
     * then one for each uy, and one for lengthening every slice alike. It has a column for each
     * spin; or, if `summed`, one for each lane, to which the spins' slopes are added.
     */
    void (*backward)(twospin_pulse pulse, size_t count, const twospin_column *spins, double *slopes, int summed);
} twospin_propagator;

/* NULL unless this processor has that many lanes. */
const twospin_propagator *twospin_find_propagator(int lanes);

#ifdef __cplusplus
}
#endif

#endif
