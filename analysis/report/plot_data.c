#include "analysis/report/plot_data.h"

#include "analysis/bounds/bounds.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static json_t *member(json_t *object, const char *key, json_t *(*make)(void))
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, make());
    return json_object_get(object, key);
}

static void nest_tail(json_t *point, json_t *row)
{
    json_t *pairs = member(member(point, "tails", json_object), get_text(row, "count"), json_array);
    json_array_append_new(pairs, json_pack("{sO? sO?}", "value", json_object_get(row, "value"),
                                           "ccdf", json_object_get(row, "ccdf")));
}

static void nest_bound(json_t *point, json_t *row)
{
    if (get_real(row, "limit") > 0)
        json_object_set_new(member(point, "bounds", json_object), get_text(row, "bound"),
                            json_pack("{sO? sO? ss}", "limit", json_object_get(row, "limit"),
                                      "ratio", json_object_get(row, "ratio"), "quantity",
                                      bounded_quantity(row)));
}

static void nest_saving(json_t *point, json_t *row)
{
    json_object_update_missing(point, row);
}

/* Hands each row to the point that has its keys. */
static void nest(const json_t *by_keys, const json_t *rows, void (*add)(json_t *point, json_t *row))
{
    size_t i;
    json_t *row;
    json_array_foreach (rows, i, row) {
        char *key = experiment_key(row, keys_with(FROM_CONTEXT));
        json_t *point = json_array_get(json_object_get(by_keys, key), 0);
        if (point)
            add(point, row);
        free(key);
    }
}

/* An ensemble with one parameter lies on an axis. Rayleigh fading is Kronecker's at 0. */
static void put_ensemble_axis(json_t *point)
{
    char *copy = format_text(
        "%s", text_is(point, "ensemble", "gaussian") ? "kronecker:0" : get_text(point, "ensemble"));
    char *rest = copy;
    const char *kind = strsep(&rest, ":");
    double value;
    if (rest && parse_real(rest, &value))
        put_statistic(point, kind, "parameter", json_real(value));
    free(copy);
}

static const char *iteration_name(const json_t *point)
{
    const algorithm *row = algorithm_find(get_text(point, "algorithm"));
    unsigned takes = row ? row->takes : 0;
    return takes & TAKES_BUDGET    ? "super-iterations"
           : takes & TAKES_WARM_UP ? "iterations and super-iterations"
                                   : "iterations";
}

static void complete_sweep(json_t *points, const json_t *sweep)
{
    json_t *by_keys = group_experiments(points, keys_with(FROM_CONTEXT)), *point;
    size_t i;
    json_array_foreach (points, i, point) {
        double cube = pow(get_real(point, "n"), 3);
        put_ensemble_axis(point);
        put_text(point, "iteration_name", iteration_name(point));
        put_real(point, "flops_per_n3_mean", get_real(point, "flops_mean") / cube);
        put_real(point, "flops_per_n3_ci95", get_real(point, "flops_ci95") / cube);
        json_t *shares = member(point, "shares", json_object);
        for (const char *const *phase =
                 (const char *[]){"gso", "size_adjacent", "size_full", "lovasz", "swap", NULL};
             *phase; phase++) {
            char *name = format_text("flops_%s", *phase);
            put_real(shares, *phase,
                     get_statistic(point, name, "mean") / get_real(point, "flops_mean"));
            free(name);
        }
    }
    nest(by_keys, table_of(sweep, "tails"), nest_tail);
    nest(by_keys, table_of(table_of(sweep, "check"), "points"), nest_bound);
    nest(by_keys, table_of(table_of(sweep, "check"), "savings"), nest_saving);
    json_decref(by_keys);
}

static void keep_curves_of_points(json_t *document)
{
    static const char *const by_curve[] = {"curve", NULL};
    json_t *left = group_rows(table_of(document, "points"), by_curve), *kept = json_array(), *row;
    size_t i;
    json_array_foreach (table_of(document, "curves"), i, row) {
        char *key = key_text(row, by_curve);
        if (json_object_get(left, key))
            json_array_append(kept, row);
        free(key);
    }
    json_object_set_new(document, "curves", kept);
    json_decref(left);
}

static json_t *prepare(json_t *document, const char *name, selection *chosen)
{
    json_t *copy = json_copy(document), *points = json_array(), *row;
    size_t i;
    json_array_foreach (table_of(document, "points"), i, row) {
        if (!selection_takes(chosen, row))
            continue;
        json_t *point = json_copy(row);
        json_object_set_new(point, "labels", label_parts(row, ~keys_with(QUIET)));
        put_text(point, "run", name);
        json_array_append_new(points, point);
    }
    json_object_set_new(copy, "points", points);
    if (text_is(document, "kind", "sweep"))
        complete_sweep(points, document);
    if (text_is(document, "kind", "ber"))
        keep_curves_of_points(copy);
    json_object_del(copy, "tails");
    json_object_del(copy, "blocks");
    json_object_del(copy, "check");
    return copy;
}

/* Where nothing else tells two runs apart, such as two seeds, their names do. */
static void name_runs_if_alike(json_t *points)
{
    static const char *const by_labels[] = {"labels", NULL};
    json_t *groups = group_rows(points, by_labels), *rows, *row;
    const char *key;
    bool alike = false;
    size_t i;
    json_object_foreach (groups, key, rows)
        json_array_foreach (rows, i, row)
            alike |= !same_field(row, json_array_get(rows, 0), "run");
    json_decref(groups);
    json_array_foreach (alike ? points : NULL, i, row)
        put_text(json_object_get(row, "labels"), "run", get_text(row, "run"));
}

static void merge_kind(json_t *prepared, const char *kind)
{
    json_t *points = json_array(), *names = json_array(), *document;
    const char *name;
    json_object_foreach (prepared, name, document) {
        if (text_is(document, "kind", kind)) {
            json_array_extend(points, json_object_get(document, "points"));
            json_array_append_new(names, json_string(name));
        }
    }
    if (json_array_size(names) > 1) {
        for (size_t i = 0; i < json_array_size(names); i++)
            json_object_del(prepared, json_string_value(json_array_get(names, i)));
        key_set told = telling_keys(points);
        for (size_t i = 0; i < json_array_size(points); i++)
            json_object_set_new(json_array_get(points, i), "labels",
                                label_parts(json_array_get(points, i), told));
        name_runs_if_alike(points);
        json_object_set_new(prepared, strcmp(kind, "sweep") == 0 ? "overlay" : "ber_overlay",
                            json_pack("{ss sO sb}", "kind", kind, "points", points, "overlay", 1));
    }
    json_decref(points);
    json_decref(names);
}

json_t *prepare_plot_data(json_t *documents, selection *chosen, bool overlays, fault *why)
{
    static const char *const with_figures[] = {"sweep", "ber", "reduce", NULL};
    json_t *prepared = json_object(), *document;
    const char *name;
    json_object_foreach (documents, name, document) {
        if (find_name(with_figures, get_text(document, "kind")) >= 0)
            json_object_set_new(prepared, name, prepare(document, name, chosen));
        else if (!overlays && !text_is(document, "kind", "check"))
            json_object_set(prepared, name, document);
    }
    if (overlays) {
        merge_kind(prepared, "sweep");
        merge_kind(prepared, "ber");
    }
    if (selection_is_met(chosen, why))
        return prepared;
    json_decref(prepared);
    return NULL;
}
