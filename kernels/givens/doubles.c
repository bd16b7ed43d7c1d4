/* The Givens form in doubles. Ties are settled as in the Gram-Schmidt form. */
#include "kernels/givens/givens.h"
#include "kernels/steps/integers.h"

static enum reduction_outcome reduce(lattice *lat, int k, int l)
{
    scalar *to = r_column(lat, k);
    const scalar *from = r_column(lat, l);
    scalar q = nearest_integer(scalar_divide(to[l], from[l].re));
    if (is_zero(q) || !subtract_vector(lat, k, l, q))
        return NOTHING_TO_REDUCE;
    for (int i = 0; i <= l; i++)
        to[i] = scalar_subtract(to[i], scalar_multiply(q, from[i]));
    return REDUCED;
}

static bool fails_lovasz(const lattice *lat, int k)
{
    return scalar_norm(r_column(lat, k)[k - 1]) + lat->norm[k] <
           lat->settings->delta * lat->norm[k - 1];
}

static bool fails_siegel(const lattice *lat, int k)
{
    return lat->norm[k - 1] > lat->settings->zeta * lat->norm[k];
}

/* With the tie margin in delta and zeta, a failed test means that the swap lowers R[k-1,k-1]. */
static bool progresses(const lattice *lat, int k)
{
    (void)lat, (void)k;
    return true;
}

static void rotate_pair(scalar *pair, scalar c, double s)
{
    scalar x = pair[0], y = pair[1];
    pair[0] = scalar_add(scalar_multiply(scalar_conj(c), x), scalar_scale(y, s));
    pair[1] = scalar_subtract(scalar_scale(x, s), scalar_multiply(c, y));
}

static void rotate(lattice *lat, int k, double a, scalar b, double d)
{
    double r = sqrt(scalar_norm(b) + d * d), s = d / r;
    scalar c = scalar_divide(b, r);
    r_column(lat, k - 1)[k - 1].re = r;
    r_column(lat, k)[k - 1] = scalar_scale(scalar_conj(c), a);
    r_column(lat, k)[k].re = s * a;
    for (int j = k + 1; j < lat->n; j++)
        rotate_pair(r_column(lat, j) + k - 1, c, s);
    for (int j = 0; j < lat->settings->qh_columns; j++)
        rotate_pair(qh_column(lat, j) + k - 1, c, s);
}

const givens_arithmetic givens_in_doubles = {.reduce = reduce,
                                             .fails_lovasz = fails_lovasz,
                                             .fails_siegel = fails_siegel,
                                             .progresses = progresses,
                                             .rotate = rotate};
