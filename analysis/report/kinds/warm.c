/* What a warm start saves, and how many cold super-iterations it replaces. */
#include "analysis/receivers/warm_starts.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

/* Writes what all the rows share, and returns the keys that tell them apart. */
static key_set append_shared(buffer *page, const json_t *rows)
{
    key_set told = telling_keys(rows) & ~KEY_OF(WARM_START), differing = differing_keys(rows);
    SCOPED(free_text) char *shared = label_of(json_array_get(rows, 0), told & ~differing);
    buffer_text(page, "<p class=aside>");
    html_formulas(page, shared);
    buffer_text(page, "</p>\n");
    return told & differing;
}

static void put_range(json_t *to, const json_t *rows, const char *key, double scale, int decimals)
{
    double least = NAN, most = NAN;
    FOR_EACH_ROW (row, rows) {
        least = fmin(least, scale * get_real(row, key));
        most = fmax(most, scale * get_real(row, key));
    }
    json_object_set_new(to, key,
                        isnan(least) ? json_null()
                        : least == most
                            ? json_sprintf("%.*f", decimals, least)
                            : json_sprintf("%.*f to %.*f", decimals, least, decimals, most));
}

static void add_ranges(json_t *ranges, const json_t *series, key_set keys)
{
    json_t *row = add_row(ranges);
    put_label(row, "case", json_array_get(series, 0), keys & ~KEY_OF(ENSEMBLE));
    put_text(row, "profile", get_text(json_array_get(series, 0), "profile"));
    put_range(row, series, "spread_ns", 1, 0);
    put_range(row, series, "swaps_saved", 100, 0);
    put_range(row, series, "flops_saved", 100, 0);
    put_range(row, series, "cold_cores", 1, 1);
    put_range(row, series, "warm_cores", 1, 1);
}

static void append_savings(buffer *page, const json_t *points)
{
    html_element(page, "h3", "What it saves");
    key_set keys = append_shared(page, points);
    json_auto_t *groups = group_experiments(points, KEY_OF(ENSEMBLE)), *ranges = json_array();
    FOR_EACH_VALUE (group, groups) {
        json_auto_t *profiles = group_rows(group, (const char *[]){"profile", NULL});
        FOR_EACH_VALUE (series, profiles)
            add_ranges(ranges, series, keys);
    }
    html_table(page, ranges,
               "case|profile=channel|spread_ns=delay spread, ns|swaps_saved=swaps saved, %|"
               "flops_saved=flops saved, %|cold_cores=cores, cold|warm_cores=cores, warm");
    buffer_format(page,
                  "<p class=aside>Each range is over the delay spreads, and a negative saving is a "
                  "loss. The flops include the product with the neighbour's transform. The cores "
                  "are those of the machine that ran the sweep, to reduce each subcarrier of %d "
                  "resource blocks once in every slot of 5G. They are for the reduction alone, "
                  "with several bands side by side.</p>\n",
                  RESOURCE_BLOCKS);
}

/* `colds` are the rows of one warm point. */
static json_t *worth_of(const json_t *colds, key_set keys)
{
    const json_t *first = json_array_get(colds, 0), *beaten = NULL;
    double better = NAN;
    FOR_EACH_ROW (cold, colds) {
        double budget = get_real(cold, "cold_budget");
        if (text_is(cold, "verdict", "more") && !(budget < get_real(beaten, "cold_budget")))
            beaten = cold;
        better = text_is(cold, "verdict", "less") ? fmin(better, budget) : better;
    }
    json_t *row = json_object();
    put_label(row, "case", first, keys);
    copy_keys(row, first, (const char *[]){"n", "spread_ns", "ber", "ber_ci95", "reason", NULL});
    copy_keys(row, beaten,
              (const char *[]){"cold_budget", "cold_flops_ratio", "cold_worst_case_ratio", NULL});
    put_real(row, "better_budget", better);
    return row;
}

static void append_worth(buffer *page, const json_t *budgets)
{
    html_element(page, "h3", "How many cold super-iterations it replaces");
    key_set keys = append_shared(page, budgets);
    json_auto_t *groups = group_experiments(budgets, 0);
    json_auto_t *by_spread = json_array(), *worths = json_array();
    FOR_EACH_VALUE (colds, groups) {
        json_auto_t *row = worth_of(colds, keys);
        insert_sorted(by_spread, row, "spread_ns");
    }
    FOR_EACH_ROW (row, by_spread)
        insert_sorted(worths, row, "n");
    html_table(
        page, worths,
        "case|ber=BER, warm|cold_budget=beats cold S up to|cold_flops_ratio=its flops over "
        "warm|cold_worst_case_ratio=in the worst case|better_budget=loses to cold S from|reason");
    buffer_text(page,
                "<p class=aside>S is the number of super-iterations from a cold start. One start "
                "beats another if its bit error rate (BER) is lower by more than the 95% "
                "interval. A cell is empty where that holds for no S that was run.</p>\n");
}

static void append_opening(buffer *page, json_t *results)
{
    FOR_EACH_VALUE (result, results) {
        if (!report_takes(&warm_report, result))
            continue;
        html_element(page, "h2", "Beginning each subcarrier from its neighbour's transform");
        if (json_array_size(table_of(result, "points")) > 0)
            append_savings(page, table_of(result, "points"));
        if (json_array_size(table_of(result, "budgets")) > 0)
            append_worth(page, table_of(result, "budgets"));
    }
}

static void append_tables(buffer *page, const char *name, const json_t *result)
{
    append_folded(page, name, "the shares that a warm start saves", table_of(result, "points"),
                  "|flops_saved=flops|swaps_saved=swaps|"
                  "cold_cores=cores, cold|warm_cores=cores, warm|reason");
    append_folded(page, name, "the BER of each cold budget over that of the warm start",
                  table_of(result, "budgets"),
                  "|cold_budget=cold budget|cold_ber=BER, cold|ber=BER, warm|cold_ratio=ratio|"
                  "paired|reason");
}

const report_kind warm_report = {
    .takes = WARM_START_KIND,
    .stands_alone = true,
    .title = "What a warm start saves",
    .opening = append_opening,
    .open_figures = "warm_start_vs_spread",
    .tables = append_tables,
};
