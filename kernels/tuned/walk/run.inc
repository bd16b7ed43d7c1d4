/* The walk for an x86 instruction set, after its inner loops and its lanes. */
/* clang-format off */
#include "kernels/tuned/walk/certainty.inc"
#include "kernels/tuned/walk/step.inc"
#include "kernels/tuned/walk/cholesky.inc"
#include "kernels/tuned/walk/replay.inc"
#include "kernels/tuned/walk/unrolled.inc"
#include "kernels/tuned/walk/wide.inc"
/* clang-format on */

static bool run_walk(const walk_scratch *room, const double *basis, const destination *target)
{
    int n = room->plan->n;
    walk_result found;
    found.counts[COUNT_ITERATIONS] = 0;
    bool stands = n > UNROLLED_N || skips_reductions(room->plan)
                      ? walk_wide(room, basis, *target, &found)
                      : walk_unrolled(room, basis, *target, &found, n);
    if (!stands && target->record)
        target->record->counts[COUNT_ITERATIONS] = found.counts[COUNT_ITERATIONS];
    return stands;
}
