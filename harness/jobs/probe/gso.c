/* The law of the Gram-Schmidt lengths (Section III-A). Those after LLL are the control. */
#include "harness/jobs/probe/inspect.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum {
    DECILES = 9,
    CDF_POINTS = 32
};
#define CDF_STEP 0.125

/* The values of the law, as offsets from INPUT_LAW or REDUCED_LAW. */
enum {
    CORRELATION,
    GAMMA_CDF,
    A_CDF = GAMMA_CDF + DECILES,
    LAW_VALUES = A_CDF + CDF_POINTS
};
enum {
    LOG_D0,
    LOG_A,
    INPUT_LAW,
    REDUCED_LAW = INPUT_LAW + LAW_VALUES
};

/* Under the law, P(Gamma(n - i) <= ||b^_i||^2) is uniform, and independent for each i. Returns the
 * smallest squared length. */
static double look_at_law(const number *r, int n, double *law)
{
    double least = INFINITY, previous = 0;
    for (int i = 0; i < n; i++) {
        double norm = squared_diagonal(r, n, i), uniform = gsl_cdf_gamma_P(norm, n - i, 1);
        least = fmin(least, norm);
        law[CORRELATION] += 12 * previous * (uniform - 0.5) / (n - 1);
        previous = uniform - 0.5;
        for (int d = 0; d < DECILES; d++)
            law[GAMMA_CDF + d] += (uniform <= (d + 1) / 10.0) / (double)n;
    }
    for (int x = 0; x < CDF_POINTS; x++)
        law[A_CDF + x] = least <= (x + 1) * CDF_STEP;
    return least;
}

static void look(specimen *s, double *values)
{
    int n = s->key.n;
    SCOPED(free_array) number *r = triangular_factor(s->basis, n, n);
    SCOPED(free_array) number *reduced_r = triangular_factor(reduced_basis(s->runs), n, n);
    for (int i = 0; i < n; i++)
        values[LOG_D0] += (n - 1 - i) * log(squared_diagonal(r, n, i));
    values[LOG_A] = log(look_at_law(r, n, values + INPUT_LAW));
    look_at_law(reduced_r, n, values + REDUCED_LAW);
}

#define AT_DECILES .count = DECILES, .first = 0.1, .step = 0.1
#define AT_CDF_POINTS .count = CDF_POINTS, .first = CDF_STEP, .step = CDF_STEP

const experiment gso_experiment = {
    .name = "gso",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels = {{.algorithm = "lll"}},
    .quantities =
        {
            [LOG_D0] = {.name = "log_d0"},
            [LOG_A] = {.name = "log_a"},
            [INPUT_LAW + CORRELATION] = {.name = "neighbour_correlation"},
            [INPUT_LAW + GAMMA_CDF] = {.name = "gamma_cdf", AT_DECILES},
            [INPUT_LAW + A_CDF] = {.name = "a_cdf", AT_CDF_POINTS},
            [REDUCED_LAW + CORRELATION] = {.name = "reduced_neighbour_correlation"},
            [REDUCED_LAW + GAMMA_CDF] = {.name = "reduced_gamma_cdf", AT_DECILES},
            [REDUCED_LAW + A_CDF] = {.name = "reduced_a_cdf", AT_CDF_POINTS},
        },
};
