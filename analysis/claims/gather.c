#include "analysis/claims/gather.h"

#include "analysis/claims/questions.h"
#include "analysis/results.h"

#include <math.h>
#include <string.h>

/* The paper's approximate factors are for large n; no test of one uses a smaller n than this. */
enum {
    SMALLEST_N = 4,
    LARGE_N = 32
};

static void add_at(json_t *cases, const json_t *row, estimate measured)
{
    buffer label = {0};
    buffer_format(&label, "n = %g", get_real(row, "n"));
    if (!isnan(get_real(row, "delta")))
        buffer_format(&label, ", δ = %g", get_real(row, "delta"));
    if (!isnan(get_real(row, "x")))
        buffer_format(&label, ", x = %g", get_real(row, "x"));
    add_case(cases, measured, "%s", label.data);
    buffer_clear(&label);
}

static bool is_probe(const json_t *row, const char *quantity)
{
    return text_is(row, "quantity", quantity) && text_is(row, "ensemble", "gaussian");
}

void probe_values(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, self->of[0]))
            add_at(cases, row, difference(probe_mean(row), exactly(fmax(get_real(row, "x"), 0))));
}

void probe_ratios(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, self->of[0]))
            add_at(cases, row,
                   quotient(probe_mean(row), probe_mean(companion(results, row, self->of[1]))));
}

void probe_largest_ratio(const claim *self, const evidence *results, json_t *cases)
{
    probe_ratios(self, results, cases);
    while (json_array_size(cases) > 1)
        json_array_remove(cases, get_real(json_array_get(cases, 1), "measured") <
                                     get_real(json_array_get(cases, 0), "measured"));
}

void fixed_example(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, self->of[0]))
            add_case(cases, exactly(get_real(row, "mean")), "the example");
}

/* The paper's chi-square law has entries of variance 2, and ours have variance 1. */
void initial_potential(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *row;
    FOR_EACH_ROW (row, results->probes) {
        double n = get_real(row, "n"), pairs = n * (n - 1) / 2;
        if (is_probe(row, "log_d0"))
            add_at(cases, row,
                   scaled(difference(probe_mean(row), exactly(-pairs * M_LN2)),
                          1 / (pairs * log(2 * n))));
    }
}

void smallest_length_in_base(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, "log_a"))
            add_at(cases, row, scaled(probe_mean(row), -1 / log(get_real(row, "delta"))));
}

void smallest_length_law(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (is_probe(row, "a_cdf"))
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

void bound_ratios(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *row;
    FOR_EACH_ROW (row, table_of(results->check, "points"))
        if (text_is(row, "bound", self->of[0]) && text_is(row, "algorithm", self->of[1]) &&
            text_is(row, "basis", self->of[2]))
            add_at(cases, row, scaled(checked_mean(results, row), 1 / get_real(row, "limit")));
}

void jalden_ratios(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *point;
    FOR_EACH_ROW (point, results->sweeps) {
        double n = get_real(point, "n"), delta = get_real(point, "delta");
        if (is_plain(point, "lll", "") && delta < 1)
            add_at(cases, point,
                   scaled(mean_count(point, "iterations"), -log(delta) / (4 * n * n * log(n))));
    }
}

static void add_ratios(const evidence *results, json_t *cases, const char *const *of, bool inverted,
                       double factor)
{
    const json_t *point;
    FOR_EACH_ROW (point, results->sweeps) {
        if (!is_plain(point, "lll", "") || get_real(point, "n") < SMALLEST_N)
            continue;
        estimate own = mean_count(point, of[0]),
                 other = mean_count(sibling(results, point, of[1], of[2]), of[0]);
        add_at(cases, point,
               scaled(inverted ? quotient(own, other) : quotient(other, own), factor));
    }
}

void count_ratios(const claim *self, const evidence *results, json_t *cases)
{
    add_ratios(results, cases, self->of, false, 1);
}

void real_cost_ratios(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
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

void cholesky_ratios(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *point;
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, "parallel-deep", "1") && get_real(point, "n") >= LARGE_N)
            add_at(cases, point,
                   quotient(factorisation_cost(results, point),
                            factorisation_cost(results, sibling(results, point, "algorithm",
                                                                "parallel-deep-cholesky"))));
}

void growth_exponents(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *fit, *point;
    FOR_EACH_ROW (fit, table_of(results->check, "fits")) {
        if (!is_plain(fit, self->of[0], "") || !text_is(fit, "count", self->of[1]) ||
            get_real(fit, "n_max") < LARGE_N)
            continue;
        estimate exponent = {get_real(fit, "exponent"), get_real(fit, "exponent_ci95"), INFINITY};
        FOR_EACH_ROW (point, results->sweeps)
            if (is_plain(point, self->of[0], ""))
                exponent.samples = fmin(exponent.samples, get_real(point, "trials"));
        add_case(cases, exponent, "n = %g to %g, δ = %g", get_real(fit, "n_min"),
                 get_real(fit, "n_max"), fmin(get_real(fit, "delta"), 1));
    }
}

void failed_shares(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *point;
    FOR_EACH_ROW (point, results->sweeps) {
        double trials = get_real(point, "trials");
        if (is_plain(point, self->of[0], "") &&
            (trials >= FEWEST_FOR_ALWAYS || get_real(point, "failures") > 0))
            add_at(cases, point, (estimate){get_real(point, "failures") / trials, 0, trials});
    }
}

void long_b1_shares(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *point;
    FOR_EACH_ROW (point, results->sweeps)
        if (is_plain(point, "parallel-effective", "nlogn"))
            add_at(cases, point,
                   (estimate){1 - get_real(point, "b1_bound_share"), 0, get_real(point, "trials")});
}

/* Two gaps to the same reference; one of them is exactly 0 if its curve is the reference. */
static void add_gap(json_t *cases, const json_t *link, const json_t *curve, const json_t *base)
{
    estimate gaps[2];
    for (int i = 0; i < 2; i++)
        gaps[i] = (estimate){get_real(i ? base : curve, "gap_db"),
                             get_real(i ? base : curve, "gap_ci95"), INFINITY};
    const json_t *point = json_array_get(table_of(link, "points"), 0);
    add_case(cases, difference(gaps[0], gaps[1]), "%s, n = %g, %g-QAM, BER %g",
             get_text(curve, "label"), get_real(point, "n"), get_real(point, "qam"),
             get_real(curve, "target_ber"));
}

void gaps_at_n_passes(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *link;
    FOR_EACH_ROW (link, results->links) {
        double n = get_real(json_array_get(table_of(link, "points"), 0), "n");
        add_gap(cases, link, find_curve(link, "parallel-effective", "mmse-sic", n),
                find_curve(link, "lll", "mmse-sic", 0));
    }
}

void dollar_gaps(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *link;
    FOR_EACH_ROW (link, results->links)
        add_gap(cases, link, find_curve(link, "dollar", "mmse-sic", 0),
                find_curve(link, "parallel-deep", "mmse-sic", 1));
}

void early_gaps(const claim *self, const evidence *results, json_t *cases)
{
    (void)self;
    const json_t *link;
    FOR_EACH_ROW (link, results->links)
        for (int passes = 1; passes <= 2; passes++)
            add_gap(cases, link, find_curve(link, "parallel-effective", "mmse-sic", passes),
                    find_curve(link, "parallel-deep", "mmse-sic", passes));
}

/* Diversity is measured without MMSE, which delays the asymptote. */
void slope_ratios(const claim *self, const evidence *results, json_t *cases)
{
    const json_t *link;
    FOR_EACH_ROW (link, results->links) {
        const json_t *curve =
            find_curve(link, self->of[0], "sic", strcmp(self->of[0], "dollar") != 0);
        add_case(cases, relative_slope(link, curve), "%s, n = %g", get_text(curve, "label"),
                 get_real(json_array_get(table_of(link, "points"), 0), "n"));
    }
}

void factor_margins(const claim *self, const evidence *results, json_t *cases)
{
    (void)self, (void)results;
    for (int sixteenths = 9; sixteenths <= 16; sixteenths++) {
        double delta = sixteenths / 16.0;
        add_case(cases, exactly((delta - 0.25) * (delta - 0.25) / (delta - 0.5)), "δ = %g", delta);
    }
}
