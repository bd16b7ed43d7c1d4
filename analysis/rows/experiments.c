#include "analysis/rows/experiments.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

/* A probe has several rows for each point. */
static const char *const probe_keys[] = {"experiment", "quantity", "x", NULL};

static bool is_probe(const json_t *row)
{
    return json_object_get(row, "experiment");
}

/* Where the size varies, the rule that gives the rows takes their place. */
static key_set matched_keys(key_set varied)
{
    key_set rule = varied & KEY_OF(ROWS) ? KEY_OF(ROWS_RULE) : 0;
    return (~keys_with(DERIVED) | rule) & ~varied;
}

/* A new reference. Zero forcing and ML decide alike under both slicers, whichever they name. */
static json_t *value_of(const json_t *row, const parameter *kind)
{
    static const char *const either_slicer[] = {"zf", "ml", "node-limited", NULL};
    bool idle = key_bit(kind) == KEY_OF(SLICER) && json_object_get(row, "detector") &&
                find_name(either_slicer, get_text(row, "detector")) >= 0;
    return field_of(idle ? NULL : row, kind->key);
}

static bool same_value(const json_t *row, const json_t *other, const parameter *kind)
{
    json_auto_t *one = value_of(row, kind), *two = value_of(other, kind);
    return json_is_number(one) && json_is_number(two)
               ? json_number_value(one) == json_number_value(two)
               : json_equal(one, two);
}

bool same_experiment(const json_t *row, const json_t *other, key_set varied)
{
    key_set matched = matched_keys(varied);
    for (const char *const *key = probe_keys; is_probe(row) && *key; key++)
        if (!same_field(row, other, *key))
            return false;
    FOR_EACH_KEY (kind, matched)
        if (!same_value(row, other, kind))
            return false;
    return true;
}

char *experiment_key(const json_t *row, key_set varied)
{
    const char *names[PARAMETER_KINDS + LENGTH(probe_keys)] = {0}, **next = names;
    key_set matched = matched_keys(varied);
    json_auto_t *values = json_object();
    FOR_EACH_KEY (kind, matched)
        json_object_set_new(values, *next++ = kind->key, value_of(row, kind));
    for (const char *const *key = probe_keys; is_probe(row) && *key; key++)
        json_object_set_new(values, *next++ = *key, field_of(row, *key));
    return key_text(values, names);
}

json_t *group_experiments(const json_t *rows, key_set varied)
{
    json_t *groups = json_object();
    FOR_EACH_ROW (row, rows)
        add_to_group(groups, experiment_key(row, varied), row);
    return groups;
}

json_t *distinct_experiments(const json_t *rows, key_set varied)
{
    json_auto_t *groups = group_experiments(rows, varied);
    json_t *kept = json_array();
    FOR_EACH_VALUE (samples, groups) {
        json_t *largest = json_array_get(samples, 0);
        FOR_EACH_ROW (row, samples)
            if (json_number_value(json_object_get(row, "trials")) >
                json_number_value(json_object_get(largest, "trials")))
                largest = row;
        json_array_append(kept, largest);
    }
    return kept;
}

const json_t *find_experiment(const json_t *groups, const json_t *model, key_set varied)
{
    SCOPED(free_text) char *key = model ? experiment_key(model, varied) : NULL;
    return key ? json_array_get(json_object_get(groups, key), 0) : NULL;
}

const json_t *find_variant_in(const json_t *groups, const json_t *model, const char *key,
                              const char *text)
{
    if (!model)
        return NULL;
    json_auto_t *wanted = json_object();
    copy_parameters(wanted, model, ALL_KEYS);
    if (is_probe(model))
        copy_keys(wanted, model, probe_keys);
    put_text(wanted, key, text);
    return find_experiment(groups, wanted, 0);
}

key_set keys_between(const json_t *row, const json_t *other)
{
    key_set keys = 0;
    FOR_EACH_KEY (kind, ALL_KEYS)
        keys |= same_value(row, other, kind) ? 0 : key_bit(kind);
    return keys;
}

key_set differing_keys(const json_t *rows)
{
    key_set keys = 0;
    for (size_t i = 1; i < json_array_size(rows); i++)
        keys |= keys_between(json_array_get(rows, 0), json_array_get(rows, i));
    return keys;
}

void copy_parameters(json_t *to, const json_t *from, key_set keys)
{
    FOR_EACH_KEY (kind, keys)
        if (!(kind->roles & IN_BER) || json_object_get(from, kind->key))
            json_object_set_new(to, kind->key, field_of(from, kind->key));
}

json_t *gather_rows(json_t *documents, const char *kind, const char *table)
{
    json_t *rows = json_array();
    FOR_EACH_VALUE (document, documents)
        if (text_is(document, "kind", kind))
            json_array_extend(rows, (json_t *)table_of(document, table));
    return rows;
}
