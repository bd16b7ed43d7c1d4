/* What happens when double precision is in doubt. Well-conditioned bases never come here. */
#ifndef KERNELS_PRECISION_H
#define KERNELS_PRECISION_H

#include "kernels/lattice.h"

/* Refuses the freshly loaded basis if a column depends on those before it. Leaves its GSO. */
void vet_independence(lattice *lat);

/* After a run: if rounding may have spoilt the result, forms B U anew from `basis` in doubled
 * precision and finishes the reduction from there. */
void restore_precision(lattice *lat, const double *basis);

#endif
