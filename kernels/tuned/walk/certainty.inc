/* When the result of a walk may stand. */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/precision.h"
#include "kernels/tuned/walk/walk.h"

/* The range of squared lengths that the walk takes, and the largest ratio of two of them. */
#define WALK_LONGEST 0x1p60
#define WALK_MAX_SPREAD 0x1p30
#define WALK_MAX_CONDITION_SQUARED 0x1p33
/* The rounding error of a double, times a safety factor of 2^9. */
#define WALK_ERROR_PER_CONDITION_SQUARED 0x1p-44

/* What a walk found. Lengths are squared. */
typedef struct {
    int steps;              /* in the log and not yet replayed */
    const int *order;       /* the input column that ends at each position */
    double longest;         /* of the input columns */
    double first_shortest;  /* of the Gram-Schmidt vectors at the start */
    double shortest;        /* and at the end */
    double decision_margin; /* of the closest call: absolute for mu, relative for lengths */
    double largest_mu;      /* of the parts that the guard would have looked at */
    uint64_t counts[COUNT_KINDS];
} walk_result;

static inline bool skips_reductions(const stage_plan *plan)
{
    return plan->stages[1] == STAGE_EFFECTIVE;
}

/* Whether the fresh factor leaves any digits to work with. False for NaN. */
static inline bool walk_may_start(const stage_plan *plan, const walk_result *found)
{
    double spread = is_on_gram(plan) ? 1 / (TRUSTED_SHARE * CLEARANCE) : WALK_MAX_SPREAD;
    return found->longest < WALK_LONGEST && found->first_shortest > 1 / WALK_LONGEST &&
           found->first_shortest > found->longest / spread;
}

/* Whether the steps would neither have used the guard nor have looked for drift. */
static inline bool growth_was_harmless(const walk_scratch *room, const walk_result *found)
{
    int n = room->plan->n;
    double mu = CLEARANCE * found->largest_mu, bound = 0;
    for (int k = 0; k < n; k++)
        bound = max_real(bound, room->u_entry_bound[k]);
    return mu < LARGEST_GROWTH &&
           mu * mu * found->longest <
               GROWTH_TIMES_CONDITION * GROWTH_TIMES_CONDITION * found->first_shortest &&
           precision_is_ample(bound, CLEARANCE * n * found->longest,
                              found->shortest * TOLERATED_CANCELLATION * TOLERATED_CANCELLATION);
}

/* The terms of B U over the shortest vector, squared, measure the squared condition number, which
 * multiplies the rounding error of a Cholesky factor. The decision margin must exceed that. */
ALWAYS_INLINE bool walk_is_certain(const walk_scratch *room, const walk_result *found,
                                   double squared_norm_of_u)
{
    double terms = squared_norm_of_u * found->longest;
    double most =
        is_on_gram(room->plan) ? TOLERATED_CANCELLATION / CLEARANCE : WALK_MAX_CONDITION_SQUARED;
    return terms < most * found->shortest &&
           WALK_ERROR_PER_CONDITION_SQUARED * terms <
               (found->decision_margin - 4 * TIE_MARGIN) * found->shortest &&
           found->counts[COUNT_ITERATIONS] < room->plan->settings->iteration_limit &&
           (!skips_reductions(room->plan) || growth_was_harmless(room, found));
}
