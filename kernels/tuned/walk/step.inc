/* One complex number in an SSE register, and the part of Algorithm 2 that both loops share. */
#include <math.h>

typedef __m128d pair;

ALWAYS_INLINE pair pair_turn(pair x)
{
    return _mm_permute_pd(x, 1);
}

/* y - r x */
ALWAYS_INLINE pair pair_axpy(pair y, pair x, pair r)
{
    pair signed_im = _mm_xor_pd(_mm_permute_pd(r, 3), _mm_setr_pd(0.0, -0.0));
    return _mm_fmadd_pd(pair_turn(x), signed_im, _mm_fnmadd_pd(x, _mm_movedup_pd(r), y));
}

ALWAYS_INLINE pair pair_round(pair x)
{
    return _mm_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

ALWAYS_INLINE pair pair_abs(pair x)
{
    return _mm_andnot_pd(_mm_set1_pd(-0.0), x);
}

/* What a loop keeps in registers. Real numbers fill both halves of a pair. */
typedef struct {
    logged_step *next;
    pair delta;
    pair max_residual;      /* of any part of a coefficient after rounding */
    pair min_lovasz_margin; /* by which a Lovasz test was decided, in squared length */
    uint64_t update_cost, tests, swaps, swap_flops, size_flops[2]; /* adjacent, and not */
} walker;

/* Writes the step in any case, and keeps it if r is not zero: a branch would be a coin toss. */
ALWAYS_INLINE void log_step(walker *w, pair r, const int *order, int k, int l, bool adjacent)
{
    uint64_t acts = _mm_movemask_pd(_mm_cmp_pd(r, _mm_setzero_pd(), _CMP_NEQ_OQ)) != 0;
    _mm_storeu_pd(&w->next->r.re, r);
    w->next->columns = (uint32_t)order[k] << 16 | (uint32_t)order[l];
    w->next += acts;
    w->size_flops[!adjacent] += -acts & (w->update_cost + cost_mu_update(l));
}

/* The test for the size-reduced coefficient z. `new_left` is what a swap would make of `left`. */
ALWAYS_INLINE bool must_swap(walker *w, pair z, pair left, pair right, pair *new_left)
{
    pair weighted = z * left, margin = _mm_fnmadd_pd(w->delta, left, right);
    pair halves = weighted * z, along = halves + pair_turn(halves);
    *new_left = right + along;
    margin += along;
    w->tests++;
    w->max_residual = _mm_max_pd(w->max_residual, pair_abs(z));
    w->min_lovasz_margin = _mm_min_pd(w->min_lovasz_margin, pair_abs(margin));
    return _mm_movemask_pd(margin) & 1;
}

/* Updates the two lengths and the order, and returns the new mu_k,k-1. */
ALWAYS_INLINE pair swap_lengths(walker *w, pair *norm, int *order, int k, int n, pair z,
                                pair new_left)
{
    pair shrink = norm[k - 1] / new_left;
    int held = order[k];
    order[k] = order[k - 1];
    order[k - 1] = held;
    norm[k - 1] = new_left;
    norm[k] *= shrink;
    w->swaps++;
    w->swap_flops += cost_swap(n, k);
    return _mm_xor_pd(z, _mm_setr_pd(0.0, -0.0)) * shrink;
}

/* The two coefficients of a later row, for a swap that took z to new_z. */
ALWAYS_INLINE void swap_update_pair(pair *both, pair z, pair new_z)
{
    pair lower = pair_axpy(both[0], both[1], z);
    both[0] = pair_axpy(both[1], lower, -new_z);
    both[1] = lower;
}

ALWAYS_INLINE walker walker_start(const walk_scratch *room)
{
    return (walker){.next = room->log,
                    .update_cost = room->plan->update_cost,
                    .delta = _mm_set1_pd(room->plan->settings->delta),
                    .min_lovasz_margin = _mm_set1_pd(INFINITY)};
}

/* No Gram-Schmidt length ever exceeds the longest column, so that makes the margin relative. */
ALWAYS_INLINE void walker_finish(const walk_scratch *room, const walker *w, const pair *norm,
                                 walk_result *found)
{
    found->steps = (int)(w->next - room->log);
    found->shortest = norm[0][0];
    for (int k = 1; k < room->plan->n; k++)
        found->shortest = min_real(found->shortest, norm[k][0]);
    found->decision_margin = min_real(0.5 - max_real(w->max_residual[0], w->max_residual[1]),
                                      w->min_lovasz_margin[0] / found->longest);
    /* A memset of this size would be a slow string instruction. */
#pragma GCC unroll 32
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        found->counts[kind] = 0;
    found->counts[COUNT_ITERATIONS] = found->counts[COUNT_LOVASZ_TESTS] = w->tests;
    found->counts[COUNT_SWAPS] = w->swaps;
    found->counts[COUNT_SIZE_REDUCTIONS] = found->steps;
    found->counts[COUNT_FLOPS_SIZE_ADJACENT] = w->size_flops[0];
    found->counts[COUNT_FLOPS_SIZE_FULL] = w->size_flops[1];
    found->counts[COUNT_FLOPS_LOVASZ] = COST_LOVASZ_TEST * w->tests;
    found->counts[COUNT_FLOPS_SWAP] = w->swap_flops;
}

/* False once the result is sure to fail walk_is_certain. This puts the best case in the place of
 * what is not yet known: U is a permutation, and the first vector, which no swap lengthens, ends as
 * the shortest. All else only gets worse. */
static __attribute__((noinline)) bool walk_may_go_on(const walk_scratch *room, walker w,
                                                     const pair *norm, walk_result *found)
{
    double total = 0; /* a minimum can lose a NaN, and a sum cannot */
    for (int k = 0; k < room->plan->n; k++)
        total += norm[k][0];
    walker_finish(room, &w, norm, found);
    found->shortest = norm[0][0];
    return total < INFINITY && walk_is_certain(room, found, room->plan->n);
}
