#include "analysis/report/report_tables.h"

#include "analysis/report/html.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <string.h>

void append_keyed_table(buffer *page, const json_t *rows, const char *before, const char *after)
{
    SCOPED(buffer_clear) buffer columns = {0};
    buffer_text(&columns, before);
    FOR_EACH_KEY (kind, ~keys_with(DERIVED)) {
        bool needed = false, is_rows = kind == &parameter_table[PARAMETER_ROWS];
        FOR_EACH_ROW (row, rows)
            needed |= is_rows ? get_real(row, "rows") > get_real(row, "n") ||
                                    get_real(row, "rows") < get_real(row, "n")
                              : !is_plain_value(kind, row);
        if (needed)
            buffer_format(&columns, "%s%s|", kind->key,
                          kind == &parameter_table[PARAMETER_DELTA] ? "=δ"
                          : kind == &parameter_table[PARAMETER_SUPER_ITERATIONS]
                              ? "=super-iterations"
                              : "");
    }
    buffer_text(&columns, after);
    html_table(page, rows, columns.data);
}

void append_folded(buffer *page, const char *name, const char *title, const json_t *rows,
                   const char *columns)
{
    bool keyed = *columns == '|';
    SCOPED(free_text)
    char *first = format_text("%.*s", (int)strcspn(columns + keyed, "=|"), columns + keyed);
    if (first_value(rows, first)) {
        buffer_text(page, "<details><summary>");
        html_element(page, "code", name);
        buffer_text(page, ": ");
        html_text(page, title);
        buffer_text(page, "</summary>");
        if (keyed)
            append_keyed_table(page, rows, "", columns + 1);
        else
            html_table(page, rows, columns);
        buffer_text(page, "</details>\n");
    }
}

void append_run_heading(buffer *page, const char *name, const json_t *document)
{
    const json_t *points = table_of(document, "points");
    SCOPED(free_text) char *first = conditions_label(json_array_get(points, 0));
    bool same = *first;
    for (size_t i = 1; same && i < json_array_size(points); i++) {
        SCOPED(free_text) char *other = conditions_label(json_array_get(points, i));
        same = strcmp(first, other) == 0;
    }
    SCOPED(free_text)
    char *heading = format_text("%s%s%s", name, same ? ": " : "", same ? first : "");
    html_element(page, "h3", heading);
}
