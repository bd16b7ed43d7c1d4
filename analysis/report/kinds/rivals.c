/* The table of choices among the reducers, for the terminal and for the report. */
#include "analysis/receivers/rivals.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

static const struct {
    const char *key, *mark, *heading, *short_heading;
} columns[] = {
    {"flops_mean", NULL, "mean flops", "flops"},
    {"flops_p99", NULL, "99th percentile", "p99"},
    {"shortest_gs_length", "shortest_gs_length_pareto", "shortest Gram-Schmidt length", "length"},
    {"noise_gain_db", "noise_gain_db_pareto", "ZF noise gain, dB", "gain"},
    {"zf_gap_db", "zf_gap_db_pareto", "zf: gap to ML, dB", "zf"},
    {"mmse_sic_gap_db", "mmse_sic_gap_db_pareto", "mmse-sic: gap to ML, dB", "sic"},
};

static mean_text cell_of(const json_t *choice, int c)
{
    mean_text cell;
    bool on_front = columns[c].mark && get_flag(choice, columns[c].mark);
    snprintf(cell.text, sizeof cell.text, "%.32s%s", estimate_value(choice, columns[c].key).text,
             on_front ? "*" : " ");
    return cell;
}

static const char *const bases[] = {"primal", "dual"};

/* What the table of choices holds for. */
static const char *conditions_of(const json_t *choices)
{
    const json_t *first = json_array_get(choices, 0);
    return get_text(first, *get_text(first, "link") ? "link" : "case");
}

static json_t *rows_with(const json_t *rows, const char *key, const char *text)
{
    json_t *kept = json_array();
    FOR_EACH_ROW (row, rows)
        if (text_is(row, key, text))
            json_array_append(kept, row);
    return kept;
}

/* By rising cost, so that the best is the last. */
static json_t *front_of(const json_t *rows)
{
    json_t *front = json_array();
    FOR_EACH_ROW (row, rows)
        if (get_flag(row, "pareto"))
            insert_sorted(front, row, "flops_mean");
    return front;
}

/* The recommendation for the gaps of one case, to be freed. */
static char *advice_for(const json_t *rows)
{
    json_auto_t *front = front_of(rows);
    json_t *best = last_row(front);
    buffer text = {0};
    size_t measured = 0;
    FOR_EACH_ROW (row, rows)
        measured += !isnan(get_real(row, "gap_db"));

    FOR_EACH_ROW (row, front) {
        if (!get_flag(row, "recommended"))
            continue;
        buffer_format(&text, "Use %s, on the %s basis: %s dB from ML for %s flops.",
                      get_text(row, "kernel"), get_text(row, "basis"),
                      estimate_text(row, "gap_db", " ± ").text,
                      estimate_value(row, "flops_mean").text);
        if (row == best)
            buffer_text(&text, " No other is shown to be better.");
        else
            buffer_format(&text,
                          " The best is %s, on the %s basis, which gains %s dB more for "
                          "%s flops.",
                          get_text(best, "kernel"), get_text(best, "basis"),
                          estimate_text(row, "behind_best_db", " ± ").text,
                          estimate_value(best, "flops_mean").text);
    }
    if (measured < json_array_size(rows))
        buffer_format(&text, "%sGaps were measured for %zu of %zu entries.", text.length ? " " : "",
                      measured, json_array_size(rows));
    buffer_text(&text, "");
    return text.data;
}

/* To be freed; NULL if no trial failed. */
static char *failure_note(const json_t *rivals)
{
    const json_t *first = NULL;
    double failures = 0;
    FOR_EACH_ROW (row, table_of(rivals, "points")) {
        first = !first && get_real(row, "failures") > 0 ? row : first;
        failures += fmax(get_real(row, "failures"), 0);
    }
    return first
               ? format_text("Failed trials are left out of the costs, qualities and rates, which "
                             "flatters a reducer that fails on the worst channels. There are %.0f, "
                             "the first with %s (%s).",
                             failures, get_text(first, "reducer"), get_text(first, "case"))
               : NULL;
}

static void print_table(const json_t *choices, const char *basis)
{
    json_auto_t *rows = rows_with(choices, "basis", basis);
    FOR_EACH_ROW (choice, rows) {
        if (choice_index == 0) {
            printf("reducer, on the %-21s", basis);
            for (int c = 0; c < LENGTH(columns); c++)
                printf("%6s ", columns[c].short_heading);
            printf("\n");
        }
        printf("%-37s", get_text(choice, "kernel"));
        for (int c = 0; c < LENGTH(columns); c++)
            printf("%7s", cell_of(choice, c).text);
        printf("\n");
    }
}

void print_choices(const json_t *rivals)
{
    const json_t *choices = table_of(rivals, "choices");
    json_auto_t *cases = group_rows(table_of(rivals, "gaps"), (const char *[]){"case", NULL});
    print_wrapped(conditions_of(choices), 0);
    for (int b = 0; b < LENGTH(bases); b++)
        print_table(choices, bases[b]);
    printf("gain is that of ZF's noise, and zf and sic are the gaps to ML; all in dB\n"
           "* is on the Pareto front\n");
    SCOPED(free_text) char *failed = failure_note(rivals);
    if (failed)
        print_wrapped(failed, 0);
    FOR_EACH_VALUE (rows, cases) {
        SCOPED(free_text) char *advice = advice_for(rows);
        printf("\n");
        print_wrapped(get_text(json_array_get(rows, 0), "case"), 0);
        print_wrapped(advice, 0);
    }
}

static void append_front(buffer *page, const json_t *rows)
{
    json_auto_t *front = front_of(rows);
    if (json_array_size(front) == 0)
        return;
    html_element(page, "h3", get_text(json_array_get(rows, 0), "case"));
    buffer_text(page, "<div class=scroll><table><tr><th>Pareto front<th>basis"
                      "<th class=number>flops of the receiver<th class=number>gap to ML, dB"
                      "<th class=number>behind the best, dB");
    FOR_EACH_ROW (row, front) {
        buffer_text(page, get_flag(row, "recommended") ? "\n<tr class=good><td>" : "\n<tr><td>");
        html_formulas(page, get_text(row, "kernel"));
        html_element(page, "td", get_text(row, "basis"));
        buffer_format(page, "<td class=number>%s<td class=number>%s<td class=number>%s",
                      estimate_value(row, "flops_mean").text,
                      estimate_text(row, "gap_db", " ± ").text,
                      estimate_text(row, "behind_best_db", " ± ").text);
    }
    buffer_text(page, "</table></div>\n");
}

static void append_table(buffer *page, const json_t *choices, const char *basis)
{
    json_auto_t *rows = rows_with(choices, "basis", basis);
    FOR_EACH_ROW (row, rows) {
        if (row_index == 0) {
            buffer_format(page, "<div class=scroll><table><tr><th>on the %s basis", basis);
            for (int c = 0; c < LENGTH(columns); c++)
                buffer_format(page, "<th class=number>%s", columns[c].heading);
        }
        buffer_text(page, "\n<tr><td>");
        html_formulas(page, get_text(row, "kernel"));
        for (int c = 0; c < LENGTH(columns); c++)
            buffer_format(page, "<td class=number>%s", cell_of(row, c).text);
    }
    buffer_text(page, json_array_size(rows) > 0 ? "</table></div>\n" : "");
}

static const json_t *rivals_among(json_t *results)
{
    FOR_EACH_VALUE (result, results)
        if (report_takes(&rivals_report, result))
            return result;
    return NULL;
}

/* The cases of the link that the table of choices is for, or those of the other links. */
static void append_advice(buffer *page, const json_t *rivals, bool of_main_link)
{
    json_auto_t *cases = group_rows(table_of(rivals, "gaps"), (const char *[]){"case", NULL});
    const char *link = conditions_of(table_of(rivals, "choices"));
    FOR_EACH_VALUE (rows, cases) {
        const json_t *first = json_array_get(rows, 0);
        if (text_is(first, "link", link) != of_main_link)
            continue;
        SCOPED(free_text) char *advice = advice_for(rows);
        SCOPED(free_text)
        char *topic = format_text("Before %s", get_text(first, of_main_link ? "detector" : "case"));
        html_topic(page, topic);
        html_formulas(page, advice);
        buffer_text(page, "</p>\n");
    }
}

/* Without gaps, the dearest on the front of each measure of quality is what there is to say. */
static void append_best_quality(buffer *page, const json_t *choices)
{
    for (int c = 0; c < LENGTH(columns); c++) {
        const json_t *best = NULL;
        FOR_EACH_ROW (row, choices)
            if (columns[c].mark && get_flag(row, columns[c].mark) &&
                !(get_real(row, "flops_mean") <= get_real(best, "flops_mean")))
                best = row;
        if (!best)
            continue;
        SCOPED(free_text) char *topic = format_text("The best %s", columns[c].heading);
        html_topic(page, topic);
        html_formulas(page, get_text(best, "reducer"));
        buffer_format(page, " has %s, for %s flops. No other is shown to be better.</p>\n",
                      estimate_text(best, columns[c].key, " ± ").text,
                      estimate_value(best, "flops_mean").text);
    }
}

static void append_opening(buffer *page, json_t *results)
{
    const json_t *rivals = rivals_among(results), *choices = table_of(rivals, "choices");
    buffer_text(page, "<p class=aside>For ");
    html_text(page, conditions_of(choices));
    buffer_format(page,
                  ". A gap is the extra SNR that a receiver needs over maximum "
                  "likelihood (ML). A reducer is on a Pareto front if it beats every cheaper one "
                  "on it by more than the paired 95%% interval. The one to use is the cheapest on "
                  "the front that is within %g dB of the best.</p>\n",
                  NEAR_BEST_DB);
    SCOPED(free_text) char *failed = failure_note(rivals);
    if (failed) {
        html_topic(page, "Some trials failed");
        html_formulas(page, failed);
        buffer_text(page, "</p>\n");
    }
    append_advice(page, rivals, true);
    if (!first_value(table_of(rivals, "gaps"), "gap_db"))
        append_best_quality(page, choices);
}

static void append_sequel(buffer *page, json_t *results)
{
    const json_t *rivals = rivals_among(results), *choices = table_of(rivals, "choices");
    json_auto_t *cases = group_rows(table_of(rivals, "gaps"), (const char *[]){"case", NULL});
    append_advice(page, rivals, false);
    html_element(page, "h2", "The fronts");
    FOR_EACH_VALUE (rows, cases)
        append_front(page, rows);
    buffer_text(page, "<details><summary>Every reducer: ");
    html_text(page, conditions_of(choices));
    buffer_text(page,
                "</summary>\n<p class=aside>The shortest Gram-Schmidt length limits successive "
                "cancellation (SIC), and should be large. The noise gain of the worst stream "
                "limits zero forcing (ZF), and should be small. A * marks the front over both "
                "bases. The fronts of the gaps count all the receiver's flops. The other two count "
                "the reducer's alone, and use the wider interval of unpaired samples.</p>\n");
    for (int b = 0; b < LENGTH(bases); b++)
        append_table(page, choices, bases[b]);
    buffer_text(page, "</details>\n");
}

const report_kind rivals_report = {
    .takes = "rivals",
    .stands_alone = true,
    .title = "Which reducer should I use?",
    .opening = append_opening,
    .open_figures = "rivals_gap_near_1 rivals_gap rivals_rates rivals_length_mean rivals_gain_mean",
    .sequel = append_sequel,
};
