/* Every claim and figure of the paper, from the folder of `make paper`. */
#include "analysis/claims/claims.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/kinds/sweep.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/results.h"

/* The sweeps serve the claims. Only the first with both algorithms answers, and that of the near
 * and far users adds its findings. */
static void append_opening(buffer *page, json_t *results)
{
    json_auto_t *answering = json_object();
    FOR_EACH_MEMBER (name, result, results)
        if (json_object_size(answering) == 0 &&
            json_array_size(table_of(table_of(result, "check"), "savings")) > 0)
            json_object_set(answering, name, result);
    if (!json_object_get(answering, "near-far")) {
        json_t *companion = json_copy(json_object_get(results, "near-far"));
        put_flag(companion, "companion", true);
        json_object_set_new(answering, "near-far", companion);
    }
    append_answers(page, answering);
}

static void append_claims(buffer *page, const char *name, const json_t *claims)
{
    (void)name;
    json_auto_t *tested = json_array(), *others = json_array();
    FOR_EACH_ROW (row, table_of(claims, "points"))
        json_array_append(claim_is_tested(row) ? tested : others, row);
    buffer_text(page, "<p><b>");
    append_tally(page, claims);
    buffer_text(page,
                "</b> The measurement is the case that decides, or comes nearest to deciding, "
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
    .opening = append_opening,
    .verdicts = append_claims,
    .tables = append_tables,
    .draws_iterations = true,
};
