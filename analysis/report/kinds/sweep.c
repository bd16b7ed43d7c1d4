/* What a reduction costs: the paper's question, its bounds, and the counts of a sweep. */
#include "analysis/bounds/bounds.h"
#include "analysis/report/answers.h"
#include "analysis/report/bound_table.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

/* A figure is drawn only if its axis has several values. */
#define AGAINST_CHANNELS                                                                    \
    "flops_vs_rho flops_vs_rician_factor flops_vs_kappa flops_vs_near_far flops_vs_spread " \
    "flops_vs_snr "
#define AGAINST_THE_REST \
    "tightness lll_vs_effective ratio_vs_n flops_vs_n flops_vs_delta flops_ccdf flops_by_phase"

static const char *open_figures(json_t *sweeps)
{
    FOR_EACH_VALUE (sweep, sweeps)
        if (has_users_algorithm(sweep))
            return "ratio_vs_n " AGAINST_CHANNELS AGAINST_THE_REST;
    return AGAINST_CHANNELS AGAINST_THE_REST;
}

static void append_verdicts(buffer *page, const char *name, const json_t *sweep)
{
    SCOPED(buffer_clear) buffer answer = {0};
    append_answer(&answer, sweep);
    /* No bound applies to a companion, so it is heard of only if something is amiss. */
    if (get_flag(sweep, "companion") && answer.length == 0 &&
        count_violations(table_of(sweep, "check")) == 0)
        return;
    append_run_heading(page, name, sweep);
    buffer_add(page, answer.data, answer.length);
    append_bound_table(page, table_of(sweep, "check"));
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
                      "|time_ns=ns for a basis|time_ns_p50=in the median batch|"
                      "time_fallback_share=share that fell back|"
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
                  "|rate_if_mean=integer forcing|rate_if_p01=outage|"
                  "rate_sif_mean=successive|rate_sif_p01=outage|"
                  "capacity_mean=capacity|capacity_p01=outage");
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
    json_object_update_missing(member(point, "tails", json_object), get_field(row, "tails"));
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

/* An ensemble with one parameter lies on an axis. */
static void put_ensemble_axis(json_t *point)
{
    double value;
    SCOPED(free_text) char *kind = ensemble_kind(point, &value);
    if (!isnan(value))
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
    .title_for = title_of_sweeps,
    .opening = append_sweep_opening,
    .open_figures_for = open_figures,
    .verdicts = append_verdicts,
    .tables = append_tables,
    .complete = complete,
    .overlay = "overlay",
    .draws_iterations = true,
};
