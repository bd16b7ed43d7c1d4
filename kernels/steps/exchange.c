/* The tests of LLL's relatives, which size-reduce a pair only once they have chosen to swap it. */
#include "kernels/steps/integers.h"
#include "kernels/steps/steps.h"

/* |mu_k,k-1|^2 as a size reduction would leave it. This counts as one test. */
static double squared_residual(lattice *lat, int k)
{
    scalar mu = mu_at(lat, k, k - 1), r = nearest_integer(mu);
    lat->counts[COUNT_LOVASZ_TESTS]++;
    lat->counts[COUNT_FLOPS_LOVASZ] += COST_LOVASZ_TEST + (is_zero(r) ? 0 : COST_RESIDUAL);
    count_operations(lat->counts, !is_zero(r), ops_sum(lat->parts));
    return scalar_norm(is_zero(r) ? mu : scalar_subtract(mu, r));
}

bool siegel_holds(lattice *lat, int k)
{
    if (lat->form)
        return lat->form->siegel_holds(lat, k);
    lat->counts[COUNT_LOVASZ_TESTS]++;
    lat->counts[COUNT_FLOPS_LOVASZ] += COST_SIEGEL_TEST;
    /* Of a Lovasz test only the multiplication is left. */
    count_operations(lat->counts, -1, ops_add_norm(lat->parts));
    return !(lat->norm[k - 1] > real_multiply(lat->settings->zeta, lat->norm[k]));
}

bool diagonal_holds(lattice *lat, int k)
{
    double factor = real_add(lat->settings->delta, -squared_residual(lat, k));
    return !(lat->norm[k] < real_multiply(factor, lat->norm[k - 1]));
}

double exchange_ratio(lattice *lat, int k)
{
    /* A division takes the place of the multiplication of a Lovasz test. */
    count_operations(lat->counts, 1, REAL_DIVISION);
    count_operations(lat->counts, -1, REAL_MULTIPLICATION);
    return real_add(real_divide(lat->norm[k], lat->norm[k - 1]), squared_residual(lat, k));
}

void exchange_columns(lattice *lat, int k)
{
    if (!lat->form) /* there the test has done it */
        size_reduce(lat, k, k - 1);
    swap_columns(lat, k);
}

int potential_insertion_point(lattice *lat, int k)
{
    int point = k;
    double projection = lat->norm[k], factor = 1, to_beat = lat->settings->delta;
    for (int i = k - 1; i >= 0; i--) {
        projection =
            real_add(projection, real_multiply(scalar_norm(mu_at(lat, k, i)), lat->norm[i]));
        factor = real_multiply(factor, real_divide(projection, lat->norm[i]));
        if (factor < to_beat) {
            point = i;
            to_beat = factor * (1 - TIE_MARGIN);
        }
    }
    lat->counts[COUNT_LOVASZ_TESTS] += k;
    lat->counts[COUNT_FLOPS_LOVASZ] += (uint64_t)COST_POTENTIAL_TEST * k;
    count_operations(lat->counts, k, (operations){.mults = 1, .divs = 1});
    return point;
}
