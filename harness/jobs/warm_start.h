/* The warm start. Subcarrier k reduces B_k U_k-1 to get T, and its transform is U_k = U_k-1 T. */
#ifndef HARNESS_JOBS_WARM_START_H
#define HARNESS_JOBS_WARM_START_H

#include "harness/jobs/outcome.h"
#include "harness/jobs/tiles.h"
#include "kernels/reducer.h"

typedef struct warm_start warm_start;

/* The arrays of a batch. */
typedef struct {
    const double *bases;
    const cause *causes;
    destination results;
    clll_status *statuses;
    finding *findings;
} warm_arrays;

/* Takes out of `terms` what is promised against the kernel's input, which warm_verify checks. The
 * rest holds of B_k and U_k. */
warm_start *warm_new(const point *at, contract *terms, warm_arrays arrays, int capacity,
                     pool *memory);
/* The batch goes on to the next tile of its chunk, or to the first of another. */
void warm_move_to(warm_start *warm, tile part);
/* May be repeated. A strand keeps its U past a channel that has a cause already, and starts afresh
 * after one that the kernel refuses. Where B_k U_k-1 is too ill-conditioned for doubles, B_k itself
 * is reduced, as a rescue. */
void warm_reduce(warm_start *warm, clll_reducer *reducer);
/* Adds to the findings of the trials without a cause. */
void warm_verify(warm_start *warm);
/* The part of trial i's flops that B_k U_k-1 took. */
uint64_t warm_carry_flops(const warm_start *warm, int i);

#endif
