#include "analysis/export/csv.h"

#include "support/spelling.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static bool starts_formula(const char *text)
{
    text += strspn(text, " \"");
    return *text && strchr("=+-@", *text);
}

/* An apostrophe keeps a spreadsheet from running text as a formula. Some split cells at a
 * semicolon, so one goes there too. */
static void append_text(buffer *out, const char *raw)
{
    char *text = printable(raw);
    const char *quote = strpbrk(text, ",\";") ? "\"" : "";
    buffer_text(out, quote);
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == ';') && starts_formula(at))
            buffer_text(out, "'");
        buffer_add(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    }
    buffer_text(out, quote);
    free(text);
}

static void append_cell(buffer *out, const json_t *value, const json_t *sample)
{
    if (json_is_string(value))
        append_text(out, json_string_value(value));
    else if (json_is_number(value))
        json_append(out, value);
    else if (json_is_boolean(value))
        buffer_text(out, json_is_true(value) ? "1" : "0");
    else if (!json_is_string(sample))
        buffer_text(out, "NaN");
}

const table_format csv_format = {
    .cell = append_cell, .separator = ",", .row_end = "\n", .after_head = "", .closing = ""};

void note_columns(json_t *columns, const json_t *row)
{
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)row, key, value)
        if (!json_object_get(columns, key) || json_is_null(json_object_get(columns, key)))
            json_object_set(columns, key, value);
}

static void reject_column(json_t *flat, const char *name, fault *why)
{
    buffer names = {0};
    const char *key;
    json_t *sample;
    buffer_text(&names, "");
    json_object_foreach (flat, key, sample)
        buffer_format(&names, " %s", key);
    fault_set(why, "there is no column '%.100s'; the first line of the whole CSV names them", name);
    suggest_name(why, name, names.data);
    buffer_clear(&names);
}

json_t *choose_columns(json_t *columns, const json_t *names, fault *why)
{
    json_t *flat = json_object(), *sample, *name;
    const char *key;
    size_t i;
    json_object_foreach (columns, key, sample)
        if (!json_is_object(sample) && !json_is_array(sample))
            json_object_set(flat, key, sample);
    if (!names)
        return flat;
    json_t *chosen = json_object();
    json_array_foreach (names, i, name) {
        key = json_string_value(name);
        if (json_object_set(chosen, key, json_object_get(flat, key)) != 0) {
            reject_column(flat, key, why);
            json_decref(chosen);
            chosen = NULL;
            break;
        }
    }
    json_decref(flat);
    return chosen;
}

void append_row(buffer *out, const table_format *format, json_t *columns, const json_t *row)
{
    const char *separator = "", *key;
    json_t *sample;
    json_object_foreach (columns, key, sample) {
        buffer_text(out, separator);
        separator = format->separator;
        format->cell(out, json_object_get(row, key), sample);
    }
    buffer_text(out, format->row_end);
}

void append_head(buffer *out, const table_format *format, json_t *columns)
{
    json_t *names = json_object(), *sample;
    const char *key;
    json_object_foreach (columns, key, sample)
        json_object_set_new(names, key, json_string(key));
    if (format->opening)
        format->opening(out, columns);
    append_row(out, format, columns, names);
    buffer_text(out, format->after_head);
    json_decref(names);
}
