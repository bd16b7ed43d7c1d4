#include "analysis/claims/gather.h"

#include "analysis/claims/questions.h"
#include "analysis/ratios/paired.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The paper's approximate factors are for large n; no test of one uses a smaller n than this. */
enum {
    SMALLEST_N = 4,
    LARGE_N = 32
};

static void add_at(json_t *cases, const json_t *row, estimate measured)
{
    SCOPED(buffer_clear) buffer label = {0};
    buffer_format(&label, "n = %g", get_real(row, "n"));
    if (!isnan(get_real(row, "delta")))
        buffer_format(&label, ", δ = %g", get_real(row, "delta"));
    if (!isnan(get_real(row, "x")))
        buffer_format(&label, ", x = %g", get_real(row, "x"));
    append_parameters(&label, row, keys_with(FROM_CONTEXT));
    add_case(cases, measured, "%s", label.data);
}

static bool is_probe(const json_t *row, const char *quantity)
{
    return text_is(row, "quantity", quantity) && text_is(row, "ensemble", "gaussian");
}

void probe_values(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, of[0]))
            add_at(cases, row, difference(probe_mean(row), exactly(fmax(get_real(row, "x"), 0))));
}

void probe_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, of[0]))
            add_at(cases, row,
                   quotient(probe_mean(row), probe_mean(companion(results, row, of[1]))));
}

void fixed_example(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, of[0]))
            add_case(cases, exactly(get_real(row, "mean")), "the example");
}

/* Probes draw entries of variance 1, and another variance scales every squared length. */
void initial_potential(const char *const *of, const evidence *results, json_t *cases)
{
    double variance = strtod(of[0], NULL);
    FOR_EACH_ROW (row, results->probes) {
        double n = get_real(row, "n"), pairs = n * (n - 1) / 2;
        if (is_probe(row, "log_d0"))
            add_at(cases, row,
                   scaled(difference(probe_mean(row), exactly(-pairs * log(variance))),
                          1 / (pairs * log(2 * n))));
    }
}

/* a is a property of the input, so one probe serves both values of delta that the paper uses. */
void smallest_length_in_base(const char *const *of, const evidence *results, json_t *cases)
{
    static const double deltas[] = {0.75, 0.99};
    double log_variance = log(strtod(of[0], NULL));
    FOR_EACH_ROW (row, results->probes)
        for (int i = 0; is_probe(row, "log_a") && i < LENGTH(deltas); i++)
            add_case(
                cases,
                scaled(difference(probe_mean(row), exactly(-log_variance)), -1 / log(deltas[i])),
                "n = %g, δ = %g", get_real(row, "n"), deltas[i]);
}

void smallest_length_law(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, of[0]))
            add_at(cases, row,
                   difference(probe_mean(row), exactly(smallest_length_cdf(get_real(row, "n"),
                                                                           get_real(row, "x")))));
}

static estimate checked_mean(const evidence *results, const json_t *row)
{
    const json_t *point = sibling(results, row, "algorithm", get_text(row, "algorithm"));
    return (estimate){get_real(row, "measured"), get_real(row, "measured_ci95"),
                      mean_count(point, "flops").samples};
}

static bool is_bound(const json_t *row, const char *const *of)
{
    return text_is(row, "bound", of[0]) && text_is(row, "algorithm", of[1]) &&
           text_is(row, "basis", of[2]) && text_is(row, "form", "complex");
}

void bound_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (row, table_of(results->check, "points"))
        if (is_bound(row, of))
            add_at(cases, row, scaled(checked_mean(results, row), 1 / get_real(row, "limit")));
}

static evidence ill_conditioned(const evidence *results)
{
    return (evidence){
        .sweeps = results->hard_sweeps, .check = results->hard_check, .groups = results->groups};
}

/* A check gives no limit outside the paper's model, so it is taken from the point inside. The
 * smallest sizes control nothing: n = 2 has no non-adjacent size reduction, and n = 3 only one. */
void hard_bound_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    evidence hard = ill_conditioned(results);
    json_auto_t *inside = json_object();
    FOR_EACH_ROW (row, table_of(results->check, "points"))
        if (is_bound(row, of))
            add_to_group(inside, experiment_key(row, KEY_OF(ENSEMBLE)), row);
    FOR_EACH_ROW (row, table_of(hard.check, "points")) {
        if (!is_bound(row, of) || get_real(row, "n") < SMALLEST_N)
            continue;
        double limit = get_real(find_experiment(inside, row, KEY_OF(ENSEMBLE)), "limit");
        add_at(cases, row, scaled(checked_mean(&hard, row), 1 / limit));
    }
}

void jalden_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    FOR_EACH_ROW (point, results->sweeps) {
        double n = get_real(point, "n"), delta = get_real(point, "delta");
        if (is_plain(point, "lll", "") && delta < 1)
            add_at(cases, point,
                   scaled(mean_count(point, "iterations"), -log(delta) / (4 * n * n * log(n))));
    }
}

void hard_jalden_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    evidence hard = ill_conditioned(results);
    jalden_ratios(of, &hard, cases);
}

static void add_ratios(const evidence *results, json_t *cases, const char *const *of, bool inverted,
                       double factor)
{
    FOR_EACH_ROW (point, results->sweeps) {
        if (!is_plain(point, "lll", "") || get_real(point, "n") < SMALLEST_N)
            continue;
        const json_t *other = sibling(results, point, of[1], of[2]);
        mean_ratio found =
            inverted ? ratio_of_means(point, other, of[0]) : ratio_of_means(other, point, of[0]);
        double samples = fmin(mean_count(point, of[0]).samples, mean_count(other, of[0]).samples);
        add_at(cases, point, scaled((estimate){found.value, found.half, samples}, factor));
        if (isfinite(found.value))
            put_flag(last_row(cases), "paired", found.is_paired);
    }
}

void count_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    add_ratios(results, cases, of, false, 1);
}

void real_cost_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    add_ratios(results, cases, (const char *[]){"flops", "form", "real"}, true, 4);
}

/* What the second super-iteration adds to the flops of factorisation. The median is that of a run
 * without a rescue. */
static estimate factorisation_cost(const evidence *results, const json_t *one_pass)
{
    double added = get_real(sibling(results, one_pass, "budget", "2"), "flops_gso_p50") -
                   get_real(one_pass, "flops_gso_p50");
    return (estimate){added, 0, get_real(one_pass, "trials")};
}

void cholesky_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, "parallel-deep", "1") && get_real(point, "n") >= LARGE_N)
            add_at(cases, point,
                   quotient(factorisation_cost(results, point),
                            factorisation_cost(results, sibling(results, point, "algorithm",
                                                                "parallel-deep-cholesky"))));
}

void growth_exponents(const char *const *of, const evidence *results, json_t *cases)
{
    double fewest = INFINITY;
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, of[0], ""))
            fewest = fmin(fewest, get_real(point, "trials"));
    FOR_EACH_ROW (fit, table_of(results->check, "fits")) {
        if (!is_plain(fit, of[0], "") || !text_is(fit, "count", of[1]) ||
            get_real(fit, "n_max") < LARGE_N)
            continue;
        estimate exponent = {get_real(fit, "exponent"), get_real(fit, "exponent_ci95"), fewest};
        add_case(cases, exponent, "n = %g to %g, δ = %g", get_real(fit, "n_min"),
                 get_real(fit, "n_max"), fmin(get_real(fit, "delta"), 1));
    }
}

/* The verifier checks the bounds as well, so a result that it rejects counts against them. A
 * refusal is no result, and says nothing. */
void broken_length_bounds(const char *const *of, const evidence *results, json_t *cases)
{
    probe_values(of, results, cases);
    FOR_EACH_ROW (point, results->sweeps) {
        double refused = get_real(point, "refused");
        double rejected = get_real(point, "failures") - refused;
        double returned = get_real(point, "trials") - refused;
        if (is_plain(point, "lll", "") && rejected > 0)
            add_at(cases, point, (estimate){.value = rejected / returned, .samples = returned});
    }
}

void long_b1_shares(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, "parallel-effective", "nlogn"))
            add_at(cases, point,
                   (estimate){.value = 1 - get_real(point, "b1_bound_share"),
                              .samples = get_real(point, "trials") - get_real(point, "failures")});
}

/* In dB to the reference curve, whose own gap is exactly 0. */
static estimate gap_of(const json_t *curve)
{
    return (estimate){.value = get_real(curve, "gap_db"),
                      .half = get_real(curve, "gap_ci95"),
                      .samples = INFINITY};
}

static void add_gap(json_t *cases, const json_t *curve, estimate gap)
{
    SCOPED(buffer_clear) buffer label = {0};
    buffer_text(&label, get_text(curve, "label"));
    append_parameters(&label, curve, ~keys_with(OF_METHOD) & ~keys_with(QUIET));
    add_case(cases, gap, "%s", label.data);
}

static void add_lag(json_t *cases, const json_t *curve, const json_t *base)
{
    add_gap(cases, curve, difference(gap_of(curve), gap_of(base)));
}

void gaps_at_n_passes(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    FOR_EACH_ROW (link, results->links) {
        double n = get_real(json_array_get(table_of(link, "points"), 0), "n");
        add_lag(cases, find_curve(link, "parallel-effective", "mmse-sic", n),
                find_curve(link, "lll", "mmse-sic", 0));
    }
}

void dollar_gaps(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of;
    FOR_EACH_ROW (link, results->links)
        add_lag(cases, find_curve(link, "dollar", "mmse-sic", 0),
                find_curve(link, "parallel-deep", "mmse-sic", 1));
}

void early_leads(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (link, results->links) {
        for (int passes = 1; passes <= 2; passes++) {
            const json_t *deep = find_curve(link, "parallel-deep", "mmse-sic", passes);
            const json_t *rival =
                find_curve(link, of[0], "mmse-sic", strcmp(of[0], "lll") == 0 ? 0 : passes);
            add_gap(cases, deep, difference(gap_of(rival), gap_of(deep)));
        }
    }
}

/* Diversity is measured without MMSE, which delays the asymptote. */
void slope_ratios(const char *const *of, const evidence *results, json_t *cases)
{
    FOR_EACH_ROW (link, results->links) {
        const json_t *curve = find_curve(link, of[0], "sic", strcmp(of[0], "dollar") != 0);
        add_case(cases, relative_slope(link, curve), "%s, n = %g", get_text(curve, "label"),
                 get_real(json_array_get(table_of(link, "points"), 0), "n"));
    }
}

void factor_margins(const char *const *of, const evidence *results, json_t *cases)
{
    (void)of, (void)results;
    for (int sixteenths = 9; sixteenths <= 16; sixteenths++) {
        double delta = sixteenths / 16.0;
        add_case(cases, exactly((delta - 0.25) * (delta - 0.25) / (delta - 0.5)), "δ = %g", delta);
    }
}
