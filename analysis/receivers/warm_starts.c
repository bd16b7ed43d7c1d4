#include "analysis/receivers/warm_starts.h"

#include "analysis/ratios/paired.h"
#include "analysis/receivers/curves.h"
#include "analysis/receivers/pareto.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

enum {
    SLOT_SUBCARRIERS = 12 * RESOURCE_BLOCKS
};

/* A slot lasts 1 ms at a spacing of 15 kHz, and half as long at twice that. */
#define SLOT_NS_TIMES_KHZ 15e6

static json_t *add_case(json_t *rows, const json_t *warm)
{
    json_t *row = add_row(rows);
    double spread;
    SCOPED(free_text) char *profile = ensemble_kind(warm, &spread);
    bool has_spread = !isnan(get_real(warm, "spacing_khz")) && !isnan(spread);
    copy_parameters(row, warm, ALL_KEYS);
    put_text(row, "profile", has_spread ? profile : get_text(warm, "ensemble"));
    put_real(row, "spread_ns", has_spread ? spread : NAN);
    json_object_set_new(row, "bands", field_of(warm, "bands"));
    return row;
}

/* To reduce each subcarrier once in every slot. */
static double cores_for(const json_t *point)
{
    return SLOT_SUBCARRIERS * get_real(point, "time_ns") * get_real(point, "spacing_khz") /
           SLOT_NS_TIMES_KHZ;
}

static void add_saving(json_t *rows, const json_t *warm, const json_t *cold)
{
    json_t *row = add_case(rows, warm);
    mean_ratio swaps = ratio_of_means(warm, cold, "swaps");
    mean_ratio flops = ratio_of_means(warm, cold, "flops");
    put_real(row, "swaps_saved", 1 - swaps.value);
    put_real(row, "swaps_saved_ci95", swaps.half);
    put_real(row, "flops_saved", 1 - flops.value);
    put_real(row, "flops_saved_ci95", flops.half);
    put_flag(row, "paired", flops.is_paired);
    put_text(row, "reason", flops.reason);
    put_real(row, "cold_cores", cores_for(cold));
    put_real(row, "warm_cores", cores_for(warm));
}

static json_t *find_savings(json_t *documents)
{
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", "sweep"))
            attach_blocks(document);
    json_auto_t *every = gather_rows(documents, "sweep", "points");
    json_auto_t *distinct = distinct_experiments(every, 0);
    json_auto_t *twins = group_experiments(distinct, KEY_OF(WARM_START));
    json_t *rows = json_array();
    FOR_EACH_VALUE (pair, twins) {
        size_t warm = get_flag(json_array_get(pair, 1), "warm_start");
        if (json_array_size(pair) == 2)
            add_saving(rows, json_array_get(pair, warm), json_array_get(pair, 1 - warm));
    }
    return rows;
}

/* Copies of the points of ber that have a budget, each with what pairs it with another run's. */
static json_t *budgeted_points(json_t *documents)
{
    json_auto_t *every = json_array();
    FOR_EACH_VALUE (link, documents) {
        FOR_EACH_ROW (point, text_is(link, "kind", "ber") ? table_of(link, "points") : NULL) {
            if (isnan(get_real(point, "super_iterations")))
                continue;
            json_t *copy = add_row(every);
            json_object_update(copy, point);
            json_object_set(copy, "excess", (json_t *)excess_of(table_of(link, "blocks"), point));
            json_object_set_new(copy, "seed", field_of(table_of(link, "context"), "seed"));
            json_object_set_new(copy, "trials", field_of(point, "channels"));
        }
    }
    return distinct_experiments(every, 0);
}

static bool have_same_channels(const json_t *one, const json_t *other)
{
    size_t blocks = json_array_size(get_field(one, "excess"));
    return blocks > 0 && blocks == json_array_size(get_field(other, "excess")) &&
           same_field(one, other, "seed") && same_field(one, other, "channels") &&
           get_real(one, "failures") + get_real(other, "failures") == 0;
}

/* Of the logarithm of the ratio of two error rates. */
static double half_width_of_ratio(const json_t *one, const json_t *other)
{
    if (!have_same_channels(one, other))
        return hypot(get_real(one, "ber_ci95") / get_real(one, "ber"),
                     get_real(other, "ber_ci95") / get_real(other, "ber"));
    return half_width_between(get_field(one, "excess"), get_field(other, "excess"));
}

static void add_budget(json_t *rows, const json_t *warm, const json_t *cold)
{
    json_t *row = add_case(rows, warm);
    bool reliable = get_flag(warm, "reliable") && get_flag(cold, "reliable");
    double ratio = reliable ? get_real(cold, "ber") / get_real(warm, "ber") : NAN;
    double factor = exp(half_width_of_ratio(cold, warm));
    json_object_set_new(row, "cold_budget", field_of(cold, "super_iterations"));
    copy_keys(row, warm, (const char *[]){"ber", "ber_ci95", NULL});
    put_real(row, "cold_ber", get_real(cold, "ber"));
    put_real(row, "cold_ber_ci95", get_real(cold, "ber_ci95"));
    put_real(row, "cold_ratio", ratio);
    put_real(row, "cold_ratio_lower", ratio / factor);
    put_real(row, "cold_ratio_upper", ratio * factor);
    put_text(row, "verdict", ratio > factor ? "more" : ratio * factor < 1 ? "less" : "unresolved");
    put_flag(row, "paired", have_same_channels(cold, warm));
    put_text(row, "reason", reliable ? NULL : "too few errors");
    put_real(row, "cold_flops_ratio",
             get_real(cold, "reduction_flops_mean") / get_real(warm, "reduction_flops_mean"));
    put_real(row, "cold_worst_case_ratio",
             get_real(cold, "reduction_flops_worst_case") /
                 get_real(warm, "reduction_flops_worst_case"));
}

static json_t *find_budgets(json_t *documents)
{
    json_auto_t *points = budgeted_points(documents);
    json_auto_t *groups = group_experiments(points, KEY_OF(WARM_START) | KEY_OF(SUPER_ITERATIONS));
    json_t *rows = json_array();
    FOR_EACH_VALUE (group, groups)
        FOR_EACH_ROW (warm, group)
            FOR_EACH_ROW (cold, get_flag(warm, "warm_start") ? group : NULL)
                if (!get_flag(cold, "warm_start"))
                    add_budget(rows, warm, cold);
    return rows;
}

bool compare_starts(json_t *comparison, json_t *documents, fault *why)
{
    json_t *savings = find_savings(documents), *budgets = find_budgets(documents);
    json_object_set_new(comparison, "points", savings);
    json_object_set_new(comparison, "budgets", budgets);
    return json_array_size(savings) + json_array_size(budgets) > 0 ||
           FAIL(why, "--warm-start needs the same sweep, or ber with --super-iterations, run once "
                     "with that option and once without, and there is no such pair");
}
