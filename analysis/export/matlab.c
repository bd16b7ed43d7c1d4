/* A table as one struct of columns in a MAT-file: doubles with NaN for null, or cells of text. */
#include "analysis/export/formats.h"
#include "support/mat.h"
#include "support/scoped.h"
#include "support/text.h"

#include <ctype.h>
#include <math.h>

enum {
    NAME_BYTES = 64 /* with the closing zero */
};

typedef struct {
    char text[NAME_BYTES];
} identifier;

/* The name of a PAPI event, for one, may have characters that MATLAB refuses. */
static identifier identifier_for(const char *name)
{
    identifier out = {0};
    snprintf(out.text, sizeof out.text, "%s%s", isalpha((unsigned char)*name) ? "" : "x", name);
    for (char *at = out.text; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    return out;
}

static bool check_names(exported_table *table, fault *why)
{
    json_auto_t *taken = json_object();
    FOR_EACH_MEMBER (name, sample, table->columns) {
        identifier field = identifier_for(name);
        if (json_object_get(taken, field.text))
            return FAIL(why, "two columns would be called %s in MATLAB; choose with --columns",
                        field.text);
        put_flag(taken, field.text, true);
    }
    return true;
}

/* Readers disagree on how to count a character beyond 16 bits, so it is spelt out. */
static void append_string(buffer *out, const char *raw)
{
    SCOPED(free_text) char *text = printable(raw);
    SCOPED(buffer_clear) buffer units = {0}, data = {0};
    for (const char *at = text, *end = text + strlen(text); at < end;) {
        uint32_t character;
        at += utf8_decode(at, end - at, &character);
        SCOPED(free_text)
        char *spelt = character > UINT16_MAX ? format_text("(U+%X)", (unsigned)character) : NULL;
        for (const char *letter = spelt; letter && *letter; letter++)
            buffer_add(&units, (char[]){*letter, 0}, 2);
        if (!spelt)
            buffer_add(&units, (unsigned char[]){character & 0xff, character >> 8}, 2);
    }
    mat_append_element(&data, MI_UTF16, units.data, units.length);
    const uint64_t size[] = {units.length > 0, units.length / 2};
    mat_open_array(out, &(mat_array){MX_CHAR, "", size, 2}, data.length);
    buffer_add(out, data.data, data.length);
}

static void hold_row(exported_table *table, const json_t *row)
{
    buffer *column = table->held;
    FOR_EACH_MEMBER (name, sample, table->columns) {
        const json_t *value = json_object_get(row, name);
        if (json_is_string(sample))
            append_string(column++, json_is_string(value) ? json_string_value(value) : "");
        else
            append_double(column++, json_is_number(value)    ? json_number_value(value)
                                    : json_is_boolean(value) ? (double)json_is_true(value)
                                                             : NAN);
    }
}

static void append_column(buffer *out, const buffer *column, uint64_t rows, bool is_text)
{
    mat_open_array(out, &(mat_array){is_text ? MX_CELL : MX_DOUBLE, "", (uint64_t[]){rows, 1}, 2},
                   column->length + (is_text ? 0 : MAT_TAG_BYTES));
    if (!is_text)
        mat_append_tag(out, MI_DOUBLE, column->length);
    buffer_add(out, column->data, column->length);
}

static bool write_struct(exported_table *table, fault *why)
{
    SCOPED(buffer_clear) buffer names = {0}, data = {0};
    FOR_EACH_MEMBER (name, sample, table->columns)
        buffer_add(&names, identifier_for(name).text, NAME_BYTES);
    /* The length of the names must be an element in the short form, with its value in its tag. */
    mat_append_tag(&data, MI_INT32 | sizeof(int32_t) << 16, NAME_BYTES);
    mat_append_element(&data, MI_INT8, names.data, names.length);
    buffer *column = table->held;
    FOR_EACH_VALUE (sample, table->columns) {
        append_column(&data, column, table->rows_done, json_is_string(sample));
        buffer_clear(column++);
    }
    if (data.length > INT32_MAX)
        return FAIL(why, "a variable of a .mat file holds under 2 GiB; use .csv, or --columns");
    identifier variable = identifier_for(table->name);
    mat_append_header(&table->out);
    mat_open_array(&table->out, &(mat_array){MX_STRUCT, variable.text, (uint64_t[]){1, 1}, 2},
                   data.length);
    buffer_add(&table->out, data.data, data.length);
    return true;
}

const export_format mat_export = {
    .name = "mat", .suffix = ".mat", .open = check_names, .add = hold_row, .close = write_struct};
