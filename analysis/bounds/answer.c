#include "analysis/bounds/answer.h"

#include "analysis/bounds/guard_share.h"
#include "analysis/bounds/tightness.h"
#include "analysis/ratios/paired.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

/* The sizes that the sentence on loop_flops names are this far apart. */
enum {
    SIZE_STEP = 4,
    MOST_SIZES_NAMED = 3
};

typedef struct {
    const char *algorithm, *title, *bound, *order;
} contender;

static const contender contenders[] = {
    {"lll", "Standard LLL", "C1+C2", "O(n^4 log n)"},
    {"effective", "Effective LLL", "C1", "O(n^3 log n)"},
};

double main_delta(const json_t *rows)
{
    double best = NAN;
    FOR_EACH_ROW (row, rows)
        if (isnan(best) || fabs(get_real(row, "delta") - PAPERS_DELTA) < fabs(best - PAPERS_DELTA))
            best = get_real(row, "delta");
    return best;
}

json_t *group_fits(const json_t *check, const char *count)
{
    json_auto_t *fits = json_array();
    FOR_EACH_ROW (fit, table_of(check, "fits"))
        if (text_is(fit, "count", count))
            json_array_append(fits, fit);
    return group_experiments(fits, SIZE_KEYS);
}

/* The point of `algorithm` on the same bases as `point`, unless either has failures. */
static const json_t *on_same_bases(const json_t *groups, const json_t *point, const char *algorithm)
{
    const json_t *other = find_variant_in(groups, point, "algorithm", algorithm);
    return get_real(point, "failures") + get_real(other, "failures") == 0 ? other : NULL;
}

static void put_saving(json_t *row, const char *key, const json_t *point, const json_t *other,
                       const char *count)
{
    mean_ratio found = ratio_of_means(point, other, count);
    put_real(row, key, found.value);
    put_statistic(row, key, "ci95", json_measure(found.half));
    if (!isnan(found.value) && !found.is_paired)
        put_flag(row, "paired", false);
}

/* Each point of lll over effective, and over effective-full, which returns the same basis. */
static json_t *find_savings(const json_t *points)
{
    json_t *savings = json_array();
    json_auto_t *groups = group_experiments(points, 0);
    FOR_EACH_ROW (point, points) {
        if (!text_is(point, "algorithm", "lll"))
            continue;
        const json_t *effective = on_same_bases(groups, point, "effective"),
                     *full = on_same_bases(groups, point, "effective-full");
        if (!effective)
            continue;
        json_t *row = add_row(savings);
        copy_parameters(row, point, ALL_KEYS);
        put_flag(row, "paired", true);
        put_saving(row, "flops_ratio", point, effective, "flops");
        put_saving(row, "loop_flops_ratio", point, effective, "loop_flops");
        put_saving(row, "same_basis_flops_ratio", point, full, "flops");
        put_saving(row, "same_basis_loop_flops_ratio", point, full, "loop_flops");
    }
    return savings;
}

/* Of a row of the table "points" of a check. */
static mean_text percent_of_bound(const json_t *row)
{
    double percent = 100 * get_real(row, "ratio");
    return few_digits(percent, percent * get_real(row, "measured_ci95") / get_real(row, "measured"),
                      2);
}

/* A ratio near 1 says little in two digits. */
static mean_text factor_text(const json_t *row, const char *key)
{
    double ratio = get_real(row, key);
    return few_digits(ratio, get_statistic(row, key, "ci95"), ratio >= 1 && ratio < 2 ? 3 : 2);
}

static mean_text whole_text(const json_t *row, const char *key)
{
    return supported_digits(get_real(row, key), 0);
}

static void append_range(buffer *out, const json_t *rows, const char *key)
{
    double least = NAN, most = NAN;
    FOR_EACH_ROW (row, rows) {
        least = fmin(least, get_real(row, key));
        most = fmax(most, get_real(row, key));
    }
    buffer_format(out, "%s = %g", key, least);
    if (most > least)
        buffer_format(out, " to %g", most);
}

/* The series that the sentences dwell on, by rising n: the first at the main delta. */
static json_t *main_series(const json_t *rows, double delta)
{
    json_t *series = json_array();
    FOR_EACH_ROW (row, rows)
        if (get_real(row, "delta") == delta &&
            (json_array_size(series) == 0 ||
             same_experiment(row, json_array_get(series, 0), SIZE_KEYS)))
            insert_sorted(series, row, "n");
    return series;
}

static void append_verdict(buffer *out, const json_t *tested, const contender *who)
{
    size_t total = json_array_size(tested), held = 0, violated = 0;
    const json_t *closest = NULL;
    FOR_EACH_ROW (row, tested) {
        held += text_is(row, "verdict", "holds");
        violated += text_is(row, "verdict", "violated");
        if (get_real(row, "ratio") > fmax(0, get_real(closest, "ratio")))
            closest = row;
    }
    buffer_format(out, "The %s bound on its mean flops ", who->order);
    if (violated > 0)
        buffer_format(out, "is violated at %zu of %zu points (", violated, total);
    else if (held < total)
        buffer_format(out, "holds at %zu of %zu points and is undecided at the rest (", held,
                      total);
    else if (total > 1)
        buffer_format(out, "holds at all %zu points (", total);
    else
        buffer_text(out, "holds at the one point tested (");
    append_range(out, tested, "n");
    buffer_text(out, ", ");
    append_range(out, tested, "delta");
    buffer_text(out, ").");
    if (closest)
        buffer_format(out, " The mean is at most %s%% of the bound.",
                      percent_of_bound(closest).text);
}

static void append_growth(buffer *out, const json_t *check, const json_t *point)
{
    json_auto_t *fits = group_fits(check, "flops"), *loop_fits = group_fits(check, "loop_flops");
    const json_t *fit = find_experiment(fits, point, SIZE_KEYS),
                 *loop_fit = find_experiment(loop_fits, point, SIZE_KEYS);
    if (!isnan(get_real(fit, "exponent_ci95")))
        buffer_format(out, " At delta = %g it grows as n^(%s) from n = %g to %g",
                      get_real(fit, "delta"), estimate_text(fit, "exponent", "+-").text,
                      get_real(fit, "n_min"), get_real(fit, "n_max"));
    else
        buffer_text(out, " Its growth needs three sizes n to be measured");
    if (!isnan(get_real(loop_fit, "exponent_ci95")) && same_field(fit, loop_fit, "n_min"))
        buffer_format(out, ", or as n^(%s) after the GSO",
                      estimate_text(loop_fit, "exponent", "+-").text);
    if (!isnan(get_real(fit, "exponent_ci95")) && get_real(point, "ratio") > 0)
        buffer_format(out, ", and ends at %s%% of the bound", percent_of_bound(point).text);
}

static void add_sentences(json_t *answer, const char *topic, buffer *text)
{
    json_t *row = add_row(answer);
    put_text(row, "topic", topic);
    put_text(row, "text", text->data);
    buffer_clear(text);
}

static void append_conditions(buffer *out, const json_t *row)
{
    SCOPED(free_text) char *conditions = circumstances_label(row);
    buffer_format(out, " (%s).", conditions);
}

static void append_failures(buffer *out, const json_t *points, const contender *who)
{
    double failures = 0;
    FOR_EACH_ROW (row, points)
        failures += text_is(row, "algorithm", who->algorithm) ? get_real(row, "failures") : 0;
    if (failures > 0)
        buffer_format(out, " But %.0f of its trials failed, and are not in these means.", failures);
}

static void answer_bound(json_t *answer, const json_t *check, const json_t *points,
                         const contender *who)
{
    json_auto_t *tested = json_array(), *untested = json_array();
    FOR_EACH_ROW (row, table_of(check, "points"))
        if (text_is(row, "algorithm", who->algorithm) && text_is(row, "bound", who->bound))
            json_array_append(text_is(row, "verdict", "not-applicable") ? untested : tested, row);
    const json_t *rows = json_array_size(tested) > 0 ? tested : untested;
    json_auto_t *series = main_series(rows, main_delta(rows));
    if (last_row(series)) {
        buffer text = {0};
        if (rows == tested)
            append_verdict(&text, tested, who);
        else if (strstr(get_text(last_row(answer), "text"), get_text(last_row(series), "reason")))
            buffer_format(&text, "Nor does its bound of %s apply.", who->order);
        else
            buffer_format(&text, "The %s bound on its mean flops does not apply: %s.", who->order,
                          get_text(last_row(series), "reason"));
        append_growth(&text, check, last_row(series));
        append_conditions(&text, last_row(series));
        append_failures(&text, points, who);
        add_sentences(answer, who->title, &text);
    }
}

static void append_listed(buffer *out, const json_t *rows, const char *key,
                          mean_text (*text)(const json_t *, const char *))
{
    for (size_t i = 0, count = json_array_size(rows); i < count; i++)
        buffer_format(out, "%s%s", joint(i, count), text(json_array_get(rows, i), key).text);
}

static void append_loop_saving(buffer *out, const json_t *series)
{
    json_auto_t *named = json_array();
    double most = INFINITY;
    for (size_t i = json_array_size(series);
         i-- > 0 && json_array_size(named) < MOST_SIZES_NAMED;) {
        json_t *row = json_array_get(series, i);
        if (get_real(row, "n") <= most && !isnan(get_real(row, "loop_flops_ratio"))) {
            json_array_insert(named, 0, row);
            most = get_real(row, "n") / SIZE_STEP;
        }
    }
    if (json_array_size(named) > 0) {
        buffer_text(
            out,
            " Both algorithms begin with the same Gram-Schmidt orthogonalisation (GSO). In the "
            "flops after it (loop_flops), standard LLL costs ");
        append_listed(out, named, "loop_flops_ratio", factor_text);
        buffer_text(out, " times as much at n = ");
        append_listed(out, named, "n", whole_text);
        buffer_text(out, ".");
    }
}

static void append_factors(buffer *out, const json_t *row, const char *all, const char *loop)
{
    buffer_format(out, " %s in all flops", factor_text(row, all).text);
    if (!isnan(get_real(row, loop)))
        buffer_format(out, " and %s after the GSO", factor_text(row, loop).text);
    buffer_text(out, ".");
}

static bool append_same_basis(buffer *out, const json_t *row)
{
    if (isnan(get_real(row, "same_basis_flops_ratio")))
        return false;
    buffer_format(out, " For the same basis as LLL's (effective-full), the factor at n = %g is",
                  get_real(row, "n"));
    append_factors(out, row, "same_basis_flops_ratio", "same_basis_loop_flops_ratio");
    return true;
}

/* The saving depends on delta so strongly that one value of it would mislead. */
static void append_largest_delta(buffer *out, const json_t *savings, const json_t *point)
{
    const json_t *largest = point;
    FOR_EACH_ROW (row, savings)
        if (get_real(row, "delta") > get_real(largest, "delta") &&
            same_experiment(row, point, KEY_OF(DELTA)))
            largest = row;
    if (largest == point)
        return;
    buffer_format(out, " At delta = %g and n = %g the factor is", get_real(largest, "delta"),
                  get_real(largest, "n"));
    append_factors(out, largest, "flops_ratio", "loop_flops_ratio");
    append_same_basis(out, largest);
}

static void append_outputs(buffer *out, const json_t *point)
{
    if (get_flag(point, "warm_start")) {
        buffer_text(out, " Under a warm start effective LLL ends with a full size reduction, so "
                         "both outputs are LLL-reduced.");
        return;
    }
    buffer_text(out,
                " But the outputs differ: effective LLL size-reduces only neighbouring columns, "
                "which is enough for SIC and sphere decoding and not for a linear detector.");
    if (!append_same_basis(out, point))
        buffer_text(out, " Run effective-full as well to compare them for the same basis.");
}

static void answer_saving(json_t *answer, const json_t *savings)
{
    json_auto_t *series = main_series(savings, main_delta(savings));
    const json_t *point = last_row(series);
    if (point) {
        buffer text = {0};
        double ratio = get_real(point, "flops_ratio");
        double half = get_real(point, "flops_ratio_ci95") / (ratio * ratio);
        buffer_format(
            &text,
            "Effective LLL takes %s %s flops in all, a factor of %s, at n = %g and delta = %g",
            percentage(fabs(1 - 1 / ratio), half).text, ratio >= 1 ? "fewer" : "more",
            factor_text(point, "flops_ratio").text, get_real(point, "n"), get_real(point, "delta"));
        append_conditions(&text, point);
        if (!get_flag(point, "paired"))
            buffer_text(&text, " That interval is unpaired, and wider than it need be.");
        append_loop_saving(&text, series);
        append_outputs(&text, point);
        append_largest_delta(&text, savings, point);
        add_sentences(answer, "The saving", &text);
    }
}

static void answer_guard(json_t *answer, const json_t *points)
{
    SCOPED(free_text) char *note = guard_note(points);
    if (note) {
        buffer text = {0};
        buffer_format(&text, "In this run %s.", note);
        add_sentences(answer, "The guard", &text);
    }
}

/* Of a run on near and far users alone, the sentences on the bounds and the saving would only
 * repeat the finding. */
static bool gap_says_all(const json_t *findings, const json_t *points)
{
    key_set varied = KEY_OF(ALGORITHM) | KEY_OF(FAMILY) | SIZE_KEYS;
    return text_is(json_array_get(findings, 0), "finding", "gap") &&
           !(differing_keys(points) & ~varied);
}

void add_answer(json_t *check, const json_t *points)
{
    json_t *answer = json_array(), *savings = find_savings(points);
    json_auto_t *findings = find_tightness(points, main_delta(points));
    if (!gap_says_all(findings, points)) {
        for (int i = 0; i < LENGTH(contenders); i++)
            answer_bound(answer, check, points, &contenders[i]);
        answer_saving(answer, savings);
    }
    json_array_extend(answer, findings);
    answer_guard(answer, points);
    json_object_set_new(check, "savings", savings);
    json_object_set_new(check, "answer", answer);
}
