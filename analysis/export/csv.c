#include "analysis/export/csv.h"

#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/text.h"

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
    SCOPED(free_text) char *text = printable(raw);
    const char *quote = strpbrk(text, ",\";") ? "\"" : "";
    buffer_text(out, quote);
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == ';') && starts_formula(at))
            buffer_text(out, "'");
        buffer_add(out, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    }
    buffer_text(out, quote);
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
    FOR_EACH_MEMBER (key, value, row)
        if (!json_object_get(columns, key) || json_is_null(json_object_get(columns, key)))
            json_object_set(columns, key, value);
}

static void reject_column(json_t *flat, const char *name, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0};
    buffer_text(&names, "");
    FOR_EACH_MEMBER (key, sample, flat)
        buffer_format(&names, " %s", key);
    fault_set(why, "there is no column '%.100s'; the first line of the whole CSV names them", name);
    suggest_name(why, name, names.data);
}

json_t *choose_columns(json_t *columns, const json_t *names, fault *why)
{
    json_auto_t *flat = json_object(), *chosen = json_object();
    FOR_EACH_MEMBER (key, sample, columns)
        if (!json_is_object(sample) && !json_is_array(sample))
            json_object_set(flat, key, sample);
    if (!names)
        return json_incref(flat);
    FOR_EACH_ROW (name, names) {
        const char *key = json_string_value(name);
        if (json_object_set(chosen, key, json_object_get(flat, key)) != 0) {
            reject_column(flat, key, why);
            return NULL;
        }
    }
    return json_incref(chosen);
}

void append_row(buffer *out, const table_format *format, json_t *columns, const json_t *row)
{
    const char *separator = "";
    FOR_EACH_MEMBER (key, sample, columns) {
        buffer_text(out, separator);
        separator = format->separator;
        format->cell(out, json_object_get(row, key), sample);
    }
    buffer_text(out, format->row_end);
}

void append_head(buffer *out, const table_format *format, json_t *columns)
{
    json_auto_t *names = json_object();
    FOR_EACH_MEMBER (key, sample, columns)
        json_object_set_new(names, key, json_string(key));
    if (format->opening)
        format->opening(out, columns);
    append_row(out, format, columns, names);
    buffer_text(out, format->after_head);
}
