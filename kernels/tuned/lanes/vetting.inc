/* When the result of a lane may stand. */

/* Floats hold every whole number up to this. */
#define LARGEST_COUNT 0x1p24
/* In floats, the largest growth of a column over the shortest squared Gram-Schmidt length. */
#define FLOAT_GROWTH_LIMIT 0x1p22

enum {
    PASSES_BETWEEN_CHECKS = 4,
    /* For each column. Rounding can make floats go round in circles even if nothing grows. */
    MOST_FLOAT_PASSES = 32
};

/* No scaling is needed, and no column may be dependent. NaN spreads to the last length. */
ALWAYS_INLINE void vet_factorisation(lanes *g)
{
    vec shortest = g->first_shortest = shortest_norm(g);
    give_up_unless(g, vec_less(g->total_length, vec_splat((real)(1 / SAFE_LENGTH / CLEARANCE))));
    give_up_unless(g, vec_less(vec_splat((real)(SAFE_LENGTH * CLEARANCE)), shortest));
    give_up_unless(g, vec_less(g->longest * (real)(SUSPECT_SHARE * CLEARANCE), shortest));
}

/* All that this looks at only ever rises. */
ALWAYS_INLINE void vet_accounts(lanes *g)
{
    vec mu = g->largest_mu;
    give_up_unless(g, vec_less(mu, vec_splat(LARGEST_GROWTH)));
    give_up_unless(g, vec_less(mu * mu * g->longest,
                               g->first_shortest * (real)(GROWTH_TIMES_CONDITION *
                                                          GROWTH_TIMES_CONDITION / CLEARANCE)));
    give_up_unless(g, vec_less(all_flops(g), vec_splat(LARGEST_COUNT)));
    give_up_unless(g,
                   vec_less(g->counts.iterations + g->counts.tests, vec_splat(g->iteration_limit)));
}

/* `shortest` is the least squared Gram-Schmidt length of the result. Returns a squared length:
 * restore_precision leaves a result in doubles alone if every column of U stays below it. */
ALWAYS_INLINE vec vet_growth(lanes *g, vec shortest)
{
    vec growth = {0}, total = {0};
    for (ptrdiff_t k = 0; k < g->n; k++) {
        growth = vec_max(growth, g->growth[k]);
        total += g->growth[k] + g->norm[k];
    }
    /* A maximum or a minimum can lose a NaN, and a sum cannot. */
    give_up_unless(g, vec_less(total, vec_splat(INFINITY)));
#if IN_FLOATS
    give_up_unless(g, vec_less(growth, shortest * (real)FLOAT_GROWTH_LIMIT));
    return vec_splat(INFINITY);
#else
    bool on_gram = is_on_gram(g->plan);
    vec allowed =
        shortest * (TOLERATED_CANCELLATION * (on_gram ? 1 : TOLERATED_CANCELLATION) / CLEARANCE);
    mask ample = vec_less(2 * growth * growth * g->total_length, allowed);
    give_up_unless(g, g->may_grow ? ample : vec_less(growth, vec_splat(EXACT_LIMIT)));
    return vec_select(ample, vec_splat(INFINITY), allowed / g->longest);
#endif
}

/* Gives up the lanes that are sure to fail at the end, and no others: in floats that would change
 * the result. No stage lengthens the first vector, so it bounds the final shortest one. */
ALWAYS_INLINE void vet_progress(lanes *g)
{
    vet_accounts(g);
    vet_growth(g, g->norm[0] * CLEARANCE);
}

/* Counts down the steps of a sequential loop. */
ALWAYS_INLINE void vet_when_due(lanes *g, int *steps_left)
{
    if (__builtin_expect(--*steps_left == 0, 0)) {
        *steps_left = iterations_between_checks((int)g->n);
        vet_progress(g);
    }
}

/* The last of `done` super-iterations took the progress from `before` to `after`. Returns the lanes
 * in which it rose and that may go on. */
ALWAYS_INLINE mask vet_pass(lanes *g, vec before, vec after, int done, int budget)
{
    if (__builtin_expect(done % PASSES_BETWEEN_CHECKS == 0, 0) && done != budget)
        vet_progress(g);
    if (IN_FLOATS && done > MOST_FLOAT_PASSES * g->n)
        give_up_unless(g, vec_equal(before, after));
    return mask_both(g->sound, vec_less(before, after));
}
