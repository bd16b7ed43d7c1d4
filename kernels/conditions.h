/* What can be said of the result of a kernel. A row of the registry promises some of these, and the
 * verifier checks each that is promised. harness/verify/condition_names.c names them. */
#ifndef KERNELS_CONDITIONS_H
#define KERNELS_CONDITIONS_H

enum {
    /* Conditions on the basis. A kernel that takes no delta meets them at delta = 1. */
    ADJACENT_REDUCED = 1 << 0, /* both parts of mu_k,k-1 are within 1/2 */
    SIZE_REDUCED = 1 << 1,     /* so are those of every mu_k,l */
    LOVASZ = 1 << 2,
    DEEP = 1 << 3, /* no deep insertion is left; at delta = 1, the order of sorted GSO */
    VBLAST_ORDER = 1 << 4,
    LENGTH_ORDER = 1 << 5,
    PERMUTATION = 1 << 6,
    /* Laws of the run (Section III-A). */
    ITERATION_LAW = 1 << 7, /* passed tests <= swaps + n - 1 */
    POTENTIAL_LAW = 1 << 8, /* every swap shrinks the potential by delta; Lemma 1 */
    INSERTION_LAW = 1 << 9, /* so does every insertion */
    /* The conditions of LLL's rivals. G is B^H B, and C its inverse. */
    SIEGEL = 1 << 10,                 /* ||b^_k-1||^2 <= zeta ||b^_k||^2 */
    DIAGONAL = 1 << 11,               /* Lovasz, as it would be with neighbours size-reduced */
    POTENTIAL_REDUCED = 1 << 12,      /* no insertion shrinks the potential by delta */
    NO_LONGER_THAN_REDUCED = 1 << 13, /* size reduction would shorten no column */
    SEYSEN_REDUCED = 1 << 14,         /* no pairwise update lowers the sum of G_kk C_kk */
    GAINS_REDUCED = 1 << 15,          /* none lowers any C_kk */
    LARGEST_GAIN_REDUCED = 1 << 16,   /* none lowers the largest */
    NO_GAIN_ROSE = 1 << 17,           /* against the input */
    BRUN_REDUCED = 1 << 18,           /* no column grew, and the next step fails */
    BLOCK_REDUCED = 1 << 19,          /* no projected block has a vector below delta ||b^_k||^2 */
    KZ_REDUCED = 1 << 20,             /* the same for whole blocks, at delta = 1 */
    MINKOWSKI_REDUCED = 1 << 21,      /* no shorter b_k extends those before it to a basis */

    EFFECTIVELY_REDUCED = ADJACENT_REDUCED | LOVASZ,
    LLL_REDUCED = SIZE_REDUCED | LOVASZ,
    DEEP_REDUCED = LLL_REDUCED | DEEP,
    LLL_LAWS = ITERATION_LAW | POTENTIAL_LAW,
    RUN_LAWS = LLL_LAWS | INSERTION_LAW
};

#endif
