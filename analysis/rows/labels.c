#include "analysis/rows/labels.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

/* The keys that differ among any rows that agree in `names`. */
static key_set differing_under(const json_t *rows, const char *const *names)
{
    json_auto_t *groups = group_rows(rows, names);
    key_set keys = 0;
    FOR_EACH_VALUE (alike, groups)
        keys |= differing_keys(alike);
    return keys;
}

key_set telling_keys(const json_t *rows)
{
    static const char *const file[] = {"input", "variable", "gram", NULL};
    static const char *const method[] = {"algorithm", "detector", NULL};
    key_set of_files = differing_under(rows, file) & keys_with(OF_CHANNEL);
    return ~keys_with(QUIET) | (of_files & KEY_OF(INPUT_HASH) ? of_files : 0) |
           (differing_under(rows, method) & keys_with(OF_METHOD)) |
           (differing_keys(rows) & keys_with(OF_LINK));
}

char *label_of(const json_t *row, key_set keys)
{
    buffer text = {0};
    key_set before = KEY_OF(ENSEMBLE) - 1;
    append_parameters(&text, row, keys & before);
    if (keys & KEY_OF(ENSEMBLE) && text_is(row, "ensemble", "gaussian"))
        buffer_format(&text, "%si.i.d. Rayleigh", text.length ? ", " : "");
    append_parameters(&text, row, keys & ~before);
    return text.data;
}

void put_label(json_t *to, const char *name, const json_t *row, key_set keys)
{
    SCOPED(free_text) char *words = label_of(row, keys);
    put_text(to, name, words);
}

json_t *label_parts(const json_t *row, key_set keys)
{
    json_t *parts = json_object();
    FOR_EACH_KEY (kind, keys) {
        SCOPED(free_text) char *words = label_of(row, key_bit(kind));
        if (*words)
            put_text(parts, kind->key, words);
    }
    return parts;
}

char *conditions_label(const json_t *row)
{
    return label_of(row, keys_with(OF_CHANNEL) & ~keys_with(QUIET) & ~SIZE_KEYS);
}

char *circumstances_label(const json_t *row)
{
    return label_of(row, ~(keys_with(QUIET) | keys_with(OF_LINK) | SIZE_KEYS | KEY_OF(ALGORITHM) |
                           KEY_OF(DELTA)));
}

char *kernel_label(const json_t *row)
{
    return label_of(row, keys_with(OF_METHOD) & ~keys_with(QUIET) & ~KEY_OF(DELTA));
}

char *ensemble_kind(const json_t *row, double *number)
{
    bool is_rayleigh = text_is(row, "ensemble", "gaussian");
    char *kind = format_text("%s", is_rayleigh ? "kronecker:0" : get_text(row, "ensemble"));
    char *rest = kind;
    strsep(&rest, ":");
    if (!rest || !parse_real(rest, number))
        *number = NAN;
    return kind;
}

static void append_value(buffer *out, const json_t *row, const parameter *kind)
{
    json_auto_t *value = field_of(row, kind->key);
    if (json_is_string(value))
        buffer_text(out, json_string_value(value));
    else if (json_is_null(value))
        buffer_text(out, "none");
    else
        json_append(out, value);
}

void append_differences(buffer *out, const json_t *row, const json_t *other, key_set keys)
{
    const char *separator = "";
    FOR_EACH_KEY (kind, keys) {
        buffer_format(out, "%s%s (", separator, kind->key);
        append_value(out, row, kind);
        buffer_text(out, " and ");
        append_value(out, other, kind);
        buffer_text(out, ")");
        separator = ", ";
    }
}

bool print_series_heading(const json_t *row, uint64_t *shown)
{
    SCOPED(buffer_clear) buffer label = {0};
    append_parameters(&label, row, ~(keys_with(QUIET) | SIZE_KEYS | KEY_OF(SNR)));
    uint64_t series = hash_bytes(HASH_START, label.data, label.length);
    bool starts = series != *shown;
    if (starts)
        print_wrapped(label.data, 0);
    *shown = series;
    return starts;
}
