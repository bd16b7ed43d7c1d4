#include "harness/verify/condition_names.h"

#include "support/memory.h"

/* Checkpoints hold the index of a broken promise, so rows are only added at the end. */
static const condition table[] = {
    {"adjacent-reduced", "both parts of each mu_k,k-1 are within 1/2", ADJACENT_REDUCED, 0},
    {"size-reduced", "both parts of every mu_k,l are within 1/2", SIZE_REDUCED, 0},
    {"lovasz", "no swap shortens a squared length by delta", LOVASZ, AT_DELTA},
    {"deep", "no deep insertion shortens one by delta", DEEP, AT_DELTA},
    {"vblast-order", "the columns are in V-BLAST order", VBLAST_ORDER, 0},
    {"length-order", "the columns are in order of length", LENGTH_ORDER, 0},
    {"permutation", "U only reorders the columns", PERMUTATION, 0},
    {"walk-law", "passed tests are at most swaps + n - 1", ITERATION_LAW, 0},
    {"potential-law", "each swap shrinks the potential by delta", POTENTIAL_LAW, AT_DELTA},
    {"insertion-law", "each insertion shrinks the potential by delta", INSERTION_LAW, AT_DELTA},
    {"siegel", "||b^_k-1||^2 <= zeta ||b^_k||^2", SIEGEL, AT_ZETA},
    {"diagonal", "lovasz, were the neighbours size-reduced", DIAGONAL, AT_DELTA},
    {"potential-reduced", "no insertion shrinks the potential by delta", POTENTIAL_REDUCED,
     AT_DELTA},
    {"no-longer-than-reduced", "size reduction would shorten no column", NO_LONGER_THAN_REDUCED, 0},
    {"seysen-reduced", "no pairwise update lowers Seysen's measure", SEYSEN_REDUCED, 0},
    {"gains-reduced", "no pairwise update lowers a ZF noise gain", GAINS_REDUCED, 0},
    {"largest-gain-reduced", "no pairwise update lowers the largest gain", LARGEST_GAIN_REDUCED, 0},
    {"no-gain-rose", "no ZF noise gain is above that of the input", NO_GAIN_ROSE, 0},
    {"brun-reduced", "no column grew, and Brun's next step fails", BRUN_REDUCED, 0},
    {"block-reduced", "no block has a vector shorter by delta", BLOCK_REDUCED,
     AT_DELTA | AT_BLOCK_SIZE},
    {"kz-reduced", "each b^_k is shortest in its projected lattice", KZ_REDUCED, 0},
    {"minkowski-reduced", "no shorter b_k extends the columns before it", MINKOWSKI_REDUCED, 0},
};

const condition *condition_at(int index)
{
    return index >= 0 && index < LENGTH(table) ? &table[index] : NULL;
}

int first_condition(unsigned flags)
{
    for (int i = 0; i < LENGTH(table); i++)
        if (table[i].flag & flags)
            return i;
    return -1;
}
