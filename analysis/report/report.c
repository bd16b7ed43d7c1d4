#include "analysis/report/report.h"

#include "analysis/bounds/bounds.h"
#include "analysis/claims/claims.h"
#include "analysis/receivers/rivals.h"
#include "analysis/receivers/word_lengths.h"
#include "analysis/report/html.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/input.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
    ".number{text-align:right;font-variant-numeric:tabular-nums}.prose{min-width:10rem}\n"
    ".good,.bad,.open{font-weight:600}.good{color:#14632e}.bad{color:#b3261e}.open{color:#6b5500}\n"
    "figure{margin:1.6rem 0}img{max-width:100%;max-height:44rem}figcaption{color:#4a5260}\n"
    "h1{font-size:1.6rem;margin:0}p{margin:.5rem 0}.aside{color:#4a5260;font-size:13.5px}\n"
    ".first{margin:.6rem 0}.first img{max-height:22rem}\n"
    "pre{white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "pre{background:#f3f4f7;padding:.5rem;margin:.2rem 0 .8rem}\n"
    "</style>\n<h1>What LLL reduction costs</h1>\n";

static const char question[] =
    "<p class=aside>LLL reduces a basis of n vectors, here the columns of a channel matrix. Is its "
    "mean cost O(n<sup>4</sup> log n), and that of effective LLL, which size-reduces each vector "
    "against its neighbour only, O(n<sup>3</sup> log n)? Cost is counted in flops: one addition, "
    "multiplication or division. The Lovász parameter δ sets how strongly the basis is reduced, "
    "and "
    "a point is one n at one δ. The bounds are those of Ling, Mow and Howgrave-Graham.</p>\n";

static const char reading_bounds[] =
    "<p class=aside>A bound holds if the whole 95% interval of the mean is at or below its limit, "
    "and the ratio is the mean over the limit. Size reduction subtracts whole multiples of one "
    "basis vector from another, and is adjacent if the two are neighbours. C1 and C2 are the "
    "paper's names for the two parts of the cost. A run over finitely many n can refute a bound "
    "but "
    "cannot prove an order of growth.</p>\n";

static const char reading_figures[] =
    "<p class=aside>An iteration is one pass of an algorithm's main loop, with one test for a swap "
    "of two vectors. The parallel algorithms instead count super-iterations, each of which goes "
    "over the whole basis; S is their number. Curves with the same values are drawn once, with = "
    "between their "
    "names.</p>\n";

static void append_claims(buffer *page, const json_t *claims)
{
    json_t *tested = json_array(), *others = json_array(), *row;
    size_t i;
    json_array_foreach (table_of(claims, "points"), i, row)
        json_array_append(claim_is_tested(row) ? tested : others, row);
    buffer_text(page, "<p><b>");
    append_tally(page, claims);
    buffer_text(page,
                "</b> The measurement is the case that decides, or comes nearest to deciding, "
                "with its interval. A control is something that the claim is not true of; a "
                "case is evidence only where its control fails.</p>\n");
    html_table(page, tested,
               "verdict|section|statement|rule|measured|lower=from|upper=to|case|control|"
               "controlled_cases=fails in|cases=of");
    if (json_array_size(others) > 0) {
        html_element(page, "h3", "Outside the tally");
        html_table(page, others,
                   "kind|verdict|section|statement|rule|lowest|lowest_case=at|highest|"
                   "highest_case=at");
    }
    json_decref(tested);
    json_decref(others);
    html_element(page, "h3", "The open questions");
    html_table(page, table_of(claims, "answers"), "question|answer");
}

/* Of each bound on each algorithm, the point that is violated or else comes closest. */
static json_t *closest_calls(const json_t *check)
{
    static const char *const by[] = {"algorithm", "bound", NULL};
    json_t *groups = group_rows(table_of(check, "points"), by), *closest = json_array(), *rows,
           *row;
    const char *key;
    size_t i;
    json_object_foreach (groups, key, rows) {
        json_t *pick = NULL;
        json_array_foreach (rows, i, row)
            if (!text_is(row, "verdict", "not-applicable") &&
                !(get_real(row, "ratio") <= get_real(pick, "ratio")) &&
                (!isnan(get_real(row, "ratio")) || !pick))
                pick = row;
        json_array_append(closest, pick);
    }
    json_array_foreach (table_of(check, "per_run"), i, row)
        if (text_is(row, "verdict", "violated"))
            json_array_append(closest, row);
    json_decref(groups);
    json_array_foreach (closest, i, row)
        put_text(row, "quantity", bounded_quantity(row));
    return closest;
}

static void append_check(buffer *page, const json_t *check)
{
    size_t violated = count_verdicts(check, "points", "violated"),
           broken = count_verdicts(check, "per_run", "violated");
    buffer_format(page,
                  "<p>Average bounds: %zu hold, <b class=%s>%zu violated</b>, %zu inconclusive, "
                  "%zu not applicable. Per-run inequalities and verification: %zu hold, <b "
                  "class=%s>%zu violated</b>. The table has the closest call for each bound.</p>\n",
                  count_verdicts(check, "points", "holds"), violated ? "bad" : "good", violated,
                  count_verdicts(check, "points", "inconclusive"),
                  count_verdicts(check, "points", "not-applicable"),
                  count_verdicts(check, "per_run", "holds"), broken ? "bad" : "good", broken);
    json_t *closest = closest_calls(check);
    if (json_array_size(closest) > 0) {
        append_keyed_table(page, closest, "verdict|quantity=what is bounded|bound=name|",
                           "measured|measured_ci95=±95%|limit|ratio");
        buffer_text(page, reading_bounds);
    }
    json_decref(closest);
}

static void append_cautions(buffer *page, json_t *documents)
{
    const char *name;
    json_t *document;
    json_object_foreach (documents, name, document) {
        if (!result_is_complete(document)) {
            buffer_text(page, "<p class=bad>Incomplete, because the run was interrupted: ");
            html_element(page, "code", name);
            buffer_text(page, "</p>\n");
        }
        size_t i;
        json_t *warning;
        json_array_foreach (table_of(table_of(document, "context"), "warnings"), i, warning) {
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

/* The name of the input file is the user's text, and holds no formula. */
static void append_sentences(buffer *page, const char *text, const json_t *sweep)
{
    char *channels =
        label_of(json_array_get(table_of(sweep, "points"), 0), KEY_OF(INPUT) | KEY_OF(VARIABLE));
    for (const char *found; *channels && (found = strstr(text, channels));) {
        char *before = format_text("%.*s", (int)(found - text), text);
        html_formulas(page, before);
        html_text(page, channels);
        free(before);
        text = found + strlen(channels);
    }
    html_formulas(page, text);
    free(channels);
}

/* The sweeps of `make paper` serve the claims, and only the first with both algorithms answers. */
static void append_answers(buffer *page, json_t *documents)
{
    const char *name;
    json_t *document, *row;
    size_t sweeps = 0, answered = 0, i;
    bool has_claims = false;
    json_object_foreach (documents, name, document) {
        has_claims |= text_is(document, "kind", "claims");
        sweeps += text_is(document, "kind", "sweep");
    }
    json_object_foreach (documents, name, document) {
        const json_t *check = table_of(document, "check");
        if (json_array_size(table_of(check, has_claims ? "savings" : "answer")) == 0 ||
            (has_claims && answered > 0))
            continue;
        buffer_text(page, answered++ ? "" : question);
        if (sweeps > 1 && !has_claims)
            html_element(page, "h3", name);
        json_array_foreach (table_of(check, "answer"), i, row) {
            buffer_text(page, "<p><b>");
            html_text(page, get_text(row, "topic"));
            buffer_text(page, ".</b> ");
            append_sentences(page, get_text(row, "text"), document);
            buffer_text(page, "</p>\n");
        }
    }
}

/* The name of a result, with its conditions if all its points have the same. */
static void append_run_heading(buffer *page, const char *name, const json_t *document)
{
    const json_t *points = table_of(document, "points");
    char *first = conditions_label(json_array_get(points, 0));
    bool same = *first;
    for (size_t i = 1; same && i < json_array_size(points); i++) {
        char *other = conditions_label(json_array_get(points, i));
        same = strcmp(first, other) == 0;
        free(other);
    }
    char *heading = format_text("%s%s%s", name, same ? ": " : "", same ? first : "");
    html_element(page, "h3", heading);
    free(heading);
    free(first);
}

static void append_verdicts(buffer *page, json_t *documents)
{
    const char *name;
    json_t *document;
    bool has_claims = false;
    html_element(page, "h2", "Verdicts");
    json_object_foreach (documents, name, document) {
        if (text_is(document, "kind", "claims")) {
            append_claims(page, document);
            has_claims = true;
        }
    }
    json_object_foreach (documents, name, document) {
        if (has_claims || (!table_of(document, "check") && !table_of(document, "curves")))
            continue;
        append_run_heading(page, name, document);
        if (table_of(document, "check"))
            append_check(page, table_of(document, "check"));
        else
            html_table(
                page, table_of(document, "curves"),
                "label=curve|target_ber=at BER|gap_db=gap, dB|gap_ci95=±95%|slope|slope_ci95=±95%|"
                "flops_mean=flops|flops_p99=99%|flops_worst=worst|pareto_mean=Pareto|reason");
    }
}

/* The figures that go with the answer, or all the others. */
static bool append_figures(buffer *page, const json_t *figures, bool first, const char *folder,
                           fault *why)
{
    bool read = true;
    for (size_t i = 0; read && i < json_array_size(figures); i++) {
        const json_t *figure = json_array_get(figures, i);
        if (text_is(figure, "kind", "lll_vs_effective") != first)
            continue;
        char *path = format_text("%s/%s.png", folder, get_text(figure, "name"));
        buffer png = {0};
        read = read_file(path, &png, why) || FAIL_AT(why, "%s", path);
        buffer_text(page, first ? "<figure class=first>" : "<figure>");
        html_image(page, &png, get_text(figure, "name"));
        html_element(page, "figcaption", get_text(figure, "caption"));
        buffer_text(page, "</figure>\n");
        buffer_clear(&png);
        free(path);
    }
    return read;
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
    const char *name;
    json_t *document;
    buffer_text(page, head);
    append_cautions(page, documents);
    const json_t *rivals = NULL;
    json_object_foreach (documents, name, document)
        rivals = text_is(document, "kind", "rivals") ? document : rivals;
    if (rivals)
        append_choices(page, rivals);
    else
        append_answers(page, documents);
    append_word_lengths(page, documents);
    if (!append_figures(page, figures, true, folder, why))
        return false;
    if (!rivals)
        append_verdicts(page, documents);
    html_element(page, "h2", "Figures");
    buffer_text(page, rivals ? "" : reading_figures);
    if (!append_figures(page, figures, false, folder, why))
        return false;
    html_element(page, "h2", "Tables");
    json_object_foreach (documents, name, document)
        append_tables(page, name, document);
    html_element(page, "h2", "How to rerun");
    html_element(page, "p",
                 "These commands give the same counts again; times depend on the machine.");
    json_object_foreach (documents, name, document)
        append_rerun(page, name, json_object_get(document, "context"));
    buffer_text(page, "</html>\n");
    return true;
}
