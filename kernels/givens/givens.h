/* The steps of the Givens form. They stand in for those of kernels/steps/steps.h, on the same
 * lattice: U is in its columns, and B is carried along at no charge. */
#ifndef KERNELS_GIVENS_GIVENS_H
#define KERNELS_GIVENS_GIVENS_H

#include "kernels/givens/words.h"
#include "kernels/steps/steps.h"

/* What differs between doubles and words. None of these counts a step. */
typedef struct {
    /* Column k less the nearest multiple of column l. */
    enum reduction_outcome {
        NOTHING_TO_REDUCE,
        REDUCED,
        SKIPPED
    } (*reduce)(lattice *lat, int k, int l);
    bool (*fails_lovasz)(const lattice *lat, int k);
    bool (*fails_siegel)(const lattice *lat, int k);
    /* Whether a swap is sure to lower R[k-1,k-1]. */
    bool (*progresses)(const lattice *lat, int k);
    /* Makes R triangular again after a swap, from its old a, b and d. */
    void (*rotate)(lattice *lat, int k, double a, scalar b, double d);
} givens_arithmetic;

extern const givens_arithmetic givens_in_doubles, givens_in_words;

static inline givens_record *record_of(const lattice *lat)
{
    return lat->scratch;
}

static inline scalar *r_column(const lattice *lat, ptrdiff_t k)
{
    return record_of(lat)->out.r + k * lat->n;
}

static inline scalar *qh_column(const lattice *lat, ptrdiff_t j)
{
    return record_of(lat)->out.qh + j * lat->n;
}

/* Turns the input factors into words. */
void quantise_factors(lattice *lat);
/* The nearest word to x 2^fraction_bits, halves up. A clip adds to `clips`. */
double quantise(double x, int fraction_bits, int word_length, uint64_t *clips);
/* Makes B the input times U, where carrying it along has not done so. */
void restore_product(lattice *lat, const double *basis);

/* The algorithm of the settings, from the input factors on. */
void givens_schedule(lattice *lat);
/* The same from B. */
void givens_kernel(lattice *lat);

#endif
