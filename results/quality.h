/* The measures of a basis whose means a sweep reports. Logarithms are natural. */
#ifndef RESULTS_QUALITY_H
#define RESULTS_QUALITY_H

enum {
    LOG_DEFECT,    /* log of prod ||b_i|| / det */
    ROOT_HERMITE,  /* (||b_1|| / det^(1/n))^(1/n) */
    LOG_POTENTIAL, /* log of prod ||b^_i||^(2(n - i)) */
    SHORTEST_GS,   /* min ||b^_i|| */
    QUALITY_KINDS
};

/* With --quality full. G = B^H B, and C is its inverse. */
enum {
    LOG_CONDITION, /* log of the largest singular value over the smallest */
    LOG_ZF_GAIN,   /* log max C_kk: how much zero forcing amplifies the noise of the worst stream */
    LOG_SEYSEN,    /* log of the mean of G_kk C_kk */
    CONDITIONING_KINDS
};

#endif
