#include "results/parameters.h"

#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/text.h"

#include <string.h>

#define KEY_ROW(id, name, option, argument, help, ...) {.key = (name), __VA_ARGS__},
#define SETTING_ROW(id, name, option, argument, help, fallback, ...) {.key = (name), __VA_ARGS__},

const char *const arithmetic_names[] = {[ARITHMETIC_DOUBLE] = "double",
                                        [ARITHMETIC_GIVENS] = "givens",
                                        [ARITHMETIC_SINGLE] = "single",
                                        NULL};

const parameter parameter_table[PARAMETER_KINDS] = {POINT_PARAMETERS(KEY_ROW, SETTING_ROW)};

double setting_get(const parameter *row, const kernel_settings *settings)
{
    const void *field = (const char *)settings + row->offset;
    return row->type == REAL_VALUE ? *(const double *)field : *(const int *)field;
}

void setting_set(const parameter *row, kernel_settings *settings, double value)
{
    void *field = (char *)settings + row->offset;
    if (row->type == REAL_VALUE)
        *(double *)field = value;
    else
        *(int *)field = (int)value;
}

key_set keys_with(unsigned roles)
{
    key_set keys = 0;
    FOR_EACH_KEY (kind, ALL_KEYS)
        keys |= (kind->roles & roles) == roles ? key_bit(kind) : 0;
    return keys;
}

static json_t *plain_value(const parameter *kind)
{
    return kind->plain ? json_loads(kind->plain, JSON_DECODE_ANY, NULL) : json_null();
}

static json_t *when_absent(const char *key)
{
    for (int p = 0; p < PARAMETER_KINDS; p++)
        if (strcmp(parameter_table[p].key, key) == 0)
            return plain_value(&parameter_table[p]);
    return json_null();
}

json_t *field_of(const json_t *row, const char *key)
{
    json_t *value = get_field(row, key);
    return value ? json_incref(value) : when_absent(key);
}

bool same_field(const json_t *row, const json_t *other, const char *key)
{
    json_auto_t *one = field_of(row, key), *two = field_of(other, key);
    /* A tool that rewrites a result may turn 1 into 1.0, or back. */
    return json_is_number(one) && json_is_number(two) && json_typeof(one) != json_typeof(two)
               ? json_number_value(one) == json_number_value(two)
               : json_equal(one, two);
}

bool is_plain_value(const parameter *kind, const json_t *row)
{
    const json_t *value = json_object_get(row, kind->key);
    json_auto_t *plain = value ? plain_value(kind) : NULL;
    return !value || json_equal(value, plain);
}

bool is_papers_model(const json_t *row)
{
    key_set fixed = ~keys_with(VARIED_BY_PAPER);
    FOR_EACH_KEY (kind, fixed)
        if (!is_plain_value(kind, row))
            return false;
    return get_real(row, "rows") == get_real(row, "n");
}

void fill_missing_fields(json_t *rows)
{
    json_t *last = json_array_get(rows, json_array_size(rows) - 1);
    FOR_EACH_ROW (row, rows)
        FOR_EACH_MEMBER (key, value, last)
            if (!json_object_get(row, key))
                json_object_set_new(row, key, when_absent(key));
}

char *ensemble_label(const char *name)
{
    const char *colon = strchr(name, ':');
    double value;
    return colon && parse_real(colon + 1, &value)
               ? format_text("%.*s:%s", (int)(colon - name), name, compact(value).text)
               : format_text("%s", name);
}

static char *value_label(const parameter *kind, const json_t *row)
{
    if (key_bit(kind) == KEY_OF(ENSEMBLE))
        return ensemble_label(get_text(row, kind->key));
    return format_text("%s", kind->type == TEXT_VALUE ? get_text(row, kind->key)
                                                      : shortest(get_real(row, kind->key)).text);
}

/* Adds the separator and the pattern, with the row's value for its %s, unless that is plain. */
static void append_part(buffer *out, const char *separator, const char *pattern,
                        const parameter *kind, const json_t *row)
{
    if (!pattern || is_plain_value(kind, row) || json_is_null(json_object_get(row, kind->key)))
        return;
    const char *place = strstr(pattern, "%s");
    buffer_text(out, separator);
    buffer_add(out, pattern, place ? (size_t)(place - pattern) : strlen(pattern));
    if (place) {
        SCOPED(free_text) char *value = value_label(kind, row);
        buffer_text(out, value);
        buffer_text(out, place + strlen("%s"));
    }
}

static const char *label_pattern(const parameter *kind, const json_t *row)
{
    key_set key = key_bit(kind);
    if (key == KEY_OF(SUPER_ITERATIONS) && text_is(row, kind->key, "1"))
        return "%s super-iteration";
    if (key == KEY_OF(ARITHMETIC) && text_is(row, kind->key, "single"))
        return "%s precision";
    if (key == KEY_OF(INPUT) && text_is(row, kind->key, "-"))
        return "channels from standard input";
    return key == KEY_OF(ENSEMBLE) && json_is_string(json_object_get(row, "input")) ? NULL
                                                                                    : kind->label;
}

void append_parameters(buffer *out, const json_t *row, key_set keys)
{
    buffer_text(out, "");
    FOR_EACH_KEY (kind, keys)
        append_part(out, out->length ? ", " : "", label_pattern(kind, row), kind, row);
}

void append_label(buffer *out, const json_t *row)
{
    append_parameters(out, row, ~keys_with(QUIET));
}

void append_tags(buffer *out, const json_t *row)
{
    FOR_EACH_KEY (kind, ALL_KEYS)
        append_part(out, ":", kind->tag, kind, row);
}
