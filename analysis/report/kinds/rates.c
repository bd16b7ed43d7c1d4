/* What each reducer buys in bits: the part of the rivals' report on the table "rates". */
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

static const char reading_rates[] =
    "<p class=aside>An integer-forcing receiver decodes whole-number combinations of the streams, "
    "which the reduction chooses. Its successive form also cancels each that it has decoded. A "
    "rate is what it could carry with a good code, in bits for each channel use; without reduction "
    "the two are linear MMSE and MMSE-SIC. Each ± is a 95% interval, and that of a difference is "
    "paired on the same channels unless it is marked †. A tie is a difference within its interval. "
    "The best is chosen on those same channels, so a small lead may be luck. Flops are the "
    "reducer's alone, without the inversion that a dual needs, and the rate is that of the basis "
    "as the reducer leaves it.</p>\n";

static const char *receiver_of(const json_t *row)
{
    return text_is(row, "quantity", "rate_if") ? "Integer forcing" : "Successive integer forcing";
}

static void append_behind(buffer *page, const json_t *row)
{
    buffer_format(page, "%s%s", estimate_text(row, "behind_best_mean", " ± ").text,
                  get_flag(row, "paired") ? "" : "†");
}

static size_t ties_in(const json_t *ranking)
{
    size_t ties = 0;
    FOR_EACH_ROW (row, ranking)
        ties += row_index > 0 && get_flag(row, "ties_with_best");
    return ties;
}

/* The first row of an algorithm as it is usually run, unless that is the best of all. */
static void append_baseline(buffer *page, const json_t *ranking, const char *name)
{
    FOR_EACH_ROW (row, ranking) {
        if (!get_flag(row, "is_baseline") || !text_is(row, "algorithm", name))
            continue;
        if (row_index > 0) {
            buffer_text(page, " It is ");
            append_behind(page, row);
            buffer_text(page, " bits ahead of ");
            html_formulas(page, get_text(row, "reducer"));
            buffer_text(page, ".");
        }
        return;
    }
}

static void append_elsewhere(buffer *page, const json_t *rows, const json_t *best)
{
    size_t run = 0, led = 0;
    FOR_EACH_ROW (row, rows) {
        if (row != best && same_field(row, best, "reducer") && same_field(row, best, "quantity")) {
            run++;
            led += get_flag(row, "ties_with_best");
        }
    }
    if (run == 1)
        buffer_format(page, " It %s in the one other case that has it.",
                      led ? "leads or ties" : "is behind");
    else if (run > 1)
        buffer_format(page, " It leads or ties in %zu of the %zu other cases that have it.", led,
                      run);
}

static void append_answer(buffer *page, const json_t *ranking, const json_t *rows)
{
    const json_t *best = json_array_get(ranking, 0);
    html_topic(page, receiver_of(best));
    buffer_format(page, "The best of %zu is ", json_array_size(ranking));
    html_formulas(page, get_text(best, "reducer"));
    buffer_format(page, ", with %s bits of a capacity of %s.",
                  estimate_text(best, "rate_mean", " ± ").text,
                  brief(get_real(best, "capacity_mean")).text);
    if (ties_in(ranking) > 0)
        buffer_format(page, " It ties with %zu more.", ties_in(ranking));
    append_baseline(page, ranking, "lll");
    append_baseline(page, ranking, "none");
    append_elsewhere(page, rows, best);
    buffer_text(page, "</p>\n");
}

static void append_ranking(buffer *page, const json_t *ranking)
{
    const json_t *best = json_array_get(ranking, 0);
    buffer_format(page, "<details><summary>%s, every reducer: ", receiver_of(best));
    html_text(page, get_text(best, "case"));
    buffer_text(page, "</summary><div class=scroll><table><tr><th class=number>rank<th>reducer"
                      "<th class=number>flops<th class=number>mean rate"
                      "<th class=number>behind the best<th class=number>1% outage rate");
    FOR_EACH_ROW (row, ranking) {
        buffer_format(page, "\n<tr%s><td class=number>%zu<td>",
                      get_flag(row, "ties_with_best") ? " class=good" : "", row_index + 1);
        html_formulas(page, get_text(row, "reducer"));
        buffer_format(page, "<td class=number>%s<td class=number>%s<td class=number>",
                      estimate_value(row, "flops_mean").text,
                      estimate_text(row, "rate_mean", " ± ").text);
        append_behind(page, row);
        html_cell(page, row, "rate_p01");
    }
    buffer_text(page, "</table></div></details>\n");
}

static void append_case(buffer *page, const json_t *ranking, const json_t *baselines)
{
    const json_t *best = json_array_get(ranking, 0);
    buffer_text(page, "\n<tr><td class=prose>");
    html_text(page, get_text(best, "case"));
    buffer_text(page, "<td class=prose>");
    html_formulas(page, get_text(best, "reducer"));
    buffer_format(page, "<td class=number>%zu of %zu<td class=number>%s", ties_in(ranking),
                  json_array_size(ranking) - 1, estimate_text(best, "rate_mean", " ± ").text);
    FOR_EACH_MEMBER (name, column, baselines) {
        buffer_text(page, "<td class=number>");
        FOR_EACH_ROW (row, ranking)
            if (text_is(row, "reducer", name))
                append_behind(page, row);
    }
}

/* The best of each case, and how far the baselines are behind it. */
static void append_cases(buffer *page, const json_t *rankings, const json_t *first)
{
    const json_t *model = json_array_get(first, 0);
    json_auto_t *baselines = json_object();
    buffer_format(page,
                  "<details><summary>%s: the best in each case, and the bits by which others are "
                  "behind it</summary><div class=scroll><table><tr><th>case<th>best"
                  "<th class=number>ties<th class=number>mean rate",
                  receiver_of(model));
    FOR_EACH_ROW (row, first) {
        if (get_flag(row, "is_baseline")) {
            put_flag(baselines, get_text(row, "reducer"), true);
            buffer_text(page, "<th style='text-align:right'>");
            html_formulas(page, get_text(row, "reducer"));
        }
    }
    FOR_EACH_VALUE (ranking, rankings)
        if (same_field(json_array_get(ranking, 0), model, "quantity"))
            append_case(page, ranking, baselines);
    buffer_text(page, "</table></div></details>\n");
}

static void append_rates(buffer *page, const json_t *rows)
{
    const char *main_case = get_text(json_array_get(rows, 0), "case");
    json_auto_t *rankings = json_object(), *leading = json_array();
    FOR_EACH_ROW (row, rows)
        add_to_group(rankings, key_text(row, (const char *[]){"case", "quantity", NULL}), row);
    FOR_EACH_VALUE (ranking, rankings)
        if (text_is(json_array_get(ranking, 0), "case", main_case))
            json_array_append(leading, ranking);
    html_element(page, "h2", "What does a reduction buy in bits?");
    buffer_text(page, reading_rates);
    html_element(page, "h3", main_case);
    FOR_EACH_ROW (ranking, leading)
        append_answer(page, ranking, rows);
    FOR_EACH_ROW (ranking, leading) {
        append_ranking(page, ranking);
        if (json_object_size(rankings) > json_array_size(leading))
            append_cases(page, rankings, ranking);
    }
}

static bool has_rates(const json_t *rivals)
{
    return json_array_size(table_of(rivals, "rates")) > 0;
}

static void append_opening(buffer *page, json_t *results)
{
    FOR_EACH_VALUE (result, results) {
        if (report_takes(&rates_report, result)) {
            append_rates(page, table_of(result, "rates"));
            return;
        }
    }
}

const report_kind rates_report = {
    .takes = "rivals",
    .only_if = has_rates,
    .stands_alone = true,
    .opening = append_opening,
};
