/* The inner loops in plain scalar code. */
#include "kernels/steps/integers.h"
#include "kernels/tuned/isa.h"

#include <math.h>

/* x y */
ALWAYS_INLINE scalar multiply(scalar x, scalar y, int parts)
{
    TALLY(1);
    if (parts == 1)
        return (scalar){x.re * y.re, 0};
    return (scalar){fma(x.im, -y.im, x.re * y.re), fma(x.im, y.re, x.re * y.im)};
}

/* sum + x y */
ALWAYS_INLINE scalar multiply_add(scalar sum, scalar x, scalar y, int parts)
{
    TALLY(2);
    if (parts == 1)
        return (scalar){fma(x.re, y.re, sum.re), 0};
    return (scalar){fma(x.im, -y.im, fma(x.re, y.re, sum.re)),
                    fma(x.im, y.re, fma(x.re, y.im, sum.im))};
}

/* Column i of work, conjugated, times column j. The four real products are summed apart. */
ALWAYS_INLINE scalar inner_product(const lattice *lat, int i, int j, int parts)
{
    scalar by_re = {0, 0}, by_im = {0, 0};
    for (int row = 0; row < lat->work_rows; row++) {
        scalar x = scalar_get(work_row(lat, row), i, parts);
        scalar y = scalar_get(work_row(lat, row), j, parts);
        TALLY(2);
        TALLY_KIND(MULTIPLY_ADD, i != j);
        TALLY_KIND(NORM, i == j);
        TALLY_KIND(REAL_ADD, i == j);
        by_re.re = fma(x.re, y.re, by_re.re);
        if (parts == 2) {
            by_re.im = fma(x.re, y.im, by_re.im);
            by_im = (scalar){fma(x.im, y.re, by_im.re), fma(x.im, y.im, by_im.im)};
        }
    }
    return (scalar){by_re.re + by_im.im, by_re.im - by_im.re};
}

static inline void axpy(double *y, const double *x, scalar r, int count, int parts)
{
    for (int i = 0; i < count; i++) {
        scalar before = scalar_get(y, i, parts);
        TALLY_KIND(MULTIPLY_ADD, 1);
        scalar_set(y, i, parts,
                   multiply_add(before, scalar_negate(r), scalar_get(x, i, parts), parts));
    }
}

static void subtract_rows(const lattice *lat, double *y, const double *r, int rows, int count)
{
    for (int row = 0; row < rows; row++)
        axpy(y, work_row(lat, row), scalar_get(r, row, lat->parts), count, lat->parts);
}

static inline int last_beyond(const double *x, int count, double limit, int parts)
{
    for (int i = count * parts - 1; i >= 0; i--)
        if (fabs(x[i]) > limit)
            return i / parts;
    return -1;
}

/* Size-reduces row k of mu from entry l down. Lists the multipliers, and returns their number. */
ALWAYS_INLINE int reduce_mu_row(lattice *lat, int k, int l, int parts)
{
    double *mu = lat->column[k]->mu;
    int count = 0;
    for (; (l = last_beyond(mu, l + 1, 0.5, parts)) >= 0; l--) {
        scalar r = nearest_integer(scalar_get(mu, l, parts));
        if (!is_zero(r)) {
            axpy(mu, lat->column[l]->mu, r, l + 1, parts);
            lat->multiples[count++] = (multiple){.r = r, .source = lat->column[l], .l = l};
        }
    }
    return count;
}

/* Applies that list to b_k and u_k. */
ALWAYS_INLINE void subtract_multiples(lattice *lat, int k, int count, int parts)
{
    for (const multiple *each = lat->multiples; each < lat->multiples + count; each++)
        axpy(vector_of(lat, k), vector_of(lat, each->l), each->r, lat->m + lat->n, parts);
}

/* Applies the map to (mu[i][k - 1], mu[i][k]) for every i > k. */
ALWAYS_INLINE void swap_update_mu(lattice *lat, int k, const swap_map *map, int parts)
{
    for (int i = k + 1; i < lat->n; i++) {
        double *mu = lat->column[i]->mu;
        scalar x = scalar_get(mu, k - 1, parts), y = scalar_get(mu, k, parts);
        /* xy is real, and yx is 1. */
        TALLY_KIND(SCALE, 1);
        TALLY_KIND(MULTIPLY_ADD, 2);
        scalar_set(mu, k - 1, parts, multiply_add(multiply(x, map->xx, parts), y, map->xy, parts));
        scalar_set(mu, k, parts, multiply_add(multiply(x, map->yx, parts), y, map->yy, parts));
    }
}

ALWAYS_INLINE void project_entries(lattice *lat, int i, int parts)
{
    for (int j = i; i > 0 && j < lat->n; j++) {
        scalar mu = scalar_get(lat->coefficients, j, parts);
        for (int row = 0; row < lat->work_rows; row++) {
            double *w = work_row(lat, row);
            scalar x = scalar_get(w, i - 1, parts), y = scalar_get(w, j, parts);
            TALLY_KIND(MULTIPLY_ADD, 1);
            scalar_set(w, j, parts, multiply_add(y, x, scalar_negate(mu), parts));
        }
    }
    lat->norm[i] = inner_product(lat, i, i, parts).re;
    for (int j = i + 1; j < lat->n; j++) {
        scalar mu = scalar_divide(inner_product(lat, i, j, parts), lat->norm[i]);
        scalar_set(lat->column[j]->mu, i, parts, mu);
        scalar_set(lat->coefficients, j, parts, mu);
    }
}

ALWAYS_INLINE void transpose_entries(double *to, const double *const *b, ptrdiff_t row, int parts)
{
    for (ptrdiff_t k = 0; k < PADDING / parts; k++)
        memcpy(to + k * parts, b[k] + row * parts, parts * sizeof *to);
}

enum {
    TRANSPOSED_DOUBLES = PADDING
};

#include "kernels/steps/common_steps.inc"
