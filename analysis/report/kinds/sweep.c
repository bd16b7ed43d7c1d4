/* What a reduction costs: the paper's question, its bounds, and the counts of a sweep. */
#include "analysis/report/kinds/sweep.h"

#include "analysis/bounds/bounds.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

static const char question[] =
    "<p class=aside>LLL reduces a basis of n vectors, here the columns of a channel matrix. Is its "
    "mean cost O(n<sup>4</sup> log n), and that of effective LLL, which size-reduces each vector "
    "against its neighbour only, O(n<sup>3</sup> log n)? Cost is counted in flops: one addition, "
    "multiplication or division. The Lovász parameter δ sets how strongly the basis is reduced, "
    "and a point is one n at one δ. The bounds are those of Ling, Mow and Howgrave-Graham.</p>\n";

static const char reading_bounds[] =
    "<p class=aside>A bound holds if the whole 95% interval of the mean is at or below its limit, "
    "and the ratio is the mean over the limit. Size reduction subtracts whole multiples of one "
    "basis vector from another, and is adjacent if the two are neighbours. C1 and C2 are the "
    "paper's names for the two parts of the cost. A run over finitely many n can refute a bound "
    "but cannot prove an order of growth.</p>\n";

/* The name of the input file is the user's text, and holds no formula. */
static void append_sentences(buffer *page, const char *text, const json_t *sweep)
{
    SCOPED(free_text)
    char *channels =
        label_of(json_array_get(table_of(sweep, "points"), 0), KEY_OF(INPUT) | KEY_OF(VARIABLE));
    for (const char *found; *channels && (found = strstr(text, channels));) {
        SCOPED(free_text) char *before = format_text("%.*s", (int)(found - text), text);
        html_formulas(page, before);
        html_text(page, channels);
        text = found + strlen(channels);
    }
    html_formulas(page, text);
}

static const json_t *answer_of(const json_t *sweep)
{
    return table_of(table_of(sweep, "check"), "answer");
}

static void append_paragraph(buffer *page, const json_t *row, const json_t *sweep)
{
    buffer_text(page, "<p><b>");
    html_text(page, get_text(row, "topic"));
    buffer_text(page, ".</b> ");
    append_sentences(page, get_text(row, "text"), sweep);
    buffer_text(page, "</p>\n");
}

/* The findings lead. They name their channels, so those of all the sweeps stand together. */
void append_answers(buffer *page, json_t *sweeps)
{
    static const char *const findings[] = {"loose", "gap", "sorting"};
    size_t answered = 0, runs = 0;
    FOR_EACH_VALUE (sweep, sweeps) {
        answered += json_array_size(answer_of(sweep));
        runs += !get_flag(sweep, "companion");
    }
    buffer_text(page, answered > 0 ? question : "");
    for (int i = 0; i < LENGTH(findings); i++)
        FOR_EACH_VALUE (sweep, sweeps)
            FOR_EACH_ROW (row, answer_of(sweep))
                if (text_is(row, "finding", findings[i]))
                    append_paragraph(page, row, sweep);
    FOR_EACH_MEMBER (name, sweep, sweeps) {
        bool is_named = runs <= 1;
        FOR_EACH_ROW (row, answer_of(sweep)) {
            if (*get_text(row, "finding") ||
                (get_flag(sweep, "companion") && !text_is(row, "topic", "The guard")))
                continue;
            if (!is_named)
                html_element(page, "h3", name);
            is_named = true;
            append_paragraph(page, row, sweep);
        }
    }
}

/* Of each bound on each algorithm, the point that is violated or else comes closest. */
static json_t *closest_calls(const json_t *check)
{
    static const char *const by[] = {"algorithm", "bound", NULL};
    json_auto_t *groups = group_rows(table_of(check, "points"), by);
    json_t *closest = json_array();
    FOR_EACH_VALUE (rows, groups) {
        json_t *pick = NULL;
        FOR_EACH_ROW (row, rows)
            if (!text_is(row, "verdict", "not-applicable") &&
                !(get_real(row, "ratio") <= get_real(pick, "ratio")) &&
                (!isnan(get_real(row, "ratio")) || !pick))
                pick = row;
        json_array_append(closest, pick);
    }
    FOR_EACH_ROW (row, table_of(check, "per_run"))
        if (text_is(row, "verdict", "violated"))
            json_array_append(closest, row);
    FOR_EACH_ROW (row, closest)
        put_text(row, "quantity", bounded_quantity(row));
    return closest;
}

static void append_verdicts(buffer *page, const char *name, const json_t *sweep)
{
    const json_t *check = table_of(sweep, "check");
    append_run_heading(page, name, sweep);
    size_t violated = count_verdicts(check, "points", "violated"),
           broken = count_verdicts(check, "per_run", "violated");
    buffer_format(page,
                  "<p>Average bounds: %zu hold, <b class=%s>%zu violated</b>, %zu inconclusive, "
                  "%zu not applicable. Per-run inequalities and verification: %zu hold, <b "
                  "class=%s>%zu violated</b>. The table has the closest call for each bound.</p>\n",
                  count_verdicts(check, "points", "holds"), violated ? "bad" : "good", violated,
                  count_verdicts(check, "points", "inconclusive"),
                  count_verdicts(check, "points", "not-applicable"),
                  count_verdicts(check, "per_run", "holds"), broken ? "bad" : "good", broken);
    json_auto_t *closest = closest_calls(check);
    if (json_array_size(closest) > 0) {
        append_keyed_table(page, closest, "verdict|quantity=what is bounded|bound=name|",
                           "measured|limit|ratio");
        buffer_text(page, reading_bounds);
    }
}

static json_t *member(json_t *object, const char *key, json_t *(*make)(void))
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, make());
    return json_object_get(object, key);
}

/* Each path has a table of its own, because only times on the same path can be compared. */
static void append_times(buffer *page, const char *name, const json_t *points)
{
    json_auto_t *by_path = json_object();
    FOR_EACH_ROW (row, points) {
        const char *path =
            *get_text(row, "time_path") ? get_text(row, "time_path") : "not recorded";
        if (!isnan(get_real(row, "time_ns")))
            json_array_append(member(by_path, path, json_array), row);
    }
    FOR_EACH_MEMBER (path, rows, by_path) {
        SCOPED(free_text)
        char *title = format_text("times on the path %s; each path is tuned in its own way, so "
                                  "compare only within a table",
                                  path);
        append_folded(page, name, title, rows,
                      "|time_ns=ns for a basis|time_fallback_share=share that fell back|"
                      "same_transform_share=share with the U of doubles");
    }
}

static void append_tables(buffer *page, const char *name, const json_t *sweep)
{
    const json_t *points = table_of(sweep, "points"), *check = table_of(sweep, "check");
    append_folded(
        page, name, "mean counts", points,
        "|trials|failures|iterations_mean=iterations or super-iterations|swaps_mean=swaps|"
        "flops_mean=flops|loop_flops_mean=after the GSO|"
        "flops_p99=99th percentile|flops_max=max|flops_worst_case=fixed schedule");
    append_folded(
        page, name, "mean quality of the result, in natural logarithms", points,
        "|log_condition_number_mean=condition number|"
        "log_orthogonality_defect_mean=orthogonality defect|"
        "log_zf_noise_gain_mean=zero-forcing noise gain|log_seysen_measure_mean=Seysen measure");
    append_folded(page, name, "mean rates and 1% outage rates, in bits for each channel use",
                  points,
                  "|rate_if_mean=integer forcing|rate_if_ci95=±95%|rate_if_p01=outage|"
                  "rate_sif_mean=successive|rate_sif_ci95=±95%|rate_sif_p01=outage|"
                  "capacity_mean=capacity|capacity_ci95=±95%|capacity_p01=outage");
    append_folded(page, name, "flops of standard LLL over those of effective LLL",
                  table_of(check, "savings"),
                  "|flops_ratio=all flops|"
                  "loop_flops_ratio=after the GSO|"
                  "same_basis_flops_ratio=all flops, over effective-full|"
                  "same_basis_loop_flops_ratio=after the GSO, over effective-full");
    append_folded(page, name,
                  "growth with n; an exponent is a local slope, good only for its range of n",
                  table_of(check, "fits"),
                  "|count|n_min=from n|n_max=to n|exponent|"
                  "last_exponent=between the last two n|"
                  "constant_n3=/ n³|constant_n3_log_n=/ n³ log n|constant_n4_log_n=/ n⁴ log n|law");
    append_folded(page, name, "failed trials", table_of(sweep, "failed_trials"), "message");
    append_times(page, name, points);
}

static void nest_tail(json_t *point, json_t *row)
{
    static const char *const plain[] = {"value", "ccdf", NULL};
    static const char *const weighted[] = {"value", "ccdf", "lower", "upper", "reliable", NULL};
    json_t *pairs = member(member(point, "tails", json_object), get_text(row, "count"), json_array);
    copy_keys(add_row(pairs), row, json_is_boolean(get_field(row, "reliable")) ? weighted : plain);
}

static void nest_bound(json_t *point, json_t *row)
{
    if (get_real(row, "limit") > 0)
        json_object_set_new(member(point, "bounds", json_object), get_text(row, "bound"),
                            json_pack("{sO? sO? ss}", "limit", json_object_get(row, "limit"),
                                      "ratio", json_object_get(row, "ratio"), "quantity",
                                      bounded_quantity(row)));
}

static void nest_saving(json_t *point, json_t *row)
{
    json_object_update_missing(point, row);
}

static void nest_headline(json_t *point, json_t *row)
{
    if (*get_text(row, "finding"))
        put_text(member(point, "headlines", json_object), get_text(row, "finding"),
                 get_text(row, "topic"));
}

/* Hands each row to the point that has its keys. */
static void nest(const json_t *by_keys, const json_t *rows, void (*add)(json_t *point, json_t *row))
{
    FOR_EACH_ROW (row, rows) {
        SCOPED(free_text) char *key = experiment_key(row, keys_with(FROM_CONTEXT));
        json_t *point = json_array_get(json_object_get(by_keys, key), 0);
        if (point)
            add(point, row);
    }
}

/* An ensemble with one parameter lies on an axis. Rayleigh fading is Kronecker's at 0. */
static void put_ensemble_axis(json_t *point)
{
    SCOPED(free_text)
    char *copy = format_text(
        "%s", text_is(point, "ensemble", "gaussian") ? "kronecker:0" : get_text(point, "ensemble"));
    char *rest = copy;
    const char *kind = strsep(&rest, ":");
    double value;
    if (rest && parse_real(rest, &value))
        put_statistic(point, kind, "parameter", json_real(value));
}

static const char *iteration_name(const json_t *point)
{
    const algorithm *row = algorithm_find(get_text(point, "algorithm"));
    unsigned takes = row ? row->takes : 0;
    return takes & TAKES_BUDGET    ? "super-iterations"
           : takes & TAKES_WARM_UP ? "iterations and super-iterations"
                                   : "iterations";
}

/* Each point gets its own rows of the other tables. */
static void complete(json_t *sweep)
{
    json_t *points = get_field(sweep, "points");
    json_auto_t *by_keys = group_experiments(points, keys_with(FROM_CONTEXT));
    FOR_EACH_ROW (point, points) {
        double cube = pow(get_real(point, "n"), 3);
        put_ensemble_axis(point);
        put_text(point, "iteration_name", iteration_name(point));
        put_real(point, "flops_per_n3_mean", get_real(point, "flops_mean") / cube);
        put_real(point, "flops_per_n3_ci95", get_real(point, "flops_ci95") / cube);
        member(point, "tails", json_object);
        member(point, "bounds", json_object);
        member(point, "headlines", json_object);
        json_t *shares = member(point, "shares", json_object);
        FOR_EACH_PART (phase, "gso size_adjacent size_full lovasz swap carry", " ") {
            SCOPED(free_text) char *name = format_text("flops_%s", phase);
            put_real(shares, phase,
                     get_statistic(point, name, "mean") / get_real(point, "flops_mean"));
        }
    }
    nest(by_keys, table_of(sweep, "tails"), nest_tail);
    nest(by_keys, table_of(table_of(sweep, "check"), "points"), nest_bound);
    nest(by_keys, table_of(table_of(sweep, "check"), "savings"), nest_saving);
    nest(by_keys, answer_of(sweep), nest_headline);
    json_object_del(sweep, "tails");
    json_object_del(sweep, "check");
}

const report_kind sweep_report = {
    .takes = "sweep",
    .opening = append_answers,
    .verdicts = append_verdicts,
    .tables = append_tables,
    .complete = complete,
    .overlay = "overlay",
    .first_figures = {"tightness", "lll_vs_effective"},
    .draws_iterations = true,
};
