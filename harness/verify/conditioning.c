/* With G = B^H B, the Gram matrix of the dual basis is C = G^-1. Every measure is read from the
 * diagonals and the largest eigenvalues of the two, so a small singular value of B is never found
 * as a small eigenvalue, which would lose half the digits. */
#include "harness/verify/conditioning.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <math.h>

struct conditioning_meter {
    shape size;
    bool duals;
    number *basis, *square;
    double *diagonals, *eigenvalues;
    gsl_eigen_herm_workspace *solver;
};

/* Of a Gram matrix, divided by exp(log_scale). */
typedef struct {
    double *diagonal;
    double log_scale, largest_diagonal, largest_eigenvalue;
} gram_summary;

static void release_solver(void *solver)
{
    gsl_eigen_herm_free(solver);
}

conditioning_meter *conditioning_new(shape size, bool duals, pool *memory)
{
    conditioning_meter *meter = pool_allocate(memory, 1, sizeof *meter);
    size_t n = size.n;
    *meter =
        (conditioning_meter){.size = size,
                             .duals = duals,
                             .basis = pool_allocate(memory, n * size.m, sizeof(number)),
                             .square = pool_allocate(memory, n * n, sizeof(number)),
                             .diagonals = pool_allocate(memory, 2 * n, sizeof(double)),
                             .eigenvalues = pool_allocate(memory, n, sizeof(double)),
                             .solver = pool_adopt(memory, gsl_eigen_herm_alloc(n), release_solver)};
    return meter;
}

/* Divides by a power of two so that no square overflows, and returns the log of its square; NaN if
 * an entry is not finite. */
static double normalise(number *matrix, size_t entries)
{
    double *parts = (double *)matrix, largest = 0;
    for (size_t i = 0; i < 2 * entries; i++) {
        if (!isfinite(parts[i]))
            return NAN;
        largest = fmax(largest, fabs(parts[i]));
    }
    if (largest == 0)
        return NAN;
    int exponent = ilogb(largest);
    for (size_t i = 0; i < 2 * entries; i++)
        parts[i] = scalbn(parts[i], -exponent);
    return 2 * M_LN2 * exponent;
}

/* Leaves meter->basis normalised. */
static bool summarise_gram(conditioning_meter *meter, gram_summary *gram)
{
    size_t m = meter->size.m, n = meter->size.n;
    gram->log_scale = normalise(meter->basis, m * n);
    if (isnan(gram->log_scale) || !meter->solver)
        return false;
    /* GSL goes by rows, so it sees B^T and forms the conjugate of G, which serves as well. */
    gsl_matrix_complex_view rows = gsl_matrix_complex_view_array((double *)meter->basis, n, m);
    gsl_matrix_complex_view matrix = gsl_matrix_complex_view_array((double *)meter->square, n, n);
    gsl_blas_zherk(CblasLower, CblasNoTrans, 1, &rows.matrix, 0, &matrix.matrix);
    for (size_t k = 0; k < n; k++) {
        gram->diagonal[k] = creal(meter->square[k * n + k]);
        gram->largest_diagonal = fmax(gram->largest_diagonal, gram->diagonal[k]);
    }
    gsl_vector_view values = gsl_vector_view_array(meter->eigenvalues, n);
    gsl_eigen_herm(&matrix.matrix, &values.vector, meter->solver);
    gram->largest_eigenvalue = gsl_vector_max(&values.vector);
    return true;
}

void conditioning_measure(conditioning_meter *meter, const double *basis,
                          double out[CONDITIONING_KINDS])
{
    shape size = meter->size;
    gram_summary g = {.diagonal = meter->diagonals}, c = {.diagonal = meter->diagonals + size.n};
    for (size_t i = 0; i < (size_t)size.m * size.n; i++)
        meter->basis[i] = number_of(basis[i * size.parts], size.parts == 2 ? basis[2 * i + 1] : 0);
    for (int kind = 0; kind < CONDITIONING_KINDS; kind++)
        out[kind] = NAN;
    if (!summarise_gram(meter, &g))
        return;
    invert_adjoint(meter->basis, size.m, size.n, meter->square);
    if (!summarise_gram(meter, &c))
        return;
    /* C is the inverse of the normalised G, so the scale of G cancels in their products. */
    double products = 0;
    for (int k = 0; k < size.n; k++)
        products += g.diagonal[k] * c.diagonal[k];
    out[LOG_CONDITION] = (log(g.largest_eigenvalue * c.largest_eigenvalue) + c.log_scale) / 2;
    out[LOG_ZF_GAIN] = meter->duals ? log(g.largest_diagonal) + g.log_scale
                                    : log(c.largest_diagonal) + c.log_scale - g.log_scale;
    out[LOG_SEYSEN] = log(products / size.n) + c.log_scale;
}
