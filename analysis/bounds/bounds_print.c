/* A check, for people. */
#include "analysis/bounds/answer.h"
#include "analysis/bounds/bounds.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_WIDTH = 22
};

static void print_verdict(const json_t *row, uint64_t *series_shown, const char **reason_shown)
{
    const char *reason = get_text(row, "reason");
    if (print_series_heading(row, series_shown))
        *reason_shown = "";
    printf("%6s  %-20s %9s %8s %9s %9s %s\n", brief(get_real(row, "n")).text,
           get_text(row, "bound"), estimate_value(row, "measured").text,
           estimate_half(row, "measured").text, brief(get_real(row, "limit")).text,
           supported_digits(get_real(row, "ratio"),
                            get_real(row, "measured_ci95") / get_real(row, "limit"))
               .text,
           text_is(row, "verdict", "not-applicable") ? "n/a" : get_text(row, "verdict"));
    if (*reason && strcmp(reason, *reason_shown) != 0) {
        SCOPED(free_text) char *text = format_text("%s: %s", get_text(row, "verdict"), reason);
        print_wrapped(text, printf("%8s", ""));
        *reason_shown = reason;
    }
}

static mean_text exponent_text(const json_t *fit)
{
    return isnan(get_real(fit, "exponent_ci95")) ? (mean_text){"-"}
                                                 : estimate_text(fit, "exponent", "+-");
}

static numeral range_text(const json_t *fit)
{
    numeral text = {"-"};
    if (!isnan(get_real(fit, "n_min")))
        snprintf(text.text, sizeof text.text, "%g..%g", get_real(fit, "n_min"),
                 get_real(fit, "n_max"));
    return text;
}

static void print_fits(const json_t *check)
{
    static const char layout[] = "%7s %12s %12s %8s %7s %9s %9s %s\n";
    json_auto_t *loop_fits = group_fits(check, "loop_flops");
    uint64_t series_shown = 0;
    printf("\nGrowth of the mean flops, and the constant of each law (natural logarithms):\n");
    printf(layout, "n", "exponent", "after GSO", "last two", "n^3", "n^3 log n", "n^4 log n",
           "law");
    FOR_EACH_ROW (fit, table_of(check, "fits")) {
        if (!text_is(fit, "count", "flops"))
            continue;
        print_series_heading(fit, &series_shown);
        printf(layout, range_text(fit).text, exponent_text(fit).text,
               exponent_text(find_experiment(loop_fits, fit, SIZE_KEYS)).text,
               brief(get_real(fit, "last_exponent")).text, brief(get_real(fit, "constant_n3")).text,
               brief(get_real(fit, "constant_n3_log_n")).text,
               brief(get_real(fit, "constant_n4_log_n")).text,
               *get_text(fit, "law") ? get_text(fit, "law") : "-");
    }
}

static void print_answer(const json_t *check)
{
    FOR_EACH_ROW (row, table_of(check, "answer")) {
        SCOPED(free_text)
        char *text = format_text("%s. %s", get_text(row, "topic"), get_text(row, "text"));
        print_wrapped(text, 0);
        putchar('\n');
    }
}

static void print_totals(const json_t *check)
{
    printf("An exponent is a local slope over its range of n, and drifts as n grows.\n");
    printf("Average bounds: %zu hold, %zu violated, %zu inconclusive, %zu not applicable.\n",
           count_verdicts(check, "points", "holds"), count_verdicts(check, "points", "violated"),
           count_verdicts(check, "points", "inconclusive"),
           count_verdicts(check, "points", "not-applicable"));
    printf("Per-run inequalities and verification: %zu hold, %zu violated.\n",
           count_verdicts(check, "per_run", "holds"), count_verdicts(check, "per_run", "violated"));
    if (get_real(check, "repeated_points") > 0)
        printf("The sweep repeats %.0f of its points; each is counted once.\n",
               get_real(check, "repeated_points"));
    if (!result_is_complete(check))
        printf("The sweep is incomplete: it was interrupted, and --resume finishes it.\n");
}

void print_check(const json_t *check)
{
    uint64_t series_shown = 0;
    const char *reason_shown = "";
    printf("%6s  %-20s %9s %8s %9s %9s %s\n", "n", "bound", "measured", "+-95%", "limit", "ratio",
           "verdict");
    FOR_EACH_ROW (row, table_of(check, "points"))
        print_verdict(row, &series_shown, &reason_shown);
    FOR_EACH_ROW (row, table_of(check, "per_run"))
        if (!text_is(row, "verdict", "holds"))
            print_verdict(row, &series_shown, &reason_shown);
    print_fits(check);
    putchar('\n');
    print_answer(check);
    print_totals(check);
}

/* The summary has no room for the interval, so only the digits tell of it. */
static numeral power_text(const json_t *fit)
{
    numeral text = {"-"};
    if (!isnan(get_real(fit, "exponent_ci95")))
        snprintf(text.text, sizeof text.text, "n^%.24s",
                 few_digits(get_real(fit, "exponent"), get_real(fit, "exponent_ci95"), 3).text);
    return text;
}

static const char summary_layout[] = "%-*s %4s %7s %10s %6s %10s %6s %7s\n";

static void print_summary_row(const json_t *point, const json_t *fit, const json_t *loop_fit)
{
    SCOPED(free_text) char *name = kernel_label(point);
    bool fits = strlen(name) <= NAME_WIDTH;
    if (!fits)
        print_wrapped(name, 0);
    printf(summary_layout, NAME_WIDTH, fits ? name : "", brief(get_real(point, "n")).text,
           estimate_value(point, "swaps_mean").text, estimate_value(point, "flops_mean").text,
           power_text(fit).text, estimate_value(point, "loop_flops_mean").text,
           power_text(loop_fit).text, range_text(fit).text);
}

/* The largest n of each series at the main delta, under a heading for its conditions. */
void print_check_summary(const json_t *check, const json_t *sweep)
{
    json_auto_t *groups = group_experiments(table_of(sweep, "points"), SIZE_KEYS);
    json_auto_t *fits = group_fits(check, "flops"), *loop_fits = group_fits(check, "loop_flops");
    double delta = main_delta(table_of(sweep, "points"));
    char *shown = NULL;
    print_answer(check);
    printf(summary_layout, NAME_WIDTH, "algorithm", "n", "swaps", "flops", "growth", "loop_flops",
           "growth", "over n");
    FOR_EACH_VALUE (series, groups) {
        const json_t *point = last_row(series);
        if (get_real(point, "delta") != delta && !isnan(get_real(point, "delta")))
            continue;
        char *conditions = conditions_label(point);
        if (!shown || strcmp(conditions, shown) != 0) {
            SCOPED(free_text)
            char *heading = format_text(isnan(delta) ? "%s:%.0s" : "%s, delta = %s:", conditions,
                                        shortest(delta).text);
            print_wrapped(heading, 0);
        }
        free(shown);
        shown = conditions;
        print_summary_row(point, find_experiment(fits, point, SIZE_KEYS),
                          find_experiment(loop_fits, point, SIZE_KEYS));
    }
    free(shown);
    print_totals(check);
}
