/* The limits are computed here from n and delta alone, as the paper prints them. */
#include "analysis/bounds/bounds.h"

#include "analysis/bounds/answer.h"
#include "analysis/bounds/fits.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

/* In these, L is log 2n to the base 1/delta. */

static double limit_swaps(double n, double L)
{
    return n * (n - 1) / 2 * (L + 1);
}

static double limit_iterations(double n, double L)
{
    return n * (n - 1) * (L + 1) + n;
}

static double limit_c1(double n, double L)
{
    return 7 * n * n * n * L + 2 * n * n * n;
}

static double limit_c2(double n, double L)
{
    return 3 * n * n * (n * (n - 1) / 2 * L + (n - 1));
}

static double limit_total(double n, double L)
{
    return limit_c1(n, L) + limit_c2(n, L);
}

static double limit_final(double n, double L)
{
    (void)L;
    return 4 * n * (n - 1) * (n - 2) / 3 + 0.0;
}

/* The kernels that make the tests and swaps of Algorithm 2. */
#define SEQUENTIAL_KERNELS "lll", "effective", "effective-full", "gram-lll"

static const struct {
    const char *name;
    double (*limit)(double n, double L);
    const char *count, *less; /* what is measured: one count, or the difference of two */
    const char *algorithms[5];
    const char *words;
} bounds[] = {
    {"swaps", limit_swaps, "swaps", NULL, {SEQUENTIAL_KERNELS}, "swaps"},
    {"iterations", limit_iterations, "iterations", NULL, {SEQUENTIAL_KERNELS}, "iterations"},
    {"C1", limit_c1, "flops", NULL, {"effective"}, "all flops"},
    {"C1",
     limit_c1,
     "flops",
     "flops_size_full",
     {"lll", "effective-full"},
     "flops without non-adjacent size reduction"},
    {"C2", limit_c2, "flops_size_full", NULL, {"lll"}, "flops of non-adjacent size reduction"},
    {"C1+C2", limit_total, "flops", NULL, {"lll"}, "all flops"},
    {"final-size-reduction",
     limit_final,
     "flops_size_full",
     NULL,
     {"effective-full"},
     "flops of the final size reduction"},
};

static const struct {
    const char *name, *text;
} formulas[] = {
    {"swaps", "n(n−1)/2 · (log 2n + 1)"}, {"iterations", "n(n−1)(log 2n + 1) + n"},
    {"C1", "7n³ log 2n + 2n³"},           {"C2", "3n²[n(n−1)/2 · log 2n + n − 1]"},
    {"C1+C2", "the sum of C1 and C2"},    {"final-size-reduction", "4/3 · n(n−1)(n−2)"},
};

double bound_limit(const char *name, double n, double delta)
{
    for (int b = 0; b < LENGTH(bounds); b++)
        if (strcmp(bounds[b].name, name) == 0)
            return bounds[b].limit(n, log(2 * n) / -log(delta));
    return NAN;
}

const char *bound_formula(const char *name)
{
    for (int f = 0; f < LENGTH(formulas); f++)
        if (strcmp(formulas[f].name, name) == 0)
            return formulas[f].text;
    return "";
}

/* Without correlation, a direct path or a difference in power, these are the same ensemble. So is
 * each subcarrier of a tapped delay line, and the interval allows for the bands. */
static bool is_iid_gaussian(const json_t *point)
{
    static const char *const names[] = {"gaussian", "kronecker:0", "rician:0", "near-far:0", NULL};
    const char *ensemble = get_text(point, "ensemble");
    return find_name(names, ensemble) >= 0 || strncmp(ensemble, "tdl-", strlen("tdl-")) == 0;
}

/* NULL if the bound applies. */
static const char *obstacle(const json_t *point, int b)
{
    /* Section III-D carries the other bounds over to the dual and the inverse. */
    bool of_flops = strstr(bounds[b].count, "flops");
    if (!is_iid_gaussian(point) || get_real(point, "rows") != get_real(point, "n") ||
        !isnan(get_real(point, "mmse_snr_db")))
        return "the paper's averages are for square i.i.d. Gaussian bases";
    if (get_flag(point, "warm_start"))
        return "the paper gives no bound for a warm start";
    if (!isnan(get_real(point, "word_length")))
        return "the paper gives no bound for fixed point";
    if (text_is(point, "arithmetic", "givens") && of_flops)
        return "the paper's flops are those of the Gram-Schmidt form";
    if (!text_is(point, "form", "complex"))
        return "the paper gives no bound for the real forms";
    if (!text_is(point, "basis", "primal") && of_flops)
        return "the paper bounds only swaps and iterations for the dual and inverse";
    if (!(get_real(point, "delta") < 1))
        return "the logarithms are to the base 1/delta, so there is no bound at delta = 1";
    return NULL;
}

/* Where a bound leaves a part of the count out, that part has a bound of its own. */
double paper_limit(const json_t *point, const char *count)
{
    double n = get_real(point, "n"), L = log(2 * n) / -log(get_real(point, "delta"));
    for (int b = 0; b < LENGTH(bounds); b++)
        if (strcmp(bounds[b].count, count) == 0 && !obstacle(point, b) &&
            find_name(bounds[b].algorithms, get_text(point, "algorithm")) >= 0)
            return bounds[b].limit(n, L) +
                   (bounds[b].less ? paper_limit(point, bounds[b].less) : 0);
    return NAN;
}

static void add_verdict(json_t *rows, const json_t *point, const char *bound, double measured,
                        double interval, double limit, const char *reason)
{
    const char *verdict = "inconclusive";
    if (reason)
        verdict = "not-applicable";
    else if (measured + interval <= limit)
        verdict = "holds";
    else if (measured - interval > limit)
        verdict = "violated";
    else
        reason =
            isnan(interval) ? "too few trials for an interval" : "the interval spans the limit";
    json_t *row = add_row(rows);
    copy_parameters(row, point, ALL_KEYS);
    put_text(row, "bound", bound);
    put_real(row, "measured", measured);
    put_real(row, "measured_ci95", interval);
    put_real(row, "limit", limit);
    put_real(row, "ratio", measured / limit);
    put_text(row, "verdict", verdict);
    put_text(row, "reason", reason);
}

static void add_bounds(json_t *rows, const json_t *point)
{
    size_t before = json_array_size(rows);
    double n = get_real(point, "n"), delta = get_real(point, "delta");
    for (int b = 0; b < LENGTH(bounds); b++) {
        if (find_name(bounds[b].algorithms, get_text(point, "algorithm")) < 0)
            continue;
        double measured = get_statistic(point, bounds[b].count, "mean");
        double interval = get_statistic(point, bounds[b].count, "ci95");
        if (bounds[b].less) {
            /* The sum of the intervals covers any correlation between the two counts. */
            measured -= get_statistic(point, bounds[b].less, "mean");
            interval += get_statistic(point, bounds[b].less, "ci95");
        }
        const char *reason = obstacle(point, b);
        add_verdict(rows, point, bounds[b].name, measured, interval,
                    reason ? NAN : bound_limit(bounds[b].name, n, delta), reason);
    }
    if (json_array_size(rows) == before)
        add_verdict(rows, point, "none", NAN, NAN, NAN,
                    "the paper gives no bound for this algorithm");
}

/* What holds on every run holds for the means as well, with no interval. */
static void add_per_run(json_t *rows, const json_t *point)
{
    static const char *const sequential_kernels[] = {SEQUENTIAL_KERNELS, NULL};
    double n = get_real(point, "n") * (text_is(point, "form", "complex") ? 1 : 2);
    double tests = get_real(point, "lovasz_tests_mean"),
           limit =
               2 * get_real(point, "swaps_mean") + (1 + get_real(point, "rescues_mean")) * (n - 1);
    add_verdict(rows, point, "failed-trials", get_real(point, "failures"), 0, 0, NULL);
    if (find_name(sequential_kernels, get_text(point, "algorithm")) >= 0 && !isnan(tests))
        add_verdict(rows, point, "tests<=2swaps+n-1", tests, 0, limit * (1 + 1e-12), NULL);
}

void check_sweep(json_t *check, const json_t *sweep)
{
    json_t *rows = json_array(), *per_run = json_array();
    json_auto_t *points = distinct_experiments(table_of(sweep, "points"), 0);
    FOR_EACH_ROW (point, points) {
        add_bounds(rows, point);
        add_per_run(per_run, point);
    }
    put_flag(check, "complete", result_is_complete(sweep));
    json_object_set_new(check, "points", rows);
    json_object_set_new(check, "per_run", per_run);
    json_object_set_new(check, "fits", fit_growth(points));
    put_integer(check, "repeated_points",
                json_array_size(table_of(sweep, "points")) - json_array_size(points));
    add_answer(check, points);
}

const char *bounded_quantity(const json_t *verdict)
{
    for (int b = 0; b < LENGTH(bounds); b++)
        if (text_is(verdict, "bound", bounds[b].name) &&
            find_name(bounds[b].algorithms, get_text(verdict, "algorithm")) >= 0)
            return bounds[b].words;
    return "every single run";
}

size_t count_violations(const json_t *check)
{
    return count_verdicts(check, "points", "violated") +
           count_verdicts(check, "per_run", "violated");
}
