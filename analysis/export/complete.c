#include "analysis/export/complete.h"

#include "analysis/bounds/bounds.h"
#include "analysis/rows/results.h"

static void add_bounds(json_t *point)
{
    static const char *const counts[] = {"swaps", "iterations", "flops"};
    for (int i = 0; i < LENGTH(counts); i++)
        put_statistic(point, counts[i], "bound", json_measure(paper_limit(point, counts[i])));
}

static void add_missing_keys(json_t *row, const json_t *from, key_set keys)
{
    FOR_EACH_KEY (kind, keys)
        if (!json_object_get(row, kind->key) && json_object_get(from, kind->key))
            json_object_set(row, kind->key, json_object_get(from, kind->key));
}

static void add_plain_keys(json_t *row, key_set keys)
{
    FOR_EACH_KEY (kind, keys)
        if (kind->plain && !json_object_get(row, kind->key))
            json_object_set_new(row, kind->key, field_of(row, kind->key));
}

void complete_trial_row(json_t *row)
{
    add_plain_keys(row, keys_with(WITH_BANDS) | KEY_OF(IMPORTANCE));
}

void complete_rows(json_t *document, const char *table)
{
    const json_t *points = table_of(document, "points"), *rows = json_object_get(document, table);
    key_set of_run = keys_with(FROM_CONTEXT);
    json_auto_t *by_algorithm = json_object();
    FOR_EACH_ROW (point, points)
        json_object_set(by_algorithm, get_text(point, "algorithm"), point);
    FOR_EACH_ROW (row, rows) {
        const json_t *index = json_object_get(row, "point");
        if (json_is_integer(index))
            add_missing_keys(row, json_array_get(points, json_integer_value(index)), ALL_KEYS);
        if (*get_text(row, "algorithm") && json_object_get(row, "ensemble")) {
            add_missing_keys(row, json_object_get(by_algorithm, get_text(row, "algorithm")),
                             of_run);
            add_plain_keys(row, json_object_get(row, "detector")
                                    ? ALL_KEYS
                                    : ~keys_with(IN_BER) | KEY_OF(IMPORTANCE));
        }
        if (rows == points && text_is(document, "kind", "sweep"))
            add_bounds(row);
    }
}
