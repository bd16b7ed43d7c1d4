/* How the mean number of swaps really grows. With lambda = ln(1/delta), the law is
 *
 *     swaps = (G^-s + P^-s)^(-1/s),  G = a n^2 + b n,  P = c lambda^-p:
 *
 * the growth G of delta = 1, which bends at sharpness s into a plateau P that depends on delta
 * alone. It is fitted to log K without the largest n and without the middle delta, and tested on
 * those. */
#include "analysis/claims/questions.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>

enum {
    A,
    B,
    C,
    P,
    S,
    PARAMETERS
};
enum {
    SMALLEST_N = 8,
    FEWEST_DELTAS = 4,
    MOST_STEPS = 200
};

static double plateau(const double *x, const json_t *point)
{
    return x[C] * pow(-log(get_real(point, "delta")), -x[P]);
}

static double law(const double *x, const json_t *point)
{
    double n = get_real(point, "n"), growth = x[A] * n * n + x[B] * n;
    return pow(pow(growth, -x[S]) + pow(plateau(x, point), -x[S]), -1 / x[S]);
}

static int residuals(const gsl_vector *at, void *points, gsl_vector *out)
{
    double x[PARAMETERS];
    for (int i = 0; i < PARAMETERS; i++)
        x[i] = gsl_vector_get(at, i);
    for (size_t i = 0; i < out->size; i++) {
        const json_t *point = json_array_get(points, i);
        double miss = log(law(x, point) / get_real(point, "swaps_mean"));
        gsl_vector_set(out, i, isfinite(miss) ? miss : 1e3);
    }
    return GSL_SUCCESS;
}

/* The intervals come from the scatter about the law, so they cover its misfit as well as chance. */
static bool fit(json_t *points, double *x, double *half)
{
    size_t count = json_array_size(points);
    if (count < (size_t)3 * PARAMETERS)
        return false;
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_fdf problem = {
        .f = residuals, .n = count, .p = PARAMETERS, .params = points};
    gsl_multifit_nlinear_workspace *solver =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, count, PARAMETERS);
    gsl_matrix *covariance = gsl_matrix_alloc(PARAMETERS, PARAMETERS);
    gsl_vector_view start = gsl_vector_view_array(x, PARAMETERS);
    int reason;
    gsl_multifit_nlinear_init(&start.vector, &problem, solver);
    bool converged = gsl_multifit_nlinear_driver(MOST_STEPS, 1e-8, 1e-8, 0, NULL, NULL, &reason,
                                                 solver) == GSL_SUCCESS;
    gsl_multifit_nlinear_covar(gsl_multifit_nlinear_jac(solver), 0, covariance);
    double freedom = (double)count - PARAMETERS;
    double scatter = gsl_blas_dnrm2(gsl_multifit_nlinear_residual(solver)) / sqrt(freedom);
    for (int i = 0; i < PARAMETERS; i++) {
        x[i] = gsl_vector_get(gsl_multifit_nlinear_position(solver), i);
        half[i] =
            gsl_cdf_tdist_Pinv(0.975, freedom) * scatter * sqrt(gsl_matrix_get(covariance, i, i));
    }
    gsl_matrix_free(covariance);
    gsl_multifit_nlinear_free(solver);
    return converged;
}

/* By rising delta. */
static json_t *usable_points(const evidence *results, double *largest_n, double *middle_delta)
{
    json_t *points = json_array();
    json_auto_t *deltas = json_array();
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, "lll", "") && get_real(point, "n") >= SMALLEST_N &&
            get_real(point, "delta") < 1 && get_real(point, "swaps_mean") > 0 &&
            mean_count(point, "swaps").samples >= FEWEST_FOR_RANGE)
            insert_sorted(points, point, "delta");
    FOR_EACH_ROW (point, points) {
        *largest_n = fmax(*largest_n, get_real(point, "n"));
        if (get_real(point, "delta") != get_real(json_array_get(points, point_index - 1), "delta"))
            json_array_append(deltas, point);
    }
    *middle_delta = get_real(json_array_get(deltas, json_array_size(deltas) / 2), "delta");
    if (json_array_size(deltas) < FEWEST_DELTAS)
        json_array_clear(points);
    return points;
}

static void add_looseness(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *loosest = NULL;
    FOR_EACH_ROW (row, table_of(results->check, "points")) {
        if (!is_plain(row, "lll", "") || !text_is(row, "bound", "swaps") ||
            !(get_real(row, "ratio") > 0))
            continue;
        estimate mean = {get_real(row, "measured"), get_real(row, "measured_ci95"), 0};
        const json_t *found = add_finding(findings, "swap-law", "bound_over_mean", "lll", row, NAN,
                                          quotient(exactly(get_real(row, "limit")), mean));
        loosest = get_real(found, "value") <= get_real(loosest, "value") ? loosest : found;
    }
    if (loosest)
        buffer_format(answer, "The bound is up to %.0f times the mean, at n = %g and δ = %g. ",
                      get_real(loosest, "value"), get_real(loosest, "n"),
                      get_real(loosest, "delta"));
}

/* `points` are by rising delta. The plateau is the law's limit, which no finite n has reached. */
static void add_range(const json_t *points, const double *x, double largest_n, buffer *answer)
{
    const json_t *usual = NULL;
    double smallest_n = largest_n;
    FOR_EACH_ROW (point, points) {
        smallest_n = fmin(smallest_n, get_real(point, "n"));
        if (get_real(point, "delta") == 0.75 && !(get_real(point, "n") <= get_real(usual, "n")))
            usual = point;
    }
    buffer_format(answer, " It is an empirical law for n from %g to %g and δ from %g to %g only.",
                  smallest_n, largest_n, get_real(json_array_get(points, 0), "delta"),
                  get_real(last_row(points), "delta"));
    if (usual)
        buffer_format(answer, " At δ = 0.75 its plateau is %.0f, and the mean at n = %g is %s.",
                      plateau(x, usual), get_real(usual, "n"),
                      estimate_text(usual, "swaps_mean", " ± ").text);
}

void fit_swap_law(const evidence *results, json_t *findings, buffer *answer)
{
    static const char *const names[PARAMETERS] = {"a", "b", "c", "p", "s"};
    double x[PARAMETERS] = {0.25, 1, 2, 2.5, 1}, half[PARAMETERS], largest_n = 0, middle_delta;
    json_auto_t *points = usable_points(results, &largest_n, &middle_delta), *fitted = json_array();
    add_looseness(results, findings, answer);
    FOR_EACH_ROW (point, points)
        if (get_real(point, "n") != largest_n && get_real(point, "delta") != middle_delta)
            json_array_append(fitted, point);
    if (fit(fitted, x, half)) {
        double worst = 0, squares = 0, tested = 0;
        buffer_text(answer, "The swaps follow (G^−s + P^−s)^(−1/s), with G = a n² + b n and a "
                            "plateau P = c / ln(1/δ)^p:");
        for (int i = 0; i < PARAMETERS; i++) {
            add_finding(findings, "swap-law", names[i], "parameter", NULL, NAN,
                        (estimate){x[i], half[i], 0});
            buffer_format(answer, " %s = %s%s", names[i], with_interval(x[i], half[i], " ± ").text,
                          i + 1 < PARAMETERS ? "," : ".");
        }
        FOR_EACH_ROW (point, points) {
            bool held_out =
                get_real(point, "n") == largest_n || get_real(point, "delta") == middle_delta;
            double miss = held_out ? law(x, point) / get_real(point, "swaps_mean") - 1 : 0;
            put_real(add_finding(findings, "swap-law", "swaps", held_out ? "held-out" : "fitted",
                                 point, NAN, mean_count(point, "swaps")),
                     "model", law(x, point));
            worst = fmax(worst, fabs(miss));
            squares += miss * miss;
            tested += held_out;
        }
        buffer_format(answer,
                      " On the %g points left out of the fit (n = %g, and δ = %g) it is off by "
                      "%.1f%% RMS and %.1f%% at most.",
                      tested, largest_n, middle_delta, 100 * sqrt(squares / tested), 100 * worst);
        add_range(points, x, largest_n, answer);
    }
}
