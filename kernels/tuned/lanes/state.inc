/* What the lanes hold, and arithmetic on their entries. The parts of an entry are separate vectors.
 *
 * An instruction set provides the types real, vec and mask, LANES, and the operations of
 * kernels/tuned/portable.inc. IN_FLOATS is 1 for single precision, and 0 for doubles. */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/integers.h"
#include "kernels/steps/precision.h"
#include "kernels/tuned/lanes/lanes.h"

#if IN_FLOATS
#define LANE_TIE_MARGIN 0x1p-16
#else
#define LANE_TIE_MARGIN TIE_MARGIN
#endif

typedef struct {
    vec re, im;
} entry;

/* The size reductions that have yet to be applied to B and U; see log.inc. */
typedef struct {
    vec blank;               /* an entry of `columns` without its origins */
    real *re, *im, *columns; /* of each entry */
    uint16_t *by_lane;       /* the numbers of the entries, sorted */
    ptrdiff_t length;
} update_log;

/* Counts are whole numbers, held as reals. */
typedef struct {
    vec iterations, tests, deep_tests, swaps, sort_swaps, insertions, size_reductions, sorts;
    vec adjacent_flops, full_flops, swap_flops;
} lane_counts;

typedef struct {
    update_log log;
    lane_counts counts;
    vec longest, total_length; /* squared, of the input columns */
    vec first_shortest;        /* squared, of the first Gram-Schmidt vectors */
    vec largest_mu;            /* of the parts that the guard would have looked at */
    mask sound;                /* the lanes that have not given up */

    const stage_plan *plan;
    vec *work, *mu;
    vec *basis, *transform; /* unless their updates are logged */
    vec *norm, *fresh_norm, *origin;
    vec *growth; /* of each column; see grown */
    real delta, iteration_limit, update_cost;
    bool may_grow; /* size reductions were skipped */

    /* These are constants wherever a shape has code of its own. */
    bool logs, is_fixed;
    int parts;
    ptrdiff_t m, n;
} lanes;

ALWAYS_INLINE vec vec_where(mask where, vec x)
{
    return vec_select(where, x, (vec){0});
}

ALWAYS_INLINE void add_where(mask where, vec *sum, real amount)
{
    *sum = vec_select(where, *sum + amount, *sum);
}

ALWAYS_INLINE void exchange_where(mask where, vec *x, vec *y, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        vec held = x[i], other = y[i];
        x[i] = vec_select(where, other, held);
        y[i] = vec_select(where, held, other);
    }
}

ALWAYS_INLINE void give_up_unless(lanes *g, mask holds)
{
    g->sound = mask_both(g->sound, holds);
}

ALWAYS_INLINE entry entry_get(const vec *array, ptrdiff_t i, int parts)
{
    return (entry){array[parts * i], parts == 2 ? array[2 * i + 1] : (vec){0}};
}

ALWAYS_INLINE void entry_set(vec *array, ptrdiff_t i, int parts, entry x)
{
    array[parts * i] = x.re;
    if (parts == 2)
        array[2 * i + 1] = x.im;
}

ALWAYS_INLINE entry entry_select(mask where, entry x, entry otherwise)
{
    return (entry){vec_select(where, x.re, otherwise.re), vec_select(where, x.im, otherwise.im)};
}

/* y - r x, rounded as the inner loop axpy rounds it. */
ALWAYS_INLINE entry entry_axpy(entry y, entry x, entry r, int parts)
{
    if (parts == 1)
        return (entry){vec_fnma(r.re, x.re, y.re), y.im};
    return (entry){vec_fma(r.im, x.im, vec_fnma(r.re, x.re, y.re)),
                   vec_fnma(r.im, x.re, vec_fnma(r.re, x.im, y.im))};
}

ALWAYS_INLINE void entries_axpy(vec *y, const vec *x, entry r, ptrdiff_t count, int parts)
{
    for (ptrdiff_t i = 0; i < count; i++)
        entry_set(y, i, parts,
                  entry_axpy(entry_get(y, i, parts), entry_get(x, i, parts), r, parts));
}

ALWAYS_INLINE vec entry_norm(entry x, int parts)
{
    return parts == 2 ? x.re * x.re + x.im * x.im : x.re * x.re;
}

ALWAYS_INLINE vec entry_size(entry x, int parts)
{
    if (parts == 1)
        return vec_abs(x.re);
    return vec_abs(x.re) + vec_abs(x.im);
}

/* mu is a triangle without its diagonal. */
ALWAYS_INLINE vec *mu_row(const lanes *g, ptrdiff_t k)
{
    return g->mu + (k * (k - 1) >> 1) * g->parts;
}

ALWAYS_INLINE vec *work_column(const lanes *g, ptrdiff_t k)
{
    return g->work + k * g->m * g->parts;
}

ALWAYS_INLINE vec *basis_column(const lanes *g, ptrdiff_t k)
{
    return g->basis + k * g->m * g->parts;
}

ALWAYS_INLINE vec *transform_column(const lanes *g, ptrdiff_t k)
{
    return g->transform + k * g->n * g->parts;
}

/* In floats B stays as it came, and B U is formed at the end: that is cheaper, and rounds less. */
ALWAYS_INLINE bool carries_basis(const lanes *g)
{
    return !g->logs && !IN_FLOATS;
}

ALWAYS_INLINE vec shortest_norm(const lanes *g)
{
    vec shortest = g->norm[0];
    for (ptrdiff_t k = 1; k < g->n; k++)
        shortest = vec_min(shortest, g->norm[k]);
    return shortest;
}

ALWAYS_INLINE void place_lanes(lanes *g, void *scratch)
{
    ptrdiff_t n = g->n;
    g->norm = scratch;
    g->fresh_norm = g->norm + n;
    g->origin = g->fresh_norm + n;
    g->growth = g->origin + n;
    g->mu = g->growth + n;
    g->work = mu_row(g, n);
    g->basis = work_column(g, n);
    g->transform = basis_column(g, n);
}
