/* Effective LLL on the ill-conditioned bases of the controls, against the C1 of i.i.d. bases. */
#include "analysis/bounds/bounds.h"
#include "analysis/claims/questions.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

/* Below this, the cost is mostly that of the swaps, whose number the conditioning sets. */
enum {
    SMALLEST_N = 16
};

static estimate over_c1(const json_t *point, const char *count)
{
    return scaled(mean_count(point, count),
                  1 / bound_limit("C1", get_real(point, "n"), get_real(point, "delta")));
}

/* Its only non-adjacent size reductions are the guard's. The sum of the two intervals covers any
 * correlation. */
static estimate unguarded_over_c1(const json_t *point)
{
    estimate all = over_c1(point, "flops"), guard = over_c1(point, "flops_size_full");
    return (estimate){all.value - guard.value, all.half + guard.half, all.samples};
}

/* By rising n: the series that reaches the largest. */
static json_t *longest_series(const evidence *results)
{
    json_auto_t *points = json_array();
    json_t *longest = NULL;
    FOR_EACH_ROW (point, results->hard_sweeps)
        if (is_plain(point, "effective", "") && get_real(point, "delta") < 1 &&
            get_real(point, "n") >= SMALLEST_N &&
            mean_count(point, "flops").samples >= FEWEST_FOR_RANGE)
            json_array_append(points, point);
    json_auto_t *groups = group_experiments(points, SIZE_KEYS);
    FOR_EACH_VALUE (series, groups)
        if (!(get_real(last_row(series), "n") <= get_real(last_row(longest), "n")))
            longest = series;
    return json_incref(longest);
}

static void append_growth(buffer *answer, const json_t *first, const json_t *last)
{
    double span = log(get_real(last, "n") / get_real(first, "n"));
    double from = get_real(first, "flops_mean"), to = get_real(last, "flops_mean");
    double guard_from = get_real(first, "flops_size_full_mean"),
           guard_to = get_real(last, "flops_size_full_mean");
    buffer_format(answer,
                  " From n = %g to %g the exponent of its flops is %.1f, and %.1f without the "
                  "guard's.",
                  get_real(first, "n"), get_real(last, "n"), log(to / from) / span,
                  log((to - guard_to) / (from - guard_from)) / span);
}

void measure_hard_bases(const evidence *results, json_t *findings, buffer *answer)
{
    json_auto_t *series = longest_series(results);
    const json_t *first = json_array_get(series, 0), *last = last_row(series);
    if (!last)
        return;
    const char *ensemble = get_text(last, "ensemble");
    FOR_EACH_ROW (point, series) {
        add_finding(findings, "hard-bases", "flops_over_c1", ensemble, point, NAN,
                    over_c1(point, "flops"));
        add_finding(findings, "hard-bases", "flops_less_guard_over_c1", ensemble, point, NAN,
                    unguarded_over_c1(point));
    }
    estimate all = over_c1(last, "flops"), rest = unguarded_over_c1(last);
    SCOPED(free_text) char *label = ensemble_label(ensemble);
    bool exceeds = all.value - all.half > 1;
    buffer_format(
        answer,
        "%s. On %s, which the bound does not cover, it takes %s times C₁ at n = %g and "
        "δ = %g. %s %.0f%% of that, and the rest is %s times C₁.",
        exceeds                     ? "No"
        : all.value + all.half <= 1 ? "In this run, yes"
                                    : "The run cannot tell",
        label, with_interval(all.value, all.half, " ± ").text, get_real(last, "n"),
        get_real(last, "delta"),
        exceeds && rest.value + rest.half <= 1 ? "The cause is the growth guard, which takes"
                                               : "The growth guard takes",
        100 * (1 - rest.value / all.value), with_interval(rest.value, rest.half, " ± ").text);
    if (first != last)
        append_growth(answer, first, last);
}
