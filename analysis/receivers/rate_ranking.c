#include "analysis/receivers/rate_ranking.h"

#include "analysis/ratios/paired.h"
#include "analysis/ratios/reference.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

/* Means that are closer than this are the same rate, found from other bases. */
#define SAME_BITS 1e-8

static const char *const ranked_rates[] = {"rate_if", "rate_sif"};

/* Of two with the same rate, the cheaper goes first. */
static bool is_ahead(const json_t *point, const json_t *other, const char *rate)
{
    double lead = get_statistic(point, rate, "mean") - get_statistic(other, rate, "mean");
    return fabs(lead) > SAME_BITS ? lead > 0
                                  : get_real(point, "flops_mean") < get_real(other, "flops_mean");
}

static json_t *best_first(const json_t *points, const char *rate)
{
    json_t *order = json_array();
    FOR_EACH_ROW (point, points) {
        size_t place = json_array_size(order);
        while (place > 0 && is_ahead(point, json_array_get(order, place - 1), rate))
            place--;
        json_array_insert(order, place, point);
    }
    return order;
}

/* No reduction, and LLL as it is usually run. */
static bool is_baseline(const json_t *point)
{
    double delta = get_real(point, "delta");
    FOR_EACH_KEY (kind, setting_keys() & ~KEY_OF(DELTA))
        if (!is_plain_value(kind, point))
            return false;
    return text_is(point, "algorithm", "none") ||
           (text_is(point, "algorithm", "lll") && (delta == 0.75 || delta == 0.99));
}

static void put_rate(json_t *row, const json_t *point, const json_t *best, const char *rate)
{
    mean_difference lost = difference_of_means(point, "capacity", point, rate);
    mean_difference behind = difference_of_means(best, rate, point, rate);
    put_text(row, "quantity", rate);
    FOR_EACH_PART (statistic, "mean ci95 p01 p01_lower p01_upper", " ")
        put_statistic(row, "rate", statistic, json_measure(get_statistic(point, rate, statistic)));
    put_real(row, "below_capacity_mean", lost.value);
    put_real(row, "below_capacity_ci95", lost.half);
    put_real(row, "behind_best_mean", behind.value < SAME_BITS ? 0 : behind.value);
    put_real(row, "behind_best_ci95", behind.half < SAME_BITS ? 0 : behind.half);
    put_flag(row, "paired", behind.is_paired);
    put_flag(row, "ties_with_best", !(behind.value > behind.half + SAME_BITS));
}

/* `named` has the points of the rivals, by experiment. `told` are the keys of the channels. */
static void add_case(json_t *rows, const json_t *points, const json_t *named, key_set told)
{
    static const char *const names[] = {"case", "kernel", "reducer", NULL};
    static const char *const copied[] = {"trials", "flops_mean", "flops_ci95", "capacity_mean",
                                         NULL};
    for (int r = 0; r < LENGTH(ranked_rates); r++) {
        json_auto_t *order = best_first(points, ranked_rates[r]);
        FOR_EACH_ROW (point, order) {
            json_t *row = add_row(rows);
            copy_parameters(row, point, ALL_KEYS);
            copy_keys(row, find_experiment(named, point, 0), names);
            put_label(row, "channels", json_array_get(points, 0), told);
            copy_keys(row, point, copied);
            put_integer(row, "rank", point_index + 1);
            put_rate(row, point, json_array_get(order, 0), ranked_rates[r]);
            put_flag(row, "is_baseline", is_baseline(point));
        }
    }
}

/* By rising n, and then SNR. */
static json_t *rated_points(json_t *documents)
{
    json_auto_t *swept = gather_rows(documents, "sweep", "points"), *rated = json_array();
    FOR_EACH_ROW (point, swept)
        if (!isnan(get_real(point, "rate_if_mean") + get_real(point, "rate_sif_mean")))
            json_array_append(rated, point);
    json_auto_t *distinct = distinct_experiments(rated, 0), *by_snr = json_array();
    json_t *sorted = json_array();
    FOR_EACH_ROW (point, distinct)
        insert_sorted(by_snr, point, "mmse_snr_db");
    FOR_EACH_ROW (point, by_snr)
        insert_sorted(sorted, point, "n");
    return sorted;
}

static void for_each_sweep(json_t *documents, void (*act)(const json_t *sweep))
{
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", "sweep"))
            act(document);
}

void rank_by_rates(json_t *rivals, json_t *documents, key_set compared)
{
    json_auto_t *points = rated_points(documents);
    json_auto_t *cases = group_experiments(points, compared);
    json_auto_t *named = group_experiments(table_of(rivals, "points"), 0);
    json_t *rows = json_array(), *fullest = NULL;
    key_set told = telling_keys(points) & ~compared & ~KEY_OF(MMSE_SNR);
    FOR_EACH_VALUE (own, cases)
        fullest = json_array_size(own) > json_array_size(fullest) ? own : fullest;
    for_each_sweep(documents, attach_blocks);
    add_case(rows, fullest, named, told);
    FOR_EACH_VALUE (own, cases)
        if (own != fullest)
            add_case(rows, own, named, told);
    for_each_sweep(documents, detach_blocks);
    json_object_set_new(rivals, "rates", rows);
}
