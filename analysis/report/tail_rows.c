#include "analysis/report/tail_rows.h"

#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"

#include <string.h>

/* An earlier release did not number the point of a row. */
static bool of_same_point(const json_t *row, const json_t *other)
{
    return other && (json_is_number(get_field(row, "point")) ? same_field(row, other, "point")
                                                             : same_experiment(row, other, 0));
}

void add_row_folding_tails(const char *table, json_t *rows, json_t *row)
{
    static const char *const plain[] = {"value", "ccdf", NULL};
    static const char *const weighted[] = {"value", "ccdf", "lower", "upper", "reliable", NULL};
    if (strcmp(table, "tails") != 0) {
        json_array_append(rows, row);
        return;
    }
    if (!json_is_object(row))
        return;
    if (!of_same_point(row, last_row(rows))) {
        json_object_set_new(row, "tails", json_object());
        json_array_append(rows, row);
    }
    json_t *by_count = get_field(last_row(rows), "tails");
    if (!json_object_get(by_count, get_text(row, "count")))
        json_object_set_new(by_count, get_text(row, "count"), json_array());
    copy_keys(add_row(json_object_get(by_count, get_text(row, "count"))), row,
              json_is_boolean(get_field(row, "reliable")) ? weighted : plain);
}
