#include "analysis/report/answers.h"

#include "analysis/ratios/ratios.h"
#include "analysis/report/bound_table.h"
#include "analysis/report/html.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <string.h>

enum {
    MOST_NAMES_IN_TITLE = 3
};

static const char question[] =
    "<p class=aside>LLL reduces a basis of n vectors, here the columns of a channel matrix. Is its "
    "mean cost O(n<sup>4</sup> log n), and that of effective LLL, which size-reduces each vector "
    "against its neighbour only, O(n<sup>3</sup> log n)? The bounds are those of Ling, Mow and "
    "Howgrave-Graham.</p>\n";

static const char terms[] =
    "<p class=aside>Cost is counted in flops: one addition, multiplication or division, which is "
    "complex unless the basis is a real form. A basis has n vectors, and δ sets how strongly it is "
    "reduced. Each ± is a 95% interval.</p>\n";

typedef void writer(buffer *out, const char *text);

/* A name of the user's may look like a formula. */
static void append_without_powers(buffer *page, const char *text)
{
    (strpbrk(text, "^+") ? html_text : html_formulas)(page, text);
}

/* The name of the input file is the user's text, and holds no formula. */
static void append_paragraph(buffer *page, const char *topic, const char *text, const json_t *sweep,
                             writer *write)
{
    SCOPED(free_text)
    char *channels =
        label_of(json_array_get(table_of(sweep, "points"), 0), KEY_OF(INPUT) | KEY_OF(VARIABLE));
    html_topic(page, topic);
    for (const char *found; *channels && (found = strstr(text, channels));) {
        SCOPED(free_text) char *before = format_text("%.*s", (int)(found - text), text);
        write(page, before);
        html_text(page, channels);
        text = found + strlen(channels);
    }
    write(page, text);
    buffer_text(page, "</p>\n");
}

const json_t *answer_of(const json_t *sweep)
{
    return table_of(table_of(sweep, "check"), "answer");
}

void append_findings(buffer *page, json_t *sweeps)
{
    FOR_EACH_PART (finding, "loose gap sorting", " ") {
        FOR_EACH_VALUE (sweep, sweeps) {
            FOR_EACH_ROW (row, answer_of(sweep)) {
                if (text_is(row, "finding", finding))
                    append_paragraph(page, get_text(row, "topic"), get_text(row, "text"), sweep,
                                     html_formulas);
            }
        }
    }
}

void append_answer(buffer *page, const json_t *sweep)
{
    const char *preface = get_flag(sweep, "companion") ? "" : question;
    FOR_EACH_ROW (row, answer_of(sweep)) {
        if (*get_text(row, "finding") ||
            (get_flag(sweep, "companion") && !text_is(row, "topic", "The guard")))
            continue;
        buffer_text(page, preface);
        preface = "";
        append_paragraph(page, get_text(row, "topic"), get_text(row, "text"), sweep, html_formulas);
    }
}

/* NULL if there are several, besides a companion. */
static const json_t *only_sweep(json_t *sweeps)
{
    const json_t *found = NULL;
    size_t count = 0;
    FOR_EACH_VALUE (sweep, sweeps) {
        found = get_flag(sweep, "companion") ? found : sweep;
        count += !get_flag(sweep, "companion");
    }
    return count == 1 ? found : NULL;
}

char *title_of_sweeps(json_t *sweeps)
{
    json_auto_t *points = gather_rows(sweeps, "sweep", "points"), *axes = json_array();
    SCOPED(free_array) const char **names = algorithms_of(points);
    size_t count = 0;
    while (names[count])
        count++;
    buffer title = {0};
    buffer_text(&title, count > 0 ? "The cost of " : "The cost of lattice reduction");
    if (count > MOST_NAMES_IN_TITLE)
        buffer_format(&title, "%zu algorithms", count);
    for (size_t i = 0; count <= MOST_NAMES_IN_TITLE && i < count; i++)
        buffer_format(&title, "%s%s", joint(i, count), names[i]);
    FOR_EACH_ROW (effect, table_of(only_sweep(sweeps), "effects"))
        if (*get_text(effect, "name"))
            json_array_append(axes, effect);
    FOR_EACH_ROW (axis, axes)
        buffer_format(&title, "%s%s",
                      axis_index == 0 ? " against " : joint(axis_index, json_array_size(axes)),
                      get_text(axis, "name"));
    if (!only_sweep(sweeps))
        buffer_format(&title, " in %zu runs", json_object_size(sweeps));
    return title.data;
}

static void append_effects(buffer *page, const json_t *sweep, const char *kind)
{
    FOR_EACH_ROW (row, table_of(sweep, "effects"))
        if (text_is(row, "kind", kind))
            append_paragraph(page, get_text(row, "topic"), get_text(row, "text"), sweep,
                             append_without_powers);
}

bool has_users_algorithm(const json_t *sweep)
{
    return get_flag(json_array_get(table_of(sweep, "verdicts"), 0), "is_users");
}

static void append_verdict(buffer *page, const json_t *sweep, const json_t *verdict)
{
    append_paragraph(page, "On the same bases", get_text(verdict, "text"), sweep,
                     append_without_powers);
}

/* The user's own algorithm leads, then what was varied about the channels. Between two algorithms,
 * their verdict says more than which is the cheaper. `finders` are the sweeps whose findings go
 * with this one; those are about the bounds, which then come first. */
static void append_sentences(buffer *page, const json_t *sweep, json_t *finders)
{
    const json_t *verdicts = table_of(sweep, "verdicts");
    FOR_EACH_ROW (row, verdicts)
        if (row_index < MOST_VERDICTS_TOLD && get_flag(row, "is_users"))
            append_verdict(page, sweep, row);
    append_effects(page, sweep, "channel");
    SCOPED(buffer_clear) buffer findings = {0};
    append_findings(&findings, finders);
    if (findings.length > 0) {
        append_bounds_in_brief(page, table_of(sweep, "check"));
        buffer_text(page, findings.data);
    }
    if (json_array_size(verdicts) != 1)
        append_effects(page, sweep, "algorithm");
    else if (!has_users_algorithm(sweep))
        append_verdict(page, sweep, json_array_get(verdicts, 0));
    if (findings.length == 0)
        append_effects(page, sweep, "size");
    append_effects(page, sweep, "setting");
    append_effects(page, sweep, "point");
    if (findings.length == 0)
        append_bounds_in_brief(page, table_of(sweep, "check"));
}

void append_sweep_opening(buffer *page, json_t *sweeps)
{
    buffer_text(page, terms);
    if (only_sweep(sweeps)) {
        append_sentences(page, only_sweep(sweeps), sweeps);
        return;
    }
    append_findings(page, sweeps);
    FOR_EACH_MEMBER (name, sweep, sweeps) {
        html_element(page, "h3", name);
        append_sentences(page, sweep, NULL);
    }
}
