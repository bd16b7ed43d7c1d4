#include "support/json.h"

#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* jansson's parser and its checked calls refuse this key, which is not UTF-8. */
#define SHARED_MEMBERS "\xff"

json_t *json_measure(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_text(const char *text)
{
    if (!text)
        return json_null();
    char *clean = printable(text);
    json_t *value = json_string(clean);
    free(clean);
    return value;
}

json_t *json_hash(uint64_t hash)
{
    return json_sprintf("%016" PRIx64, hash);
}

void put_real(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, json_measure(value));
}

void put_integer(json_t *object, const char *key, uint64_t value)
{
    json_object_set_new(object, key, json_integer((json_int_t)value));
}

void put_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, json_text(text));
}

void put_flag(json_t *object, const char *key, bool value)
{
    json_object_set_new(object, key, json_boolean(value));
}

void put_statistic(json_t *object, const char *name, const char *suffix, json_t *value)
{
    char *key = format_text("%s_%s", name, suffix);
    json_object_set_new(object, key, value);
    free(key);
}

json_t *add_row(json_t *array)
{
    json_t *row = json_object();
    json_array_append_new(array, row);
    return row;
}

json_t *json_shared_members(const json_t *object)
{
    buffer text = {0};
    json_append(&text, object);
    json_t *members = json_stringn_nocheck(text.data + 1, text.length - 2);
    buffer_clear(&text);
    return members;
}

void put_shared_members(json_t *row, json_t *shared)
{
    json_object_set_nocheck(row, SHARED_MEMBERS, shared);
}

double get_real(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

double get_statistic(const json_t *object, const char *name, const char *suffix)
{
    char key[128];
    snprintf(key, sizeof key, "%s_%s", name, suffix);
    return get_real(object, key);
}

const char *get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

bool get_flag(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

bool text_is(const json_t *object, const char *key, const char *text)
{
    return strcmp(get_text(object, key), text) == 0;
}

/* jansson has one precision for a whole document, which either spoils a delta's spelling or
 * loses bits of a matrix. So numbers are written here, and it writes the strings. */
void json_append_real(buffer *out, double value)
{
    if (!isfinite(value)) {
        buffer_text(out, "null");
    } else if (fabs(value) < 1e15 && value == floor(value)) {
        buffer_text(out, value < 0 ? "-" : "");
        buffer_decimal(out, (uint64_t)fabs(value));
        buffer_text(out, ".0");
    } else {
        numeral digits = shortest(value);
        buffer_text(out, digits.text);
        buffer_text(out, strpbrk(digits.text, ".e") ? "" : ".0");
    }
}

static int add_dumped(const char *bytes, size_t count, void *out)
{
    buffer_add(out, bytes, count);
    return 0;
}

static bool needs_no_escape(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] < ' ' || text[i] > '~' || text[i] == '"' || text[i] == '\\')
            return false;
    return true;
}

static void append_quoted(buffer *out, const char *text, size_t length)
{
    char *place = buffer_extend(out, length + 2);
    memcpy(place + 1, text, length);
    place[0] = place[length + 1] = '"';
}

/* A call of jansson costs ten times as much as the common values do, and a table has millions. */
static void append_scalar(buffer *out, const json_t *value)
{
    if (json_is_real(value))
        json_append_real(out, json_real_value(value));
    else if (json_is_integer(value) && json_integer_value(value) >= 0)
        buffer_decimal(out, (uint64_t)json_integer_value(value));
    else if (json_is_null(value) || json_is_boolean(value))
        buffer_text(out, json_is_null(value) ? "null" : json_is_true(value) ? "true" : "false");
    else if (json_is_string(value) &&
             needs_no_escape(json_string_value(value), json_string_length(value)))
        append_quoted(out, json_string_value(value), json_string_length(value));
    else
        json_dump_callback(value, add_dumped, out, JSON_ENCODE_ANY);
}

static void append_key(buffer *out, const char *key)
{
    if (needs_no_escape(key, strlen(key))) {
        append_quoted(out, key, strlen(key));
    } else {
        json_t *name = json_string(key);
        append_scalar(out, name);
        json_decref(name);
    }
    buffer_text(out, ": ");
}

/* Containers less than `open_levels` deep put each member on a line of its own. */
static void append_value(buffer *out, const json_t *value, int depth, int open_levels)
{
    bool is_object = json_is_object(value);
    if (!is_object && !json_is_array(value)) {
        append_scalar(out, value);
        return;
    }
    const json_t *shared = json_object_get(value, SHARED_MEMBERS);
    size_t count = is_object ? json_object_size(value) - (shared != NULL) : json_array_size(value);
    bool open = depth < open_levels && count > 0;
    void *member = is_object ? json_object_iter((json_t *)value) : NULL;
    buffer_text(out, is_object ? "{" : "[");
    buffer_add(out, json_string_value(shared), json_string_length(shared));
    for (size_t i = 0; i < count; i++) {
        if (shared && json_object_iter_value(member) == shared)
            member = json_object_iter_next((json_t *)value, member);
        buffer_text(out, i == 0 && json_string_length(shared) == 0 ? "" : open ? "," : ", ");
        if (open)
            buffer_format(out, "\n%*s", depth + 1, "");
        if (is_object)
            append_key(out, json_object_iter_key(member));
        append_value(out, is_object ? json_object_iter_value(member) : json_array_get(value, i),
                     depth + 1, open_levels);
        member = is_object ? json_object_iter_next((json_t *)value, member) : NULL;
    }
    if (open)
        buffer_format(out, "\n%*s", depth, "");
    buffer_text(out, is_object ? "}" : "]");
}

void json_append(buffer *out, const json_t *value)
{
    append_value(out, value, 0, 0);
}

void json_append_document(buffer *out, const json_t *document)
{
    append_value(out, document, 0, 2);
    buffer_text(out, "\n");
}

json_t *json_parse(const char *text, size_t length, size_t flags, fault *why)
{
    size_t mark = length >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    json_error_t error;
    json_t *value = json_loadb(text + mark, length - mark, flags | JSON_REJECT_DUPLICATES, &error);
    if (!value)
        fault_set(why, "line %d, column %d: not valid JSON%s: %s", error.line, error.column,
                  json_error_code(&error) == json_error_premature_end_of_input ? " (cut short)"
                                                                               : "",
                  error.text);
    return value;
}
