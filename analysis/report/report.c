#include "analysis/report/report.h"

#include "analysis/bounds/bounds.h"
#include "analysis/report/figure_list.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

static const char head[] =
    "<!doctype html>\n<html lang=en><meta charset=utf-8>\n"
    "<meta name=viewport content='width=device-width,initial-scale=1'>\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2330;background:#fff}\n"
    "body{max-width:72rem;margin:1rem auto;padding:0 1rem}\n"
    "h2{margin-top:2.2rem;border-bottom:1px solid #c8cdd6}summary{cursor:pointer;margin:.3rem 0}\n"
    "table{border-collapse:collapse;font-size:13.5px;margin:.6rem 0}.scroll{overflow-x:auto}\n"
    "th,td{padding:.25rem .6rem;border-bottom:1px solid #e2e5ea}\n"
    "th,td{text-align:left;vertical-align:top}\n"
    ".number{text-align:right;font-variant-numeric:tabular-nums}.prose{min-width:9rem}\n"
    ".good,.bad,.open{font-weight:600}.good{color:#14632e}.bad{color:#b3261e}.open{color:#6b5500}\n"
    "figure{margin:.8rem 0 1.6rem}img{width:100%}figcaption{color:#4a5260}\n"
    "h1{font-size:1.6rem;margin:0}p{margin:.5rem 0}.aside{color:#4a5260;font-size:13.5px}\n"
    "td.number,.short{white-space:nowrap}details details{margin-left:1rem}\n"
    "pre{white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "pre{background:#f3f4f7;padding:.5rem;margin:.2rem 0 .8rem}\n"
    "</style>\n";

enum {
    MOST_RUNS_IN_VIEW = 3
};

static const char reading_figures[] =
    "<p class=aside>An iteration is one pass of an algorithm's main loop, with one test for a swap "
    "of two vectors. The parallel algorithms instead count super-iterations, each of which goes "
    "over the whole basis; S is their number. Curves with the same values are drawn once, with = "
    "between their names.</p>\n";

static void append_cautions(buffer *page, json_t *documents)
{
    FOR_EACH_MEMBER (name, document, documents) {
        if (!result_is_complete(document)) {
            buffer_text(page, "<p class=bad>Incomplete, because the run was interrupted: ");
            html_element(page, "code", name);
            buffer_text(page, "</p>\n");
        }
        FOR_EACH_ROW (warning, table_of(table_of(document, "context"), "warnings")) {
            buffer_text(page, "<p class=open>Warning in ");
            html_element(page, "code", name);
            buffer_text(page, ": ");
            html_text(page, json_is_string(warning) ? json_string_value(warning) : "");
            buffer_text(page, "</p>\n");
        }
        if (count_violations(table_of(document, "check")) > 0) {
            buffer_text(page, "<p class=bad>A bound is violated or a trial failed in ");
            html_element(page, "code", name);
            buffer_text(page, "; see below.</p>\n");
        }
    }
}

static void append_title(buffer *page, json_t *const *results)
{
    int k = 0;
    while (k < REPORT_COUNT && !((report_kinds[k]->title || report_kinds[k]->title_for) &&
                                 json_object_size(results[k]) > 0))
        k++;
    SCOPED(free_text)
    char *title = k == REPORT_COUNT            ? format_text("Results of lllbench")
                  : report_kinds[k]->title_for ? report_kinds[k]->title_for(results[k])
                                               : format_text("%s", report_kinds[k]->title);
    html_element(page, "title", title);
    html_element(page, "h1", title);
}

static const char *figures_to_open(int k, json_t *results)
{
    const report_kind *kind = report_kinds[k];
    if (json_object_size(results) == 0)
        return "";
    return kind->open_figures_for ? kind->open_figures_for(results)
           : kind->open_figures   ? kind->open_figures
                                  : "";
}

static void append_openings(buffer *page, json_t *const *results, figure_list *figures)
{
    for (int k = 0; k < REPORT_COUNT; k++) {
        if (json_object_size(results[k]) == 0)
            continue;
        if (report_kinds[k]->opening)
            report_kinds[k]->opening(page, results[k]);
        open_figure(page, figures, figures_to_open(k, results[k]));
        if (report_kinds[k]->sequel)
            report_kinds[k]->sequel(page, results[k]);
    }
}

/* Adds a part that has something on each of some runs, folded if they are many; nothing if it is
 * empty. */
static void append_part(buffer *page, const char *heading, const buffer *part, size_t runs)
{
    if (part->length == 0)
        return;
    html_element(page, "h2", heading);
    if (runs > MOST_RUNS_IN_VIEW)
        buffer_format(page, "<details><summary>Of each of %zu results</summary>\n", runs);
    buffer_add(page, part->data, part->length);
    buffer_text(page, runs > MOST_RUNS_IN_VIEW ? "</details>\n" : "");
}

static void append_verdicts(buffer *page, json_t *const *results)
{
    SCOPED(buffer_clear) buffer part = {0};
    json_auto_t *judged = json_object();
    for (int k = 0; k < REPORT_COUNT; k++) {
        FOR_EACH_MEMBER (name, result, results[k]) {
            if (report_kinds[k]->verdicts && report_takes(report_kinds[k], result)) {
                report_kinds[k]->verdicts(&part, name, result);
                json_object_set(judged, name, result);
            }
        }
    }
    append_part(page, "Verdicts", &part, json_object_size(judged));
}

static void append_figures(buffer *page, json_t *const *results, figure_list *figures)
{
    bool draws_iterations = false;
    for (int k = 0; k < REPORT_COUNT; k++)
        draws_iterations |= json_object_size(results[k]) > 0 && report_kinds[k]->draws_iterations;
    if (json_array_size(figures->left) == 0)
        return;
    html_element(page, "h2", "Figures");
    buffer_text(page, draws_iterations ? reading_figures : "");
    for (int k = 0; k < REPORT_COUNT; k++)
        while (open_figure(page, figures, figures_to_open(k, results[k])))
            continue;
    if (figures->open == 0)
        open_figure(page, figures, NULL);
    fold_figures(page, figures);
}

static void append_tables(buffer *page, json_t *documents)
{
    SCOPED(buffer_clear) buffer part = {0};
    FOR_EACH_MEMBER (name, document, documents)
        for (int k = 0; k < REPORT_COUNT; k++)
            if (report_kinds[k]->tables && report_takes(report_kinds[k], document))
                report_kinds[k]->tables(&part, name, document);
    append_part(page, "Tables", &part, json_object_size(documents));
}

static void append_rerun(buffer *page, const char *name, const json_t *context)
{
    static const char *const facts[] = {"version", "date", "cpu", "isa", "compiler"};
    html_element(page, "code", name);
    for (int i = 0; i < LENGTH(facts); i++) {
        buffer_text(page, *get_text(context, facts[i]) ? " · " : "");
        html_text(page, get_text(context, facts[i]));
    }
    html_element(page, "pre", get_text(context, "command"));
    buffer_text(page, "\n");
}

static void append_reruns(buffer *page, json_t *documents)
{
    SCOPED(buffer_clear) buffer part = {0};
    html_element(&part, "p",
                 "These commands give the same counts again; times depend on the machine.");
    FOR_EACH_MEMBER (name, document, documents)
        append_rerun(&part, name, json_object_get(document, "context"));
    append_part(page, "How to rerun", &part, json_object_size(documents));
}

bool append_report(buffer *page, json_t *documents, const json_t *figures, const char *folder,
                   fault *why)
{
    json_t *results[REPORT_COUNT];
    figure_list list = {.left = json_copy((json_t *)figures), .folder = folder, .why = why};
    for (int k = 0; k < REPORT_COUNT; k++)
        results[k] = results_for(k, documents);
    buffer_text(page, head);
    append_title(page, results);
    append_cautions(page, documents);
    append_openings(page, results, &list);
    append_verdicts(page, results);
    append_figures(page, results, &list);
    append_tables(page, documents);
    append_reruns(page, documents);
    buffer_text(page, "</html>\n");
    for (int k = 0; k < REPORT_COUNT; k++)
        json_decref(results[k]);
    json_decref(list.left);
    return !list.is_unreadable;
}
