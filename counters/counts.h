/* The count record: what the kernels tally, and the names it has in every output. */
#ifndef COUNTERS_COUNTS_H
#define COUNTERS_COUNTS_H

#include "kernels/clll.h"

enum {
    COUNT_KINDS = CLLL_FLOPS_SWAP + 1
};

static inline const char *count_name(int kind)
{
    static const char *const names[COUNT_KINDS] = {
        [CLLL_ITERATIONS] = "iterations",
        [CLLL_LOVASZ_TESTS] = "lovasz_tests",
        [CLLL_SWAPS] = "swaps",
        [CLLL_INSERTIONS] = "insertions",
        [CLLL_SIZE_REDUCTIONS] = "size_reductions",
        [CLLL_RESCUES] = "rescues",
        [CLLL_FLOPS] = "flops",
        [CLLL_FLOPS_GSO] = "flops_gso",
        [CLLL_FLOPS_SIZE_ADJACENT] = "flops_size_adjacent",
        [CLLL_FLOPS_SIZE_FULL] = "flops_size_full",
        [CLLL_FLOPS_LOVASZ] = "flops_lovasz",
        [CLLL_FLOPS_SWAP] = "flops_swap",
    };
    return names[kind];
}

#endif
