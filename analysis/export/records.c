/* A table as a list of flat JSON records, and as CSV. */
#include "analysis/export/csv.h"
#include "analysis/export/formats.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PANDAS_DECIMALS = 15
};

/* pandas.read_json takes 0.6 as 6 × 0.1, which is not 0.6, and `delta == 0.6` would then find no
 * row. It gets 0.60 right. This is the number of such zeros that a value needs, if any will do. */
static int zeros_for_pandas(double value)
{
    numeral digits = shortest(fabs(value));
    const char *point = strchr(digits.text, '.');
    if (!point || strchr(point, 'e'))
        return 0;
    int decimals = (int)strlen(point + 1);
    double fraction = strtod(point + 1, NULL);
    for (int zeros = 0; decimals + zeros <= PANDAS_DECIMALS; zeros++)
        if (floor(fabs(value)) + fraction * pow(10, zeros) * (1 / pow(10, decimals + zeros)) ==
            fabs(value))
            return zeros;
    return 0;
}

static bool open_list(exported_table *table, fault *why)
{
    (void)why;
    buffer_text(&table->out, "[");
    return true;
}

static void add_record(exported_table *table, const json_t *row)
{
    buffer *out = &table->out;
    const char *separator = "";
    buffer_text(out, table->rows_done ? ",\n{" : "\n{");
    FOR_EACH_MEMBER (name, sample, table->columns) {
        const json_t *value = json_object_get(row, name);
        json_auto_t *key = json_string(name);
        buffer_text(out, separator);
        separator = ",";
        json_append(out, key);
        buffer_text(out, ":");
        json_append(out, value ? value : json_null());
        if (json_is_real(value) && is_key_column(name))
            buffer_add(out, "000000000000000", zeros_for_pandas(json_real_value(value)));
    }
    buffer_text(out, "}");
}

static bool close_list(exported_table *table, fault *why)
{
    (void)why;
    buffer_text(&table->out, "\n]\n");
    return true;
}

const export_format json_export = {
    .name = "json", .suffix = ".json", .open = open_list, .add = add_record, .close = close_list};

static bool open_csv(exported_table *table, fault *why)
{
    (void)why;
    append_head(&table->out, &csv_format, table->columns);
    return true;
}

static void add_line(exported_table *table, const json_t *row)
{
    append_row(&table->out, &csv_format, table->columns, row);
}

const export_format csv_export = {
    .name = "csv", .suffix = ".csv", .open = open_csv, .add = add_line};
