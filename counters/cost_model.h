/* The price of every step, in flops: one add, multiply, divide or square root of the field.
 * Bases are m x n. Column indices start at 0 here, and at 1 in docs/counts.md and the paper. */
#ifndef COUNTERS_COST_MODEL_H
#define COUNTERS_COST_MODEL_H

#include <stdint.h>

enum {
    COST_LOVASZ_TEST = 3,
    COST_SWAP_PAIR = 7,
    COST_SWAP_ROW = 6,         /* for each later column */
    COST_DEEP_TEST = 4,        /* per position tried */
    COST_NODE = 1,             /* of a sphere search: four real operations */
    REAL_FLOPS_PER_COMPLEX = 4 /* the paper's rate, Section III-C */
};

static inline uint64_t cost_gso(uint64_t m, uint64_t n)
{
    return 2 * m * n * n;
}

/* Squared lengths of all columns. */
static inline uint64_t cost_lengths(uint64_t m, uint64_t n)
{
    return n * (2 * m - 1);
}

/* The GSO, the starting lengths, and 3 flops to shorten each remaining length at each step. */
static inline uint64_t cost_sorted_gso(uint64_t m, uint64_t n)
{
    return cost_gso(m, n) + cost_lengths(m, n) + 3 * n * (n - 1) / 2;
}

/* One triangle of B^H B. */
static inline uint64_t cost_gram(uint64_t m, uint64_t n)
{
    return n * (n + 1) / 2 * (2 * m - 1);
}

/* Algorithm 7: with r columns left, a root, r divisions and r (r + 1) for the update. */
static inline uint64_t cost_cholesky(uint64_t n)
{
    return n + n * (n - 1) / 2 + (n * n * n - n) / 3;
}

/* The dual basis from a GSO: invert mu, then divide each row by its Gram-Schmidt length. */
static inline uint64_t cost_dual(uint64_t n)
{
    return (n * n * n - n) / 3 + n * (n + 1) / 2 + n;
}

/* What a size reduction pays for the vector itself: a column of B, or a row of the Gram matrix
 * and once more its diagonal entry. */
static inline uint64_t cost_column_update(uint64_t m)
{
    return 2 * m;
}

static inline uint64_t cost_gram_update(uint64_t n)
{
    return 2 * n + 2;
}

/* What a size reduction against column l pays for the row of mu. */
static inline uint64_t cost_mu_update(uint64_t l)
{
    return 2 * (l + 1);
}

/* Exchange of columns k - 1 and k, with the GSO update. */
static inline uint64_t cost_swap(uint64_t n, uint64_t k)
{
    return COST_SWAP_ROW * (n - k - 1) + COST_SWAP_PAIR;
}

/* The rivals of LLL */

enum {
    COST_SIEGEL_TEST = 1,
    COST_RESIDUAL = 1,       /* mu less its rounding, if that is not zero */
    COST_POTENTIAL_TEST = 5, /* per position tried */
    COST_SEYSEN_MULTIPLIER = 4,
    COST_SEYSEN_GAIN = 6, /* only for a multiplier that is not zero */
    COST_ELR_MULTIPLIER = 1,
    COST_ELR_GAIN = 5,
    COST_BRUN_MULTIPLIER = 1,
    COST_BRUN_UPDATE = 3, /* of v_s and its size */
    COST_SEARCH_BOUND = 1,
    COST_SEARCH_NODE = 4, /* the distance with one more complex entry */
    COST_CENTRE_TERM = 2  /* for each later entry that is not zero */
};

/* The sum of |mu_j|^2 ||b^_j||^2 over `count` entries. */
static inline uint64_t cost_length_from_mu(uint64_t count)
{
    return 3 * count;
}

/* The inverse of the Gram matrix from its factor: invert mu, then one triangle of the product. */
static inline uint64_t cost_inverse_gram(uint64_t n)
{
    return (n * n * n - n) / 3 + n * (n + 1) * (n + 2) / 3 + n * (n + 1) / 2;
}

/* The lengths of the columns, their inner products with the first, and the sizes of those. */
static inline uint64_t cost_brun_start(uint64_t m, uint64_t n)
{
    return 2 * cost_lengths(m, n) + n;
}

/* Detection */

static inline uint64_t cost_matrix_vector(uint64_t rows, uint64_t columns)
{
    return 2 * rows * columns;
}

/* Each Gram-Schmidt vector over its squared length. */
static inline uint64_t cost_filter(uint64_t m, uint64_t n)
{
    return n * (m + 1);
}

/* The sum of the n columns of a filter that meet the constant rows of MMSE, times that constant. */
static inline uint64_t cost_offset(uint64_t n)
{
    return n * n;
}

/* The inverse of a unit triangular matrix. */
static inline uint64_t cost_triangular_inverse(uint64_t n)
{
    return n < 3 ? 0 : n * (n - 1) * (n - 2) / 3;
}

/* The dual basis as m x n vectors: a GSO, the filter, and a substitution for each row. */
static inline uint64_t cost_dual_basis(uint64_t m, uint64_t n)
{
    return cost_gso(m, n) + cost_filter(m, n) + m * n * (n - 1);
}

/* Takes the entries after i out of entry i. */
static inline uint64_t cost_centre(uint64_t n, uint64_t i)
{
    return 2 * (n - 1 - i);
}

/* The same for every i. */
static inline uint64_t cost_substitution(uint64_t n)
{
    return n * (n - 1);
}

#endif
