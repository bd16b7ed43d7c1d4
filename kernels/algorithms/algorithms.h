/* The kernels, and the loops that one borrows from another. */
#ifndef KERNELS_ALGORITHMS_ALGORITHMS_H
#define KERNELS_ALGORITHMS_ALGORITHMS_H

#include "kernels/steps/brun.h"
#include "kernels/steps/pairwise.h"
#include "kernels/steps/search.h"
#include "kernels/steps/steps.h"

#define ALGORITHM(kernel, ...) void kernel(lattice *lat);
#include "kernels/algorithms/table.inc"
#undef ALGORITHM

/* The loop of Algorithm 2 on the columns before `end`, of which those before k are reduced. */
void lll_loop(lattice *lat, int k, int end);
/* The loop of Algorithm 3. */
void deep_loop(lattice *lat);
/* The same with another rule for where a column goes. */
void insertion_loop(lattice *lat, int (*insertion_point)(lattice *lat, int k));
/* The loop of Algorithm 2 with another test, and a size reduction only before a swap. */
void exchange_loop(lattice *lat, bool (*holds)(lattice *lat, int k));
/* LLL at delta = 0.99 with swaps only among the columns from `first` on, to shorten a search. */
void prepare_search(lattice *lat, int first);
void finish_minkowski(lattice *lat);
/* Lines 4 to 6 of Algorithm 4. */
void effective_step(lattice *lat, int k);

#endif
