#include "analysis/bounds/fits.h"

#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

/* Lower-order terms rule below this n, so those sizes are used only when few others are there. */
enum {
    ASYMPTOTIC_N = 8,
    FEWEST_SIZES = 3
};

/* A law describes the data if, with its best constant, it misses by under this in log, as RMS. */
#define CLOSE_ENOUGH 0.25

/* A straight line by least squares. The interval is Student's, from the scatter about the line,
 * and is NaN for fewer than three points. */
typedef struct {
    double intercept, slope, slope_ci95;
} line_fit;

static line_fit fit_line(const double *x, const double *y, size_t count)
{
    line_fit line = {NAN, NAN, NAN};
    double unused[3], variance;
    if (count < 2)
        return line;
    gsl_fit_linear(x, 1, y, 1, count, &line.intercept, &line.slope, &unused[0], &unused[1],
                   &variance, &unused[2]);
    if (count > 2)
        line.slope_ci95 = gsl_cdf_tdist_Pinv(0.975, (double)count - 2) * sqrt(variance);
    return line;
}

/* x = log n and y = log mean. */
static size_t gather(const json_t *series, const char *count, int least_n, double *x, double *y)
{
    size_t used = 0;
    FOR_EACH_ROW (row, series) {
        if (get_real(row, "n") >= least_n && get_statistic(row, count, "mean") > 0) {
            x[used] = log(get_real(row, "n"));
            y[used++] = log(get_statistic(row, count, "mean"));
        }
    }
    return used;
}

static void put_laws(json_t *row, const double *x, const double *y, size_t used, double *rest)
{
    static const struct {
        const char *key, *name;
        int power, logs;
    } laws[] = {
        {"n3", "n^3", 3, 0}, {"n3_log_n", "n^3 log n", 3, 1}, {"n4_log_n", "n^4 log n", 4, 1}};
    const char *best = used >= FEWEST_SIZES ? "none" : NULL;
    double least = CLOSE_ENOUGH;
    for (int l = 0; l < LENGTH(laws); l++) {
        for (size_t i = 0; i < used; i++)
            rest[i] = y[i] - laws[l].power * x[i] - laws[l].logs * log(x[i]);
        double mean = used ? gsl_stats_mean(rest, 1, used) : NAN;
        double misfit = used > 1 ? gsl_stats_sd_with_fixed_mean(rest, 1, used, mean) : NAN;
        put_statistic(row, "constant", laws[l].key, json_measure(exp(mean)));
        put_statistic(row, "misfit", laws[l].key, json_measure(misfit));
        if (best && misfit < least) {
            best = laws[l].name;
            least = misfit;
        }
    }
    put_text(row, "law", best);
}

static void add_fit(json_t *fits, const json_t *series, const char *count, bool with_laws)
{
    size_t most = json_array_size(series);
    double *x = allocate(3 * most, sizeof *x), *y = x + most;
    size_t used = gather(series, count, ASYMPTOTIC_N, x, y);
    if (used < FEWEST_SIZES)
        used = gather(series, count, 2, x, y);
    line_fit line = fit_line(x, y, used);
    json_t *row = add_row(fits);
    copy_parameters(row, json_array_get(series, 0), ~SIZE_KEYS);
    put_text(row, "count", count);
    put_integer(row, "sizes", used);
    put_real(row, "n_min", used ? round(exp(x[0])) : NAN);
    put_real(row, "n_max", used ? round(exp(x[used - 1])) : NAN);
    put_real(row, "exponent", line.slope);
    put_real(row, "exponent_ci95", line.slope_ci95);
    /* The interval covers the scatter about the line, but not how the slope drifts with n. */
    put_real(row, "last_exponent", used > 1 ? fit_line(x + used - 2, y + used - 2, 2).slope : NAN);
    put_laws(row, x, y, with_laws ? used : 0, y + most);
    put_text(row, "reason", used < FEWEST_SIZES ? "fewer than three sizes" : NULL);
    free(x);
}

json_t *fit_growth(const json_t *points)
{
    json_t *fits = json_array();
    json_auto_t *groups = group_experiments(points, SIZE_KEYS);
    FOR_EACH_VALUE (series, groups) {
        add_fit(fits, series, "flops", true);
        add_fit(fits, series, "iterations", false);
        add_fit(fits, series, "swaps", false);
        add_fit(fits, series, "loop_flops", false);
    }
    return fits;
}
