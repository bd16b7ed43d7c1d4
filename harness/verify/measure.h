/* The verifier's arithmetic, for each number type and instruction set. */
#ifndef HARNESS_VERIFY_MEASURE_H
#define HARNESS_VERIFY_MEASURE_H

#include "harness/verify/contract.h"

#include <complex.h>

enum {
    MOST_MEASURE_LANES = 8,
    /* Past this many entries, the matrices of several cases no longer fit the first caches. */
    LARGEST_FOR_LANES = 24 * 24,
    LARGEST_FACTORISED_TWICE = 64, /* columns */
    INVERSE_CONDITIONS = SEYSEN_REDUCED | GAINS_REDUCED | LARGEST_GAIN_REDUCED | NO_GAIN_ROSE,
    /* These need only the Gram-Schmidt data of a well-reduced basis, and so only doubles. */
    EXTRA_CONDITIONS = NO_LONGER_THAN_REDUCED | BLOCK_REDUCED | KZ_REDUCED | MINKOWSKI_REDUCED,
    /* Only the functions of one case measure these. */
    ONE_CASE_CONDITIONS = INVERSE_CONDITIONS | BRUN_REDUCED | EXTRA_CONDITIONS
};

/* Lengths are squared, and are those of the basis times 2^-exponent. */
typedef struct {
    int exponent;
    bool integral;       /* U has exact integer entries */
    bool product_agrees; /* the kernel's reduced basis is B U */
    double mismatch;     /* their relative squared distances, summed over the columns */
    double largest_u;    /* squared */
    unsigned met;        /* the conditions that B U meets, of those in the contract */
    unsigned undecided;  /* those whose search was given up */
    double *before;      /* Gram-Schmidt lengths of B */
    double *after;       /* Gram-Schmidt lengths of B U */
    double *length;      /* column lengths of B U */
} measures;

typedef struct {
    const double complex *mu;    /* mu_kj is at k n + j, for j < k */
    const double *norm, *length; /* squared, of the Gram-Schmidt vectors and of the columns */
} gram_schmidt_data;

/* Those of `asked` that hold. A search that is given up adds its condition to `undecided`. */
unsigned extra_conditions_met(const contract *terms, unsigned asked, gram_schmidt_data basis,
                              unsigned *undecided);

/* Doubles hold every integer whose square is below this. */
#define LARGEST_SQUARED_U 0x1p106

static inline bool is_remembered(const kernel_result *one)
{
    return one->remembered && one->remembered[0] != 0;
}

/* Whether the cases are measured one at a time, in panels of columns. It depends on the contract
 * alone, so that every CPU finds the same bits. */
static inline bool is_for_panels(const contract *terms)
{
    return terms->m * terms->n > LARGEST_FOR_LANES ||
           ((terms->promise | terms->finished) & ONE_CASE_CONDITIONS);
}

/* With B = Q R, the product R U has the Gram-Schmidt data of B U. Most of a large U is triangular,
 * and so R U takes little work to factorise. */
static inline bool goes_by_r(const contract *terms)
{
    return terms->n > LARGEST_FACTORISED_TWICE &&
           !((terms->promise | terms->finished) & ONE_CASE_CONDITIONS);
}

/* Numbers of its own type that a measure function needs as scratch. */
static inline size_t measure_scratch(const contract *terms)
{
    return 2 * (size_t)terms->parts * terms->m * terms->n + 8 * (size_t)terms->n;
}

/* Bytes, for the panels. */
static inline size_t panel_scratch(const contract *terms)
{
    return (4 * (size_t)terms->m + terms->n) * MOST_MEASURE_LANES * sizeof(double);
}

/* One case. The matrices are column-major. */
typedef struct {
    int m, n, parts;
    double scale;       /* `basis` is already multiplied by it, and `reduced` is not */
    bool is_triangular; /* `basis` is zero below its diagonal */
    const double *basis, *transform;
    const double *reduced; /* NULL if only the product is wanted */
    double *product;       /* for `factorise` alone, in a layout of the panels' own; may be NULL */
    double *length;
    void *scratch;
} panel_work;

typedef struct {
    double mismatch, transform_weight, largest_u, fraction;
} product_notes;

/* largest_of, form_product and factorise of measure.inc. */
typedef struct {
    double (*largest)(const double *x, ptrdiff_t count);
    product_notes (*multiply)(const panel_work *work);
    void (*factorise)(const panel_work *work, double *a, bool is_product, double *norm);
} panel_routines;

typedef struct {
    void *numbers, *for_panels;
    const panel_routines *panels; /* NULL unless is_for_panels */
} measure_room;

typedef void measure_function(const contract *terms, const kernel_result *cases,
                              const measure_room *room, measures *out);

/* One case in doubles; one with at least 106 bits, in at most 16 bytes a number; and four or eight
 * at once, to the same bits as in doubles without panels. */
measure_function measure_double, measure_quad, measure_avx2, measure_avx512;
extern const panel_routines plain_panels, avx2_panels, avx512_panels;

#endif
