/* The inner loops that the steps are written in. kernels/tuned/ has them for each instruction set.
 *
 * Every set performs the same fused operations in the same order on each entry: vectors run
 * across independent entries and never along a sum. So these loops agree to the last bit, however
 * ill-conditioned the basis is. */
#ifndef KERNELS_STEPS_INNER_LOOPS_H
#define KERNELS_STEPS_INNER_LOOPS_H

#include "kernels/scalar.h"

struct lattice;

typedef struct {
    /* y -= r x over `count` entries of aligned arrays; may run on to the end of the padding. */
    void (*axpy)(double *y, const double *x, scalar r, int count, int parts);
    /* The same for each of the first `rows` rows of work in turn, with an entry of `r` for each. */
    void (*subtract_rows)(const struct lattice *lat, double *y, const double *r, int rows,
                          int count);
    /* The last of `count` aligned entries with a part beyond +-limit, or -1. */
    int (*last_beyond)(const double *x, int count, double limit, int parts);
    /* One step of modified Gram-Schmidt on `work`. It takes column i - 1 out of the later ones, by
     * the `coefficients` of the step before. Then it sets norm[i], and mu[j][i] and coefficients[j]
     * for every j > i. */
    void (*project)(struct lattice *lat, int i);

    /* The steps of kernels/steps/common_steps.inc, with the loops of this set inside them. */
    void (*load_columns)(struct lattice *lat, const double *basis);
    void (*transpose)(struct lattice *lat);
    void (*subtract_earlier)(struct lattice *lat, int k, int l, scalar r, int kind);
    void (*size_reduce)(struct lattice *lat, int k, int l);
    void (*size_reduce_down_from)(struct lattice *lat, int k, int l);
    void (*size_reduce_later_vectors)(struct lattice *lat, int l);
    void (*swap_columns)(struct lattice *lat, int k);
    void (*shorten_later_norms)(struct lattice *lat, int i);
    void (*sum_work_norms)(struct lattice *lat);
} inner_loops;

/* For a file that has defined them under these names. */
#define INNER_LOOPS                                                                      \
    {                                                                                    \
        .axpy = axpy, .subtract_rows = subtract_rows, .last_beyond = last_beyond,        \
        .project = project, .load_columns = own_loading, .transpose = own_transposition, \
        .subtract_earlier = own_subtraction, .size_reduce = own_size_reduction,          \
        .size_reduce_down_from = own_row_reduction,                                      \
        .size_reduce_later_vectors = own_column_reduction, .swap_columns = own_swap,     \
        .shorten_later_norms = own_shortening, .sum_work_norms = own_norms               \
    }

/* The 2 x 2 map of a swap: (x, y) becomes (xx x + xy y, yx x + yy y). */
typedef struct {
    scalar xx, xy, yx, yy;
} swap_map;

#endif
