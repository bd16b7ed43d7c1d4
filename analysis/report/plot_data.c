/* Results as the plotting script takes them, so that it computes and names nothing itself. */
#include "analysis/report/figures.h"

#include "analysis/report/kinds.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"

static const char *const drawn_tables[] = {"points", "curves", "gaps", "budgets"};

/* The copy may be changed down to the rows that are drawn. `chosen` may be NULL. */
static json_t *copy_result(json_t *document, const char *name, selection *chosen)
{
    json_t *copy = json_copy(document);
    put_text(copy, "name", name);
    json_object_set_new(copy, "chosen",
                        chosen && chosen->wanted ? json_copy(chosen->wanted) : json_object());
    for (int t = 0; t < LENGTH(drawn_tables); t++) {
        json_t *rows = json_array();
        FOR_EACH_ROW (row, table_of(document, drawn_tables[t])) {
            if (t > 0 || !chosen || selection_takes(chosen, row)) {
                json_t *own = add_row(rows);
                json_object_update(own, row);
                put_text(own, "run", name);
            }
        }
        json_object_set_new(copy, drawn_tables[t], rows);
    }
    return copy;
}

/* Two rows get the same labels only if they are of the same experiment. */
static void label_rows(json_t *copies, const char *table)
{
    json_auto_t *rows = json_array();
    FOR_EACH_VALUE (copy, copies)
        json_array_extend(rows, get_field(copy, table));
    key_set told = telling_keys(rows);
    FOR_EACH_ROW (row, rows) {
        json_object_set_new(row, "labels", label_parts(row, told));
        json_object_set_new(row, "setting", label_parts(row, told & ~keys_with(OF_METHOD)));
    }
}

/* Where nothing else tells two runs apart, such as two seeds, their names do. */
static void name_runs_if_alike(json_t *points)
{
    static const char *const by_labels[] = {"labels", NULL};
    json_auto_t *groups = group_rows(points, by_labels);
    bool alike = false;
    FOR_EACH_VALUE (rows, groups)
        FOR_EACH_ROW (row, rows)
            alike |= !same_field(row, json_array_get(rows, 0), "run");
    FOR_EACH_ROW (row, alike ? points : NULL)
        put_text(json_object_get(row, "labels"), "run", get_text(row, "run"));
}

/* The first result takes over the points of the others. */
static void merge_kind(json_t *prepared, const report_kind *kind)
{
    json_t *first = NULL;
    json_auto_t *every = json_copy(prepared);
    FOR_EACH_MEMBER (name, document, every) {
        if (!report_takes(kind, document))
            continue;
        first = first ? first : document;
        if (document != first) {
            json_array_extend(get_field(first, "points"), get_field(document, "points"));
            json_array_clear(get_field(first, "curves"));
            put_text(first, "name", kind->overlay);
            put_flag(first, "overlay", true);
            json_object_del(prepared, name);
        }
    }
    name_runs_if_alike(get_field(first, "points"));
}

/* Whether a kind draws the points of this result, and so the user may choose among them. */
static bool has_own_figures(const json_t *document)
{
    for (int k = 0; k < REPORT_COUNT; k++)
        if (!report_kinds[k]->stands_alone && report_takes(report_kinds[k], document))
            return true;
    return false;
}

json_t *prepare_plot_data(json_t *documents, selection *chosen, bool overlays, fault *why)
{
    json_auto_t *prepared = json_object();
    FOR_EACH_MEMBER (name, document, documents) {
        bool is_drawn = has_own_figures(document);
        if (overlays && get_flag(document, "companion"))
            continue;
        if (is_drawn || (!overlays && !text_is(document, "kind", "check")))
            json_object_set_new(prepared, name,
                                copy_result(document, name, is_drawn ? chosen : NULL));
    }
    for (int t = 0; t < LENGTH(drawn_tables); t++)
        label_rows(prepared, drawn_tables[t]);
    FOR_EACH_VALUE (document, prepared)
        for (int k = 0; k < REPORT_COUNT; k++)
            if (report_kinds[k]->complete && report_takes(report_kinds[k], document))
                report_kinds[k]->complete(document);
    for (int k = 0; overlays && k < REPORT_COUNT; k++)
        if (report_kinds[k]->overlay)
            merge_kind(prepared, report_kinds[k]);
    return selection_is_met(chosen, why) ? json_incref(prepared) : NULL;
}
