/* A complex basis beside its real form (Appendix). */
#include "harness/jobs/probe/inspect.h"

#include <math.h>

#define SLACK 1e-6

enum {
    COMPLEX_LLL,
    REAL_LLL
};
enum {
    MU_NOT_AS_PRINTED,
    MU_NOT_CONJUGATED,
    DET_NOT_AS_PRINTED,
    DET_NOT_SQUARED,
    REAL_FORM_NOT_REDUCED,
    B1_COMPLEX_OVER_REAL,
    DET_NOT_EQUAL,
    REAL_FORM_NOT_REDUCED_AT_DELTA
};

/* mu_ij, in B = B^ mu^T. The paper's own definition of mu gives its conjugate. */
static number mu_of(const number *r, int n, int i, int j)
{
    return r[i * n + j] / creal(r[j * n + j]);
}

/* Whether block (i, j) of the real form's mu is [Re -Im; Im Re] of `value`. */
static bool block_is(const number *r, int size, int i, int j, number value)
{
    double miss = cabs(mu_of(r, size, 2 * i, 2 * j) - creal(value)) +
                  cabs(mu_of(r, size, 2 * i, 2 * j + 1) + cimag(value)) +
                  cabs(mu_of(r, size, 2 * i + 1, 2 * j) - cimag(value)) +
                  cabs(mu_of(r, size, 2 * i + 1, 2 * j + 1) - creal(value));
    return miss <= SLACK * (1 + cabs(value));
}

static void compare_factors(const number *r, const number *real_r, int n, double *values)
{
    double log_det = 0, real_log_det = 0;
    for (int i = 0; i < n; i++) {
        log_det += log(squared_diagonal(r, n, i)) / 2;
        real_log_det += log(squared_diagonal(real_r, 2 * n, 2 * i) *
                            squared_diagonal(real_r, 2 * n, 2 * i + 1)) /
                        2;
        for (int j = 0; j < i; j++) {
            values[MU_NOT_AS_PRINTED] =
                fmax(values[MU_NOT_AS_PRINTED], !block_is(real_r, 2 * n, i, j, mu_of(r, n, i, j)));
            values[MU_NOT_CONJUGATED] = fmax(
                values[MU_NOT_CONJUGATED], !block_is(real_r, 2 * n, i, j, conj(mu_of(r, n, i, j))));
        }
    }
    values[DET_NOT_AS_PRINTED] = fabs(log_det - 2 * real_log_det) > SLACK;
    values[DET_NOT_SQUARED] = fabs(real_log_det - 2 * log_det) > SLACK;
    values[DET_NOT_EQUAL] = fabs(real_log_det - log_det) > SLACK;
}

static void look(specimen *s, double *values)
{
    int n = s->key.n;
    const number *reduced = reduced_basis(&s->runs[COMPLEX_LLL]);
    SCOPED(free_array) double *real = recast((recipe){.form = FORM_REAL}, s->basis, n);
    SCOPED(free_array) number *widened = allocate(4 * (size_t)n * n, sizeof *widened);
    for (int i = 0; i < 4 * n * n; i++)
        widened[i] = real[i];
    SCOPED(free_array) number *r = triangular_factor(s->basis, n, n);
    SCOPED(free_array) number *real_r = triangular_factor(widened, 2 * n, 2 * n);
    compare_factors(r, real_r, n, values);
    values[REAL_FORM_NOT_REDUCED] = !real_form_is_reduced(reduced, n, s->at->options.delta - 0.25);
    values[REAL_FORM_NOT_REDUCED_AT_DELTA] =
        !real_form_is_reduced(reduced, n, s->at->options.delta);
    values[B1_COMPLEX_OVER_REAL] = sqrt(sum_of_squares(s->runs[COMPLEX_LLL].reduced, 2 * n) /
                                        sum_of_squares(s->runs[REAL_LLL].reduced, 2 * n));
}

const experiment real_form_experiment = {
    .name = "real-form",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels =
        {
            [COMPLEX_LLL] = {.algorithm = "lll"},
            [REAL_LLL] = {.algorithm = "lll", .form = FORM_REAL},
        },
    .quantities =
        {
            [MU_NOT_AS_PRINTED] = {.name = "mu_not_as_printed"},
            [MU_NOT_CONJUGATED] = {.name = "mu_not_conjugated"},
            [DET_NOT_AS_PRINTED] = {.name = "det_not_as_printed"},
            [DET_NOT_SQUARED] = {.name = "det_not_squared"},
            [REAL_FORM_NOT_REDUCED] = {.name = "real_form_not_reduced"},
            [B1_COMPLEX_OVER_REAL] = {.name = "b1_complex_over_real"},
            [DET_NOT_EQUAL] = {.name = "det_not_equal"},
            [REAL_FORM_NOT_REDUCED_AT_DELTA] = {.name = "real_form_not_reduced_at_delta"},
        },
};
