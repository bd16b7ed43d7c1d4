/* What the fast paths share: the stages of a kernel, and their prices. */
#ifndef KERNELS_TUNED_PLAN_H
#define KERNELS_TUNED_PLAN_H

#include "kernels/stages.h"
#include "kernels/steps/lattice.h"

/* The steps sum some lengths in another order, so each of their thresholds is kept at this
 * distance. */
#define CLEARANCE 2

typedef struct {
    int m, n, parts;
    const kernel_settings *settings;
    stage_kind stages[MOST_STAGES + 2]; /* ends with NO_STAGE */
    operations first_factorisation, sorting;
    uint64_t update_cost; /* of a size reduction, without its row of mu */
} stage_plan;

void plan_stages(stage_plan *plan, int m, int n, const kernel_settings *wanted);

static inline bool has_stage(const stage_plan *plan, stage_kind wanted)
{
    for (const stage_kind *stage = plan->stages; *stage != NO_STAGE; stage++)
        if (*stage == wanted)
            return true;
    return false;
}

static inline bool is_on_gram(const stage_plan *plan)
{
    return plan->stages[0] == STAGE_CHOLESKY;
}

/* Without the safeguards of the steps, a loop can go round in circles. So after this many
 * iterations a fast path asks whether its result could still stand, and leaves the basis if not. */
static inline int iterations_between_checks(int n)
{
    return 8 * n + 32;
}

/* A fast path tallies the counts up to sort_swaps, and then its sorts after the first. */
#define COUNT_LATER_SORTS (COUNT_SORT_SWAPS + 1)

/* Works out the other counts from those, and hands them out. */
ALWAYS_INLINE void write_tally(const stage_plan *plan, uint64_t *counts, destination target,
                               int parts)
{
    uint64_t sorts = counts[COUNT_LATER_SORTS];
    operations factorisations = ops_plus(plan->first_factorisation, sorts, plan->sorting);
    counts[COUNT_FLOPS_GSO] = factorisations.flops;
    counts[COUNT_REFACTORISATION_FLOPS] = sorts * plan->sorting.flops;
    count_operations(counts, 1, factorisations);
    /* A test of deep is a flop dearer than Lovasz's, and that flop is a multiplication. */
    count_operations(
        counts,
        (int64_t)(counts[COUNT_FLOPS_LOVASZ] - COST_LOVASZ_TEST * counts[COUNT_LOVASZ_TESTS]),
        REAL_MULTIPLICATION);
    if (is_on_gram(plan))
        count_operations(counts, -(int64_t)counts[COUNT_SIZE_REDUCTIONS],
                         ops_saved_on_diagonal(parts));
    write_counts(target, counts, plan->n, parts, 0, 0);
}

#endif
