#include "analysis/report/bound_table.h"

#include "analysis/bounds/bounds.h"
#include "analysis/report/html.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

static const char reading_bounds[] =
    "<p class=aside>A bound holds at a point, which is one algorithm at one n and δ, if the whole "
    "95% interval of the mean is at or below its limit. The table has the mean over the limit "
    "where "
    "that is highest, among all points and among those of the largest n. Logarithms are to the "
    "base "
    "1/δ. Size reduction subtracts whole multiples of one basis vector from another, and is "
    "adjacent if the two are neighbours. A run over finitely many n can refute a bound but cannot "
    "prove an order of growth.</p>\n";

static json_t *tested_rows(const json_t *check)
{
    json_t *tested = json_array();
    FOR_EACH_ROW (row, table_of(check, "points"))
        if (!text_is(row, "verdict", "not-applicable"))
            json_array_append(tested, row);
    return tested;
}

static int gravity(const json_t *row)
{
    static const char *const verdicts[] = {"holds", "inconclusive", "violated", NULL};
    return find_name(verdicts, get_text(row, "verdict"));
}

/* Among the rows from size n on, one with the worst verdict, and of those the highest ratio. */
static const json_t *closest_call(const json_t *rows, double n)
{
    const json_t *pick = NULL;
    FOR_EACH_ROW (row, rows) {
        bool is_closer = fmax(get_real(row, "ratio"), -1) > fmax(get_real(pick, "ratio"), -1);
        if (get_real(row, "n") >= n &&
            (gravity(row) > gravity(pick) || (gravity(row) == gravity(pick) && is_closer)))
            pick = row;
    }
    return pick;
}

static mean_text ratio_text(const json_t *row)
{
    return with_interval(get_real(row, "ratio"),
                         get_real(row, "measured_ci95") / get_real(row, "limit"), " ± ");
}

/* To be freed. */
static char *place_of(const json_t *row, key_set told)
{
    return label_of(row, told | KEY_OF(ALGORITHM) | KEY_OF(N) | KEY_OF(DELTA));
}

/* What tells the points of a sweep apart, whether a bound applies to them or not. */
static key_set telling_in(const json_t *check)
{
    return differing_keys(table_of(check, "points")) & ~keys_with(QUIET);
}

void append_bounds_in_brief(buffer *page, const json_t *check)
{
    json_auto_t *tested = tested_rows(check);
    const json_t *closest = closest_call(tested, 0);
    size_t total = json_array_size(tested), violated = count_verdicts(check, "points", "violated"),
           held = count_verdicts(check, "points", "holds");
    if (!closest)
        return;
    html_topic(page, "The paper's bounds");
    buffer_text(page, "They give O(n<sup>4</sup> log n) mean flops for standard LLL and "
                      "O(n<sup>3</sup> log n) for effective LLL. ");
    if (held == total)
        buffer_format(page, "Where they apply they hold, in all %zu checks.", total);
    else
        buffer_format(page, "Of %zu checks, %zu hold, %zu are violated and %zu are inconclusive.",
                      total, held, violated, total - held - violated);
    if (!isnan(get_real(closest, "ratio"))) {
        SCOPED(free_text) char *place = place_of(closest, telling_in(check));
        buffer_format(page, " The %s is %s times its limit, for %s (",
                      violated ? "worst mean" : "closest call", ratio_text(closest).text,
                      bounded_quantity(closest));
        html_formulas(page, place);
        buffer_text(page, ").");
    }
    buffer_text(page, "</p>\n");
}

static void append_call(buffer *page, const json_t *row, key_set told)
{
    SCOPED(free_text) char *place = place_of(row, told);
    buffer_format(page, "<td class=number>%s<td>", ratio_text(row).text);
    html_formulas(page, place);
}

/* `rows` are those of one bound, by rising n. */
static void append_bound(buffer *page, const json_t *rows, key_set told)
{
    const json_t *closest = closest_call(rows, 0);
    buffer_text(page, "\n<tr>");
    html_cell(page, closest, "verdict");
    html_cell(page, closest, "bound");
    html_element(page, "td", bounded_quantity(closest));
    buffer_format(page, "<td class=short>%s", bound_formula(get_text(closest, "bound")));
    append_call(page, closest, told);
    if (told & KEY_OF(N))
        append_call(page, closest_call(rows, get_real(last_row(rows), "n")), told);
}

void append_bound_table(buffer *page, const json_t *check)
{
    size_t violated = count_verdicts(check, "points", "violated"),
           broken = count_verdicts(check, "per_run", "violated");
    buffer_format(page,
                  "<p>Average bounds: %zu hold, <b class=%s>%zu violated</b>, %zu inconclusive, "
                  "%zu not applicable. Per-run inequalities and verification: %zu hold, <b "
                  "class=%s>%zu violated</b>.</p>\n",
                  count_verdicts(check, "points", "holds"), violated ? "bad" : "good", violated,
                  count_verdicts(check, "points", "inconclusive"),
                  count_verdicts(check, "points", "not-applicable"),
                  count_verdicts(check, "per_run", "holds"), broken ? "bad" : "good", broken);
    json_auto_t *tested = tested_rows(check), *failed = json_array();
    json_auto_t *by_bound = group_rows(tested, (const char *[]){"bound", NULL});
    if (json_array_size(tested) > 0) {
        key_set told = telling_in(check);
        buffer_text(page, "<div class=scroll><table><tr><th>verdict<th>bound<th>on the mean of"
                          "<th>limit<th class=number>closest call<th>at");
        buffer_text(page, told & KEY_OF(N) ? "<th class=number>at the largest n<th>at" : "");
        FOR_EACH_VALUE (rows, by_bound)
            append_bound(page, rows, told);
        buffer_format(page, "</table></div>\n%s", reading_bounds);
    }
    FOR_EACH_ROW (row, table_of(check, "per_run"))
        if (text_is(row, "verdict", "violated"))
            json_array_append(failed, row);
    if (broken > 0)
        append_keyed_table(page, failed, "verdict|bound=on every single run|", "measured|limit");
}
