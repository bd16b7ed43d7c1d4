/* Effective LLL with and without the growth guard. */
#include "harness/jobs/probe/inspect.h"

#include <math.h>

enum {
    GROWTH_POINTS = 13,
    BITS_PER_POINT = 4
};
enum {
    STANDARD,
    GUARDED,
    UNGUARDED,
    UNGUARDED_EFFECTIVE,
    GUARDED_EFFECTIVE
};
enum {
    UNGUARDED_WRONG,
    UNGUARDED_SILENTLY_WRONG,
    GUARDED_WRONG,
    RESCUES,
    GUARDED_FLOPS,
    GUARD_EXTRA_FLOPS,
    GROWTH_PAST_BITS,
    EFFECTIVE_FLOPS = GROWTH_PAST_BITS + GROWTH_POINTS,
    EFFECTIVE_GUARD_FLOPS
};

static double largest_entry(const batch *run)
{
    double largest = run->statuses[0] == CLLL_OK ? 0 : INFINITY;
    for (size_t i = 0; i < transform_doubles(run->size); i++)
        largest = fmax(largest, fabs(run->transforms[i]));
    return largest;
}

static void look(specimen *s, double *values)
{
    const batch *standard = &s->runs[STANDARD], *guarded = &s->runs[GUARDED];
    const batch *unguarded = &s->runs[UNGUARDED], *effective = &s->runs[GUARDED_EFFECTIVE];
    bool wrong = !same_transform(standard, unguarded);
    double largest = largest_entry(&s->runs[UNGUARDED_EFFECTIVE]);
    values[UNGUARDED_WRONG] = wrong;
    values[UNGUARDED_SILENTLY_WRONG] = wrong && unguarded->statuses[0] == CLLL_OK;
    values[GUARDED_WRONG] = !same_transform(standard, guarded);
    values[RESCUES] = count_of(guarded, COUNT_RESCUES);
    values[GUARDED_FLOPS] = count_of(guarded, COUNT_FLOPS);
    values[EFFECTIVE_FLOPS] = count_of(effective, COUNT_FLOPS);
    /* Only the guard makes non-adjacent size reductions in effective LLL. */
    values[EFFECTIVE_GUARD_FLOPS] = count_of(effective, COUNT_FLOPS_SIZE_FULL);
    /* Some of them save work in the final size reduction. A wrong run cannot show how much, so
     * there the guard is charged in full. */
    values[GUARD_EXTRA_FLOPS] = wrong ? values[EFFECTIVE_GUARD_FLOPS]
                                      : values[GUARDED_FLOPS] - count_of(unguarded, COUNT_FLOPS);
    for (int i = 0; i < GROWTH_POINTS; i++)
        values[GROWTH_PAST_BITS + i] = largest >= ldexp(1, (i + 1) * BITS_PER_POINT);
}

const experiment stability_experiment = {
    .name = "stability",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels =
        {
            [STANDARD] = {.algorithm = "lll"},
            [GUARDED] = {.algorithm = "effective-full"},
            [UNGUARDED] = {.algorithm = "effective-full", .unguarded = true},
            [UNGUARDED_EFFECTIVE] = {.algorithm = "effective", .unguarded = true},
            [GUARDED_EFFECTIVE] = {.algorithm = "effective"},
        },
    .quantities =
        {
            [UNGUARDED_WRONG] = {.name = "unguarded_wrong"},
            [UNGUARDED_SILENTLY_WRONG] = {.name = "unguarded_silently_wrong"},
            [GUARDED_WRONG] = {.name = "guarded_wrong"},
            [RESCUES] = {.name = "rescues"},
            [GUARDED_FLOPS] = {.name = "guarded_flops"},
            [GUARD_EXTRA_FLOPS] = {.name = "guard_extra_flops"},
            [GROWTH_PAST_BITS] = {.name = "growth_past_bits",
                                  .count = GROWTH_POINTS,
                                  .first = BITS_PER_POINT,
                                  .step = BITS_PER_POINT},
            [EFFECTIVE_FLOPS] = {.name = "effective_flops"},
            [EFFECTIVE_GUARD_FLOPS] = {.name = "effective_guard_flops"},
        },
};
