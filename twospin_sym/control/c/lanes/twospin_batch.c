#include "twospin_batch.h"

#include <string.h>

extern const twospin_batch twospin_batches_2[], twospin_batches_4[], twospin_batches_8[];
extern const twospin_propagator twospin_propagator_2, twospin_propagator_4, twospin_propagator_8;

int twospin_most_lanes(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 4;
#endif
    return 2;
}

const twospin_batch *twospin_find_batch(const char *name, int lanes)
{
    const twospin_batch *batch = lanes == 2 ? twospin_batches_2 : NULL;
#ifdef __x86_64__
    if (lanes <= twospin_most_lanes())
        batch = lanes == 8 ? twospin_batches_8 : lanes == 4 ? twospin_batches_4 : batch;
#endif
    while (batch && batch->name && strcmp(batch->name, name))
        batch++;
    return batch && batch->name ? batch : NULL;
}

const twospin_propagator *twospin_find_propagator(int lanes)
{
#ifdef __x86_64__
    if ((lanes == 4 || lanes == 8) && lanes <= twospin_most_lanes())
        return lanes == 8 ? &twospin_propagator_8 : &twospin_propagator_4;
#endif
    return lanes == 2 ? &twospin_propagator_2 : NULL;
}

void twospin_states_at(size_t count, const double *omega, const double *r0, const double *s,
    const int *rising, const double *t, twospin_state *states, twospin_status *statuses)
{
    enum { BLOCK = 64, OUTPUTS = sizeof(twospin_state_of_extremal_result) / sizeof(double) };
    const twospin_batch *batch = twospin_find_batch("state_of_extremal", twospin_most_lanes());
    double direction[BLOCK], table[OUTPUTS][BLOCK], *rows[OUTPUTS], point[OUTPUTS];
    for (int k = 0; k < OUTPUTS; k++)
        rows[k] = table[k];
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t size = count - first < BLOCK ? count - first : BLOCK;
        const twospin_column columns[]
            = {{omega + first, 1}, {r0 + first, 1}, {s + first, 1}, {direction, 1}, {t + first, 1}};
        for (size_t i = 0; i < size; i++)
            direction[i] = rising[first + i] ? 1.0 : -1.0;
        batch->run(size, columns, rows);
        for (size_t i = 0, n = first; i < size; i++, n++) {
            for (int k = 0; k < OUTPUTS; k++)
                point[k] = table[k][i];
            statuses[n] = twospin_check_extremal(omega[n], r0[n], s[n]);
            if (statuses[n] == TWOSPIN_OK && point[OUTPUTS - 1] <= 1.0)
                memcpy(&states[n], point, sizeof(twospin_state));
            else
                statuses[n] = twospin_state_at(omega[n], r0[n], s[n], rising[n], t[n], &states[n]);
        }
    }
}
