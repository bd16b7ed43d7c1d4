/* The walk: the loop of lll or effective on one complex basis, from a Cholesky factor.
 *
 * That factor takes half the time of a GSO, and rounds differently. So the walk works on mu and the
 * Gram-Schmidt lengths alone, logs its size reductions, and keeps how close any decision came to
 * going the other way. The log is replayed on B and U with the operations of the steps. The result
 * stands only if the closest call was far clearer than the rounding error; if not, or if a
 * safeguard might act, no result is written and the basis falls back to the steps. */
#ifndef KERNELS_TUNED_WALK_WALK_H
#define KERNELS_TUNED_WALK_WALK_H

#include "kernels/tuned/plan.h"

enum {
    UNROLLED_N = 12, /* lll has code for each k up to here */
    CHUNK = 8        /* above, it size-reduces this many entries of mu at a time */
};

/* b_to -= r b_from, with the columns named by their position in the input. */
typedef struct {
    scalar r;
    const double *source; /* the row of mu of b_from, while the wide walk is at one k */
    uint32_t columns;     /* to << 16 | from */
} logged_step;

typedef struct {
    const stage_plan *plan;
    lattice *lat; /* lends its work and gram */
    logged_step *log;
    double *replayed, *mu, *norm;
    double *u_entry_bound; /* by origin; only effective needs it */
    void *rows;
    int *order, *extent; /* extent: the entries of a replayed column that may not be zero */
} walk_scratch;

/* False if the basis is left to the steps. Its record then has the iterations spent on it. */
typedef bool walk_function(const walk_scratch *room, const double *basis,
                           const destination *target);

static inline bool is_walked(const stage_plan *plan)
{
    const stage_kind *stages = plan->stages;
    return plan->parts == 2 && stages[0] != STAGE_SORTED_GSO && stages[2] == NO_STAGE &&
           (stages[1] == STAGE_LLL || stages[1] == STAGE_EFFECTIVE);
}

/* The entries of a row of mu, in whole chunks. */
static inline size_t walk_row_entries(size_t n)
{
    return (n + CHUNK - 1) / CHUNK * CHUNK;
}

static inline int walk_log_capacity(int n)
{
    return n <= UNROLLED_N ? 4 * n * n + 64 : 2 * n + 256;
}

#endif
