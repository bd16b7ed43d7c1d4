/* The guard of the kernels that skip size reductions: what it allows, and what it does. */
#include "kernels/steps/precision.h"
#include "kernels/steps/steps.h"

#include <math.h>
#include <string.h>

/* The largest coefficient that is safe if the squared condition number is 1 / `share`. */
static double limit_for(double share)
{
    return min_real(LARGEST_GROWTH, max_real(1, GROWTH_TIMES_CONDITION * sqrt(share)));
}

/* Estimates the squared condition number of the input with its columns scaled to unit length. As
 * LINPACK does, it solves R x = (+-1, ..., +-1) with the signs that make x grow. The diagonal of R
 * would not do: each column may be far from the span of those before it, and yet close to that of
 * the others. */
static double scaled_condition(lattice *lat)
{
    double *x = lat->spare, largest = 0;
    memset(x, 0, lat->stride * sizeof *x);
    for (int j = lat->n - 1; j >= 0; j--) {
        scalar entry = scalar_get(x, j, lat->parts);
        entry.re += copysign(1 / sqrt(lat->norm[j]), entry.re);
        double term =
            (entry.re * entry.re + entry.im * entry.im) * lat->input_length[lat->column[j]->origin];
        if (!(term < INFINITY))
            return INFINITY;
        largest = max_real(largest, term);
        UNPRICED(lat->loops->axpy(x, lat->column[j]->mu, entry, j, lat->parts));
    }
    return largest;
}

/* Rounding errors are relative to the length of each column, so the scaled basis decides how far a
 * column may grow: to the limit times that basis's shortest vector. The longest must also stay
 * within the cancellation that a result tolerates. */
void tighten_guard(lattice *lat, double share)
{
    if (lat->settings->unguarded)
        return;
    lat->growth_limit = min_real(lat->growth_limit, limit_for(share));
    /* Once a column has been reduced, the GSO no longer tells the condition of the input. */
    bool is_input = !lat->factorised && lat->counts[COUNT_SIZE_REDUCTIONS] == 0;
    if (!is_input || lat->settings->guards_on_mu_alone)
        return;
    double scaled_share = 1 / scaled_condition(lat), limit = limit_for(scaled_share);
    lat->harmless_growth = min_real(limit * limit * scaled_share,
                                    TOLERATED_CANCELLATION * TOLERATED_CANCELLATION * share);
}

/* A long column has large coefficients against short ones even if it has never changed. */
static bool has_lengthened(const lattice *lat, int k)
{
    return !(sum_of_squares(vector_of(lat, k), lat->m * lat->parts) <
             lat->harmless_growth * lat->input_length[lat->column[k]->origin]);
}

/* The earlier columns go first: against unreduced ones, the multipliers would grow from each to
 * the next. */
void undo_growth(lattice *lat, int k)
{
    if (!has_lengthened(lat, k))
        return;
    lat->counts[COUNT_RESCUES]++;
    for (int j = 1; j <= k; j++)
        size_reduce_down_from(lat, j, j - 1);
}
