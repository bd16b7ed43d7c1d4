/* Deep insertions. */
#include "kernels/steps/steps.h"

/* The projections are summed from k downwards: the terms are positive, so nothing cancels. */
ALWAYS_INLINE int first_failure(const lattice *lat, int k, int first, int parts)
{
    const double *mu = lat->column[k]->mu, *norm = lat->norm;
    double projection = norm[k], delta = lat->settings->delta;
    int point = k;
    for (int i = k - 1; i >= first; i--) {
        projection =
            real_add(projection, real_multiply(scalar_norm(scalar_get(mu, i, parts)), norm[i]));
        if (projection < real_multiply(delta, norm[i]))
            point = i;
    }
    return point;
}

int deep_insertion_point(lattice *lat, int k)
{
    int first = lat->settings->window ? max_int(k - lat->settings->window, 0) : 0;
    int point = FOR_ENTRIES(first_failure, lat, k, first);
    lat->counts[COUNT_LOVASZ_TESTS] += k - first;
    lat->counts[COUNT_FLOPS_LOVASZ] += (uint64_t)COST_DEEP_TEST * (k - first);
    count_operations(lat->counts, k - first, REAL_MULTIPLICATION);
    return point;
}

void insert_column(lattice *lat, int k, int i)
{
    lat->counts[COUNT_INSERTIONS]++;
    for (; k > i; k--)
        swap_columns(lat, k);
}
