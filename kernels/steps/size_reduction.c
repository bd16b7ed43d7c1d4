/* Size reduction of a whole basis. */
#include "kernels/steps/steps.h"

void size_reduce_basis(lattice *lat)
{
    for (int k = 1; k < lat->n && lat->status == CLLL_OK; k++)
        size_reduce_down_from(lat, k, k - 1);
}
