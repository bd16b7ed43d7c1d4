/* How the swaps grow at delta = 1, where the paper has no bound. Two laws of four parameters each,
 *
 *     swaps = a n^2 (1 + t ln(n/N)) + b n + c    and    swaps = a n^2 (n/N)^t + b n + c,
 *
 * are fitted by weighted least squares, with N in the middle of the sizes. They differ only in how
 * they bend. The lower terms bend as much, so leaving one out would decide the matter falsely. */
#include "analysis/claims/questions.h"
#include "analysis/rows/results.h"
#include "support/text.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_multifit.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_N = 16,
    FEWEST_SIZES = 6,
    FEWEST_TRIALS = 10,
    TERMS = 3,
    PARAMETERS = TERMS + 1,
    STEPS = 1000 /* of t, on each side of 0 up to 1 */
};

/* A law fits better if its chi-square is lower by this. Were the other one true, chance would do
 * that at most about once in 100 runs. */
#define DECISIVE_LEAD 6
/* A law does not fit if its chi-square is rarer than this. */
#define REJECTION_LEVEL 0.001

typedef struct {
    const char *name;
    double (*factor)(double t, double relative_n);
    double t, coefficient[TERMS], chi_square;
    double t_lower, t_upper; /* 95%, from the profile of chi-square */
} law;

static double logarithm(double t, double relative_n)
{
    return 1 + t * log(relative_n);
}

static double power(double t, double relative_n)
{
    return pow(relative_n, t);
}

static double middle_n(const json_t *points)
{
    return sqrt(get_real(json_array_get(points, 0), "n") * get_real(last_row(points), "n"));
}

static double term(const law *self, double t, const json_t *points, double n, int which)
{
    return which == 0 ? n * n * self->factor(t, n / middle_n(points)) : which == 1 ? n : 1;
}

static double t_of(int step)
{
    return (double)step / STEPS - 1;
}

/* For a given t the law is linear in a, b and c. */
static void fit(law *self, const json_t *points)
{
    size_t count = json_array_size(points);
    double *y = allocate(2 * count, sizeof *y), *weight = y + count;
    double profile[2 * STEPS + 1], found[TERMS], unused[TERMS * TERMS];
    gsl_matrix *terms = gsl_matrix_alloc(count, TERMS);
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(count, TERMS);
    gsl_vector_view means = gsl_vector_view_array(y, count),
                    weights = gsl_vector_view_array(weight, count),
                    solution = gsl_vector_view_array(found, TERMS);
    gsl_matrix_view covariance = gsl_matrix_view_array(unused, TERMS, TERMS);
    FOR_EACH_ROW (point, points) {
        y[point_index] = mean_count(point, "swaps").value;
        weight[point_index] = pow(Z_95 / mean_count(point, "swaps").half, 2);
    }
    self->chi_square = INFINITY;
    for (int step = 0; step < LENGTH(profile); step++) {
        FOR_EACH_ROW (point, points)
            for (int k = 0; k < TERMS; k++)
                gsl_matrix_set(terms, point_index, k,
                               term(self, t_of(step), points, get_real(point, "n"), k));
        profile[step] = NAN;
        gsl_multifit_wlinear(terms, &weights.vector, &means.vector, &solution.vector,
                             &covariance.matrix, &profile[step], work);
        if (profile[step] < self->chi_square) {
            self->chi_square = profile[step];
            self->t = self->t_lower = self->t_upper = t_of(step);
            memcpy(self->coefficient, found, sizeof found);
        }
    }
    for (int step = 0; step < LENGTH(profile); step++) {
        if (profile[step] <= self->chi_square + Z_95 * Z_95) {
            self->t_lower = fmin(self->t_lower, t_of(step));
            self->t_upper = fmax(self->t_upper, t_of(step));
        }
    }
    gsl_multifit_linear_free(work);
    gsl_matrix_free(terms);
    free(y);
}

static estimate swaps_per_square(const json_t *point)
{
    return scaled(mean_count(point, "swaps"), pow(get_real(point, "n"), -2));
}

static void add_law(json_t *findings, const law *fitted, const json_t *points)
{
    add_finding(findings, "delta-one", "chi_square", fitted->name, NULL, NAN,
                (estimate){.value = fitted->chi_square, .half = NAN});
    FOR_EACH_ROW (point, points) {
        double n = get_real(point, "n"), swaps = 0;
        for (int k = 0; k < TERMS; k++)
            swaps += fitted->coefficient[k] * term(fitted, fitted->t, points, n, k);
        put_real(add_finding(findings, "delta-one", "swaps_per_n2", fitted->name, point, NAN,
                             swaps_per_square(point)),
                 "model", swaps / (n * n));
    }
}

static const char *verdict(const law *with_log, const law *with_power, double freedom)
{
    double lead = with_power->chi_square - with_log->chi_square;
    if (fmin(with_log->chi_square, with_power->chi_square) >
        gsl_cdf_chisq_Qinv(REJECTION_LEVEL, freedom))
        return "Neither n² log n nor a power of n fits";
    if (lead > DECISIVE_LEAD && with_log->t_lower > 0)
        return "n² log n fits better than a power of n";
    if (-lead > DECISIVE_LEAD)
        return "A power of n fits better than n² log n";
    return "The run cannot tell n² log n from a power of n";
}

static mean_text share_text(const json_t *point)
{
    estimate share = swaps_per_square(point);
    return with_interval(share.value, share.half, " ± ");
}

static void describe(buffer *answer, const law *with_log, const law *with_power,
                     const json_t *points)
{
    const json_t *lowest = NULL, *last = last_row(points);
    double freedom = (double)json_array_size(points) - PARAMETERS;
    FOR_EACH_ROW (point, points)
        if (!(swaps_per_square(point).value >= swaps_per_square(lowest).value))
            lowest = point;
    buffer_format(answer, "%s. The swaps over n² are %s at n = %g",
                  verdict(with_log, with_power, freedom), share_text(last).text,
                  get_real(last, "n"));
    if (lowest != last)
        buffer_format(answer, ", up from %s at n = %g", share_text(lowest).text,
                      get_real(lowest, "n"));
    buffer_format(answer,
                  ". Fitted from n = %g, each with a term in n and a constant, n² log n has χ² = "
                  "%.1f and the best power %.1f, on %g degrees of freedom; a lead of %d would "
                  "decide. That power is %.2f [%.2f, %.2f].",
                  get_real(json_array_get(points, 0), "n"), with_log->chi_square,
                  with_power->chi_square, freedom, DECISIVE_LEAD, 2 + with_power->t,
                  2 + with_power->t_lower, 2 + with_power->t_upper);
}

void measure_delta_one(const evidence *results, json_t *findings, buffer *answer)
{
    json_auto_t *points = json_array();
    FOR_EACH_ROW (point, results->sweeps) {
        estimate mean = mean_count(point, "swaps");
        if (is_plain(point, "lll", "") && get_real(point, "delta") == 1 &&
            get_real(point, "n") >= SMALLEST_N && mean.samples >= FEWEST_TRIALS && mean.half > 0)
            insert_sorted(points, point, "n");
    }
    if (json_array_size(points) < FEWEST_SIZES)
        return;
    law with_log = {.name = "n² log n", .factor = logarithm},
        with_power = {.name = "a power of n", .factor = power};
    fit(&with_log, points);
    fit(&with_power, points);
    if (!isfinite(with_log.chi_square + with_power.chi_square))
        return;
    add_law(findings, &with_log, points);
    add_law(findings, &with_power, points);
    describe(answer, &with_log, &with_power, points);
}
