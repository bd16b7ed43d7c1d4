/* Size reduction of a whole basis, and the guard for the kernels that skip most of it. */
#include "kernels/steps/steps.h"

void size_reduce_basis(lattice *lat)
{
    for (int k = 1; k < lat->n && lat->status == CLLL_OK; k++)
        size_reduce_down_from(lat, k, k - 1);
}

/* The earlier columns go first: against unreduced ones, the multipliers would grow from each to
 * the next. */
void undo_growth(lattice *lat, int k)
{
    lat->counts[COUNT_RESCUES]++;
    for (int j = 1; j <= k; j++)
        size_reduce_down_from(lat, j, j - 1);
}
