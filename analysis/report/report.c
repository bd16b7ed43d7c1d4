#include "analysis/report/report.h"

#include "analysis/bounds/bounds.h"
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/rows/results.h"
#include "support/input.h"
#include "support/scoped.h"

static const char head[] =
    "<!doctype html>\n<html lang=en><meta charset=utf-8>\n"
    "<meta name=viewport content='width=device-width,initial-scale=1'>\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'\">\n"
    "<title>lllbench report</title>\n<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2330;background:#fff}\n"
    "body{max-width:72rem;margin:1rem auto;padding:0 1rem}\n"
    "h2{margin-top:2.2rem;border-bottom:1px solid #c8cdd6}summary{cursor:pointer;margin:.3rem 0}\n"
    "table{border-collapse:collapse;font-size:13.5px;margin:.6rem 0}.scroll{overflow-x:auto}\n"
    "th,td{padding:.25rem .6rem;border-bottom:1px solid #e2e5ea}\n"
    "th,td{text-align:left;vertical-align:top}\n"
    ".number{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}.prose{min-"
    "width:10rem}\n"
    ".good,.bad,.open{font-weight:600}.good{color:#14632e}.bad{color:#b3261e}.open{color:#6b5500}\n"
    "figure{margin:1.6rem 0}img{max-width:100%;max-height:44rem}figcaption{color:#4a5260}\n"
    "h1{font-size:1.6rem;margin:0}p{margin:.5rem 0}.aside{color:#4a5260;font-size:13.5px}\n"
    ".first{margin:.6rem 0}.first img{max-height:22rem}\n"
    "pre{white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "pre{background:#f3f4f7;padding:.5rem;margin:.2rem 0 .8rem}\n"
    "</style>\n<h1>What LLL reduction costs</h1>\n";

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

static void append_verdicts(buffer *page, json_t *const *results)
{
    const char *heading = "<h2>Verdicts</h2>";
    for (int k = 0; k < REPORT_COUNT; k++) {
        FOR_EACH_MEMBER (name, result, results[k]) {
            if (report_kinds[k]->verdicts && report_takes(report_kinds[k], result)) {
                buffer_text(page, heading);
                heading = "";
                report_kinds[k]->verdicts(page, name, result);
            }
        }
    }
}

/* NULL if none was drawn. */
static const char *first_figure_of(const report_kind *kind, const json_t *figures)
{
    for (int i = 0; i < LENGTH(kind->first_figures) && kind->first_figures[i]; i++)
        FOR_EACH_ROW (figure, figures)
            if (text_is(figure, "kind", kind->first_figures[i]))
                return kind->first_figures[i];
    return NULL;
}

static bool is_first_figure(const json_t *figure, const json_t *figures)
{
    for (int k = 0; k < REPORT_COUNT; k++) {
        const char *first = first_figure_of(report_kinds[k], figures);
        if (first && text_is(figure, "kind", first))
            return true;
    }
    return false;
}

/* The figures that go with the opening, or all the others. */
static bool append_figures(buffer *page, const json_t *figures, bool first, const char *folder,
                           fault *why)
{
    FOR_EACH_ROW (figure, figures) {
        if (is_first_figure(figure, figures) != first)
            continue;
        SCOPED(free_text) char *path = format_text("%s/%s.png", folder, get_text(figure, "name"));
        SCOPED(buffer_clear) buffer png = {0};
        if (!read_file(path, &png, why))
            return FAIL_AT(why, "%s", path);
        buffer_text(page, first ? "<figure class=first>" : "<figure>");
        html_image(page, &png, get_text(figure, "name"));
        html_element(page, "figcaption", get_text(figure, "caption"));
        buffer_text(page, "</figure>\n");
    }
    return true;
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

bool append_report(buffer *page, json_t *documents, const json_t *figures, const char *folder,
                   fault *why)
{
    json_t *results[REPORT_COUNT];
    bool draws_iterations = false;
    buffer_text(page, head);
    append_cautions(page, documents);
    for (int k = 0; k < REPORT_COUNT; k++) {
        results[k] = results_for(k, documents);
        bool is_shown = json_object_size(results[k]) > 0;
        if (is_shown && report_kinds[k]->opening)
            report_kinds[k]->opening(page, results[k]);
        draws_iterations |= is_shown && report_kinds[k]->draws_iterations;
    }
    bool read = append_figures(page, figures, true, folder, why);
    append_verdicts(page, results);
    html_element(page, "h2", "Figures");
    buffer_text(page, draws_iterations ? reading_figures : "");
    read = read && append_figures(page, figures, false, folder, why);
    html_element(page, "h2", "Tables");
    FOR_EACH_MEMBER (name, document, documents)
        for (int k = 0; k < REPORT_COUNT; k++)
            if (report_kinds[k]->tables && report_takes(report_kinds[k], document))
                report_kinds[k]->tables(page, name, document);
    html_element(page, "h2", "How to rerun");
    html_element(page, "p",
                 "These commands give the same counts again; times depend on the machine.");
    FOR_EACH_MEMBER (name, document, documents)
        append_rerun(page, name, json_object_get(document, "context"));
    buffer_text(page, "</html>\n");
    for (int k = 0; k < REPORT_COUNT; k++)
        json_decref(results[k]);
    return read;
}
