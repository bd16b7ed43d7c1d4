#include "support/json.h"

#include "support/scoped.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* jansson's parser and its checked calls refuse this key, which is not UTF-8. */
#define SHARED_MEMBERS "\xff"

json_t *json_measure(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_count(double value)
{
    return isfinite(value) ? json_integer((json_int_t)value) : json_null();
}

json_t *json_text(const char *text)
{
    if (!text)
        return json_null();
    SCOPED(free_text) char *clean = printable(text);
    return json_string(clean);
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
    SCOPED(free_text) char *key = format_text("%s_%s", name, suffix);
    json_object_set_new(object, key, value);
}

json_t *add_row(json_t *array)
{
    json_t *row = json_object();
    json_array_append_new(array, row);
    return row;
}

json_t *json_shared_members(const json_t *object)
{
    SCOPED(buffer_clear) buffer text = {0};
    json_write_members(&text, object);
    return json_stringn_nocheck(text.data, text.length);
}

void put_shared_members(json_t *row, json_t *shared)
{
    json_object_set_nocheck(row, SHARED_MEMBERS, shared);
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

/* A call of jansson costs ten times as much as the common values do, and a table has millions. */
static void append_string(buffer *out, const char *text, size_t length)
{
    if (needs_no_escape(text, length)) {
        char *place = buffer_extend(out, length + 2);
        memcpy(place + 1, text, length);
        place[0] = place[length + 1] = '"';
    } else {
        json_t *string = json_stringn(text, length);
        string = string ? string : json_text(text);
        json_dump_callback(string, add_dumped, out, JSON_ENCODE_ANY);
        json_decref(string);
    }
}

/* No value ends in one of these bytes, so the last byte tells whether a comma is due. */
static bool follows_value(const buffer *out)
{
    const char *last = out->length > 0 ? &out->data[out->length - 1] : "\n";
    return *last != '{' && *last != '[' && *last != ' ' && *last != '\n';
}

static void start_member(buffer *out, const char *key)
{
    if (follows_value(out))
        buffer_add(out, ", ", 2);
    if (key) {
        size_t length = strlen(key);
        char *place = buffer_extend(out, length + 4);
        *place = '"';
        memcpy(mempcpy(place + 1, key, length), (const char[]){'"', ':', ' '}, 3);
    }
}

static void start_line(buffer *out, int depth)
{
    buffer_format(out, "%s\n%*s", follows_value(out) ? "," : "", depth, "");
}

void json_write_null(buffer *out, const char *key)
{
    json_write_real(out, key, NAN);
}

void json_write_real(buffer *out, const char *key, double value)
{
    start_member(out, key);
    json_append_real(out, value);
}

void json_write_count(buffer *out, const char *key, uint64_t value)
{
    start_member(out, key);
    if (value == UINT64_MAX)
        buffer_text(out, "null");
    else
        buffer_decimal(out, value);
}

void json_write_flag(buffer *out, const char *key, bool value)
{
    start_member(out, key);
    buffer_text(out, value ? "true" : "false");
}

void json_write_text(buffer *out, const char *key, const char *text)
{
    start_member(out, key);
    append_string(out, text, strlen(text));
}

void json_write_written(buffer *out, const buffer *members)
{
    if (members->length > 0)
        start_member(out, NULL);
    buffer_add(out, members->data, members->length);
}

void json_open(buffer *out, const char *key, char bracket)
{
    start_member(out, key);
    buffer_add(out, &bracket, 1);
}

void json_close(buffer *out, char bracket)
{
    buffer_add(out, &bracket, 1);
}

static void append_value(buffer *out, const json_t *value, int depth, int open_levels);

/* A container that is less than `open_levels` deep has each member on a line of its own. */
static void append_member(buffer *out, const char *key, const json_t *value, int depth,
                          int open_levels)
{
    if (depth < open_levels)
        start_line(out, depth + 1);
    start_member(out, NULL);
    if (key) {
        append_string(out, key, strlen(key));
        buffer_add(out, ": ", 2);
    }
    append_value(out, value, depth + 1, open_levels);
}

static void append_members(buffer *out, const json_t *container, int depth, int open_levels)
{
    const json_t *shared = json_object_get(container, SHARED_MEMBERS);
    buffer_add(out, json_string_value(shared), json_string_length(shared));
    FOR_EACH_MEMBER (key, member, container)
        if (member != shared)
            append_member(out, key, member, depth, open_levels);
    FOR_EACH_ROW (element, container)
        append_member(out, NULL, element, depth, open_levels);
}

static void append_value(buffer *out, const json_t *value, int depth, int open_levels)
{
    if (json_is_object(value) || json_is_array(value)) {
        buffer_text(out, json_is_object(value) ? "{" : "[");
        append_members(out, value, depth, open_levels);
        if (depth < open_levels && follows_value(out))
            buffer_format(out, "\n%*s", depth, "");
        buffer_text(out, json_is_object(value) ? "}" : "]");
    } else if (json_is_real(value)) {
        json_append_real(out, json_real_value(value));
    } else if (json_is_integer(value) && json_integer_value(value) >= 0) {
        buffer_decimal(out, (uint64_t)json_integer_value(value));
    } else if (json_is_string(value)) {
        append_string(out, json_string_value(value), json_string_length(value));
    } else if (json_is_null(value) || json_is_boolean(value)) {
        buffer_text(out, json_is_null(value) ? "null" : json_is_true(value) ? "true" : "false");
    } else {
        json_dump_callback(value, add_dumped, out, JSON_ENCODE_ANY);
    }
}

void json_write_members(buffer *out, const json_t *object)
{
    append_members(out, object, 0, 0);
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

void json_open_document(buffer *out, const json_t *head, const char *table)
{
    buffer_text(out, "{");
    append_members(out, head, 0, 2);
    start_line(out, 1);
    json_open(out, table, '[');
}

void json_open_row(buffer *out, bool is_first)
{
    buffer_text(out, is_first ? "\n  {" : ",\n  {");
}

void json_close_document(buffer *out)
{
    buffer_text(out, "\n ]\n}\n");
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
