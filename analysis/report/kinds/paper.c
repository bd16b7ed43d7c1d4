/* Every claim and figure of the paper, from the folder of `make paper`. */
#include "analysis/claims/claims.h"
#include "analysis/report/answers.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

/* The sweeps serve the claims, and only the first with both algorithms answers. May be NULL. */
static json_t *answering_sweep(json_t *results)
{
    FOR_EACH_VALUE (result, results)
        if (json_array_size(table_of(table_of(result, "check"), "savings")) > 0)
            return result;
    return NULL;
}

static void append_outcome(buffer *page, const json_t *claims)
{
    html_topic(page, "The claims");
    append_tally(page, claims);
    buffer_text(page, "</p>\n");
    FOR_EACH_ROW (row, table_of(claims, "points")) {
        if (!text_is(row, "verdict", "refuted"))
            continue;
        SCOPED(free_text) char *topic = format_text("Refuted, from %s", get_text(row, "section"));
        html_topic(page, topic);
        html_text(page, get_text(row, "statement"));
        buffer_text(page, "</p>\n");
    }
}

static void append_opening(buffer *page, json_t *results)
{
    FOR_EACH_VALUE (result, results)
        if (report_takes(&paper_report, result))
            append_outcome(page, result);
    json_t *first = answering_sweep(results), *near_far = json_object_get(results, "near-far");
    json_auto_t *finders = json_object();
    json_object_set(finders, "first", first);
    json_object_set(finders, "near-far", near_far == first ? NULL : near_far);
    append_findings(page, finders);
}

static void append_sequel(buffer *page, json_t *results)
{
    append_answer(page, answering_sweep(results));
}

static void append_claims(buffer *page, const char *name, const json_t *claims)
{
    (void)name;
    json_auto_t *tested = json_array(), *others = json_array();
    FOR_EACH_ROW (row, table_of(claims, "points"))
        json_array_append(claim_is_tested(row) ? tested : others, row);

    buffer_text(
        page,
        "<p class=aside>The measurement is the case that decides, or comes nearest to deciding, "
        "with its interval. A control is something that the claim is not true of; a "
        "case is evidence only where its control fails.</p>\n");
    html_table(page, tested,
               "verdict|section|statement|rule|measured|case|control|"
               "controlled_cases=fails in|cases=of");
    if (json_array_size(others) > 0) {
        html_element(page, "h3", "Outside the tally");
        html_table(page, others,
                   "kind|verdict|section|statement|rule|lowest|lowest_case=at|highest|"
                   "highest_case=at");
    }
    html_element(page, "h3", "The open questions");
    html_table(page, table_of(claims, "answers"), "question|answer");
}

static void append_tables(buffer *page, const char *name, const json_t *claims)
{
    append_folded(page, name, "measurements on the open questions", table_of(claims, "findings"),
                  "question|quantity|series|n|delta=δ|x|value|model");
    append_folded(page, name, "every case of every claim", table_of(claims, "cases"),
                  "claim|case|measured|control_measured=control|"
                  "control_fails=control fails|verdict");
}

const report_kind paper_report = {
    .takes = "claims",
    .stands_alone = true,
    .title = "The claims of Ling, Mow and Howgrave-Graham, put to the test",
    .opening = append_opening,
    .open_figures = "tightness lll_vs_effective swap_law diversity ber_parallel_deep",
    .sequel = append_sequel,
    .verdicts = append_claims,
    .tables = append_tables,
    .draws_iterations = true,
};
