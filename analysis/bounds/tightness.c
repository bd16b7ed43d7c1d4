/* Growth is the slope over the last doubling of n, because a fit over all n mixes in the sizes at
 * which lower terms rule. A finding must hold at the unfavourable end of each interval. */
#include "analysis/bounds/tightness.h"

#include "analysis/claims/estimate.h"
#include "analysis/ratios/paired.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_TRIALS = 30,
    SMALLEST_N = 8
};

/* The GSO rules from this share of the flops on. */
#define RULING_SHARE (2.0 / 3)
/* On i.i.d. channels the ratio stays near 1.5 or below, so a gap starts here. */
#define LEAST_GAP 2
/* Of the saving of effective LLL, for another saving to be as much. */
#define AS_MUCH 0.95

/* One algorithm at two sizes. Either point may be NULL. */
typedef struct {
    const json_t *half, *last;
} span;

typedef struct {
    span lll, effective, full, sorted;
} contest;

static double lower(estimate x)
{
    return x.value - x.half;
}

static double upper(estimate x)
{
    return x.value + x.half;
}

/* NaN, which fails every comparison, if the trials are few or some are missing. */
static estimate mean_of(const json_t *point, const char *count)
{
    bool sound = trials_in_row(point) >= FEWEST_TRIALS && get_real(point, "failures") == 0;
    return (estimate){.value = sound ? get_statistic(point, count, "mean") : NAN,
                      .half = get_statistic(point, count, "ci95")};
}

static estimate flops_of(span own)
{
    return mean_of(own.last, "flops");
}

static mean_text per_power(span own, const char *count, int power, int digits)
{
    estimate share = scaled(mean_of(own.last, count), pow(get_real(own.last, "n"), -power));
    return few_digits(share.value, share.half, digits);
}

static mean_text per_cube(span own, int digits)
{
    return per_power(own, "flops", 3, digits);
}

static estimate growth(span own, const char *count)
{
    estimate rise = quotient(mean_of(own.last, count), mean_of(own.half, count));
    return scaled((estimate){.value = log(rise.value), .half = rise.half / rise.value},
                  1 / log(get_real(own.last, "n") / get_real(own.half, "n")));
}

static mean_text growth_text(span own, const char *count)
{
    estimate slope = growth(own, count);
    return with_interval(slope.value, slope.half, "+-");
}

/* Another algorithm on the same bases. */
static span variant(const json_t *groups, span lll, const char *algorithm)
{
    json_auto_t *wanted = json_copy((json_t *)lll.last);
    put_text(wanted, "algorithm", algorithm);
    SCOPED(free_text) char *key = experiment_key(wanted, SIZE_KEYS);
    span other = {0};
    FOR_EACH_ROW (point, json_object_get(groups, key)) {
        other.half = same_field(point, lll.half, "n") ? point : other.half;
        other.last = same_field(point, lll.last, "n") ? point : other.last;
    }
    return other;
}

static contest contest_of(const json_t *groups, const json_t *series)
{
    span lll = {.last = last_row(series)};
    FOR_EACH_ROW (point, series)
        if (get_real(point, "n") >= SMALLEST_N &&
            2 * get_real(point, "n") <= get_real(lll.last, "n"))
            lll.half = point;
    return (contest){.lll = lll,
                     .effective = variant(groups, lll, "effective"),
                     .full = variant(groups, lll, "effective-full"),
                     .sorted = variant(groups, lll, "sorted-lll")};
}

static bool gso_rules(span own)
{
    estimate rest = quotient(mean_of(own.last, "loop_flops"), flops_of(own));
    return upper(rest) < 1 - RULING_SHARE && upper(growth(own, "loop_flops")) < 3;
}

static bool bounds_are_loose(const contest *run)
{
    const json_t *point = run->lll.last;
    return is_papers_model(point) && text_is(point, "form", "complex") &&
           text_is(point, "basis", "primal") && gso_rules(run->lll) && gso_rules(run->effective);
}

/* In dB; 0 for any other ensemble. */
static double power_ratio(const json_t *point)
{
    double decibels;
    SCOPED(free_text) char *kind = ensemble_kind(point, &decibels);
    return strcmp(kind, "near-far") == 0 && !isnan(decibels) ? decibels : 0;
}

static estimate gap_to(const contest *run, span other)
{
    return quotient(flops_of(run->lll), flops_of(other));
}

static mean_text gap_text(const contest *run, span other)
{
    mean_ratio gap = ratio_of_means(run->lll.last, other.last, "flops");
    return few_digits(gap.value, gap.half, 2);
}

static bool gap_appears(const contest *run)
{
    estimate standard = growth(run->lll, "flops");
    return power_ratio(run->lll.last) > 0 && lower(gap_to(run, run->effective)) > LEAST_GAP &&
           lower(standard) > 3 && lower(difference(standard, growth(run->effective, "flops"))) > 0;
}

static bool sorting_saves_as_much(const contest *run)
{
    estimate standard = flops_of(run->lll);
    return upper(difference(flops_of(run->sorted), flops_of(run->effective))) <
           (1 - AS_MUCH) * lower(difference(standard, flops_of(run->effective)));
}

static void add_finding(json_t *findings, const contest *run, const char *name, const char *topic,
                        const char *text)
{
    json_t *row = add_row(findings);
    put_text(row, "topic", topic);
    put_text(row, "text", text);
    put_text(row, "finding", name);
    copy_parameters(row, run->lll.last, ALL_KEYS);
}

static void add_looseness(json_t *findings, const contest *run)
{
    const json_t *point = run->lll.last;
    double n = get_real(point, "n");
    double gso = (get_real(point, "flops_mean") - get_real(point, "loop_flops_mean")) / pow(n, 3);
    SCOPED(free_text)
    char *text = format_text(
        "At delta = %g both totals tend to the %.2gn^3 flops of the first Gram-Schmidt "
        "orthogonalisation (GSO): at n = %g standard LLL takes %sn^3 and effective LLL %sn^3. "
        "The flops after the GSO grow only as n^(%s) and n^(%s), from n = %g to %g.",
        get_real(point, "delta"), gso, n, per_cube(run->lll, 3).text,
        per_cube(run->effective, 3).text, growth_text(run->lll, "loop_flops").text,
        growth_text(run->effective, "loop_flops").text, get_real(run->lll.half, "n"), n);
    add_finding(findings, run, "loose", "On i.i.d. Rayleigh channels neither bound is tight", text);
}

static void add_gap(json_t *findings, const contest *run)
{
    const json_t *point = run->lll.last;
    double n = get_real(point, "n");
    SCOPED(free_text) char *conditions = circumstances_label(point);
    SCOPED(buffer_clear) buffer text = {0};
    buffer_format(&text,
                  "With the first half of the users %g dB stronger (%s, delta = %g), which the "
                  "bounds do not cover, standard LLL grows as n^(%s) and effective LLL as n^(%s), "
                  "from n = %g to %g. At n = %g LLL makes %sn^2 swaps, and takes %sn^3 flops "
                  "against %sn^3: %s times as many",
                  power_ratio(point), conditions, get_real(point, "delta"),
                  growth_text(run->lll, "flops").text, growth_text(run->effective, "flops").text,
                  get_real(run->lll.half, "n"), n, n, per_power(run->lll, "swaps", 2, 2).text,
                  per_cube(run->lll, 2).text, per_cube(run->effective, 2).text,
                  gap_text(run, run->effective).text);
    if (!isnan(gap_to(run, run->full).value))
        buffer_format(&text, ", or %s times for the same basis (effective-full)",
                      gap_text(run, run->full).text);
    buffer_text(&text, ".");
    add_finding(findings, run, "gap", "With unequal powers the gap between the two appears",
                text.data);
}

static void add_sorting(json_t *findings, const contest *run)
{
    SCOPED(free_text)
    char *text = format_text("After a sorted GSO (sorted-lll), standard LLL takes %sn^3 flops on "
                             "those channels at n = %g.",
                             per_cube(run->sorted, 2).text, get_real(run->lll.last, "n"));
    add_finding(findings, run, "sorting", "Sorting first saves as much", text);
}

json_t *find_tightness(const json_t *points, double delta)
{
    json_t *findings = json_array();
    json_auto_t *groups = group_experiments(points, SIZE_KEYS);
    contest loose = {0}, widest = {0};
    FOR_EACH_VALUE (series, groups) {
        const json_t *point = last_row(series);
        if (!text_is(point, "algorithm", "lll") || get_real(point, "delta") != delta || delta >= 1)
            continue;
        contest run = contest_of(groups, series);
        loose = bounds_are_loose(&run) ? run : loose;
        if (gap_appears(&run) &&
            !(gap_to(&run, run.effective).value <= gap_to(&widest, widest.effective).value))
            widest = run;
    }
    if (loose.lll.last)
        add_looseness(findings, &loose);
    if (widest.lll.last)
        add_gap(findings, &widest);
    if (sorting_saves_as_much(&widest))
        add_sorting(findings, &widest);
    return findings;
}
