#include "results/context_keys.h"

#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/text.h"

#include <string.h>

/* Within one run the rows are a n + b, which two sizes determine. Null for square bases, and for
 * the mixed shapes that reduce takes. */
static json_t *rows_rule(const json_t *points)
{
    const json_t *first = json_array_get(points, 0);
    double n = get_real(first, "n"), rows = get_real(first, "rows"), factor = 0;
    bool square = true, linear = true;
    FOR_EACH_ROW (row, points) {
        square &= get_real(row, "rows") == get_real(row, "n");
        if (get_real(row, "n") != n)
            factor = (get_real(row, "rows") - rows) / (get_real(row, "n") - n);
    }
    FOR_EACH_ROW (row, points)
        linear &= get_real(row, "rows") == rows + factor * (get_real(row, "n") - n);
    if (square || !linear)
        return json_null();
    if (factor == 0)
        return json_sprintf("%g", rows);
    numeral times = factor == 1 ? (numeral){""} : shortest(factor);
    return rows == factor * n ? json_sprintf("%sn", times.text)
                              : json_sprintf("%sn + %g", times.text, rows - factor * n);
}

/* Null where the context has the value that stands for the default. */
static json_t *limit_of(const json_t *parameters, const char *key, double usual)
{
    return get_real(parameters, key) == usual ? json_null() : field_of(parameters, key);
}

/* The keys that all the points of a run share. */
static json_t *shared_keys(const json_t *document)
{
    const json_t *context = json_object_get(document, "context");
    const json_t *parameters = json_object_get(context, "parameters");
    const json_t *read = json_object_get(context, "input_read");
    const char *path = get_text(context, "input"), *slash = strrchr(path, '/');
    double gain = get_real(parameters, "input_gain");
    json_t *keys = json_object();
    put_text(keys, "input", slash ? slash + 1 : *path ? path : NULL);
    json_object_set_new(keys, "variable", field_of(read, "variable"));
    json_object_set_new(keys, "reshape", field_of(read, "reshape"));
    json_object_set_new(keys, "axes", field_of(read, "axes"));
    put_flag(keys, "transpose", text_is(read, "vectors", "rows"));
    json_object_set_new(keys, "gram", field_of(read, "gram"));
    json_object_set_new(keys, "input_hash", field_of(parameters, "input_hash"));
    put_flag(keys, "normalize", gain < 1 || gain > 1);
    json_object_set_new(keys, "rows_rule", rows_rule(json_object_get(document, "points")));
    json_object_set_new(keys, "iteration_limit", limit_of(parameters, "iteration_limit", 0));
    json_object_set_new(keys, "node_limit", limit_of(parameters, "node_limit", DEFAULT_NODE_LIMIT));
    FOR_EACH_KEY (kind, keys_with(WITH_BANDS))
        json_object_set_new(keys, kind->key, field_of(NULL, kind->key));
    if (text_is(document, "kind", "ber")) {
        json_object_set_new(keys, "vectors", field_of(parameters, "vectors"));
        json_object_set_new(keys, "importance", field_of(parameters, "importance"));
    }
    return keys;
}

/* One hash of the transforms, their counts, their SNRs and what they leave. */
static json_t *transforms_hash(const json_t *transforms)
{
    SCOPED(buffer_clear) buffer text = {0};
    json_append(&text, transforms);
    return json_hash(hash_bytes(HASH_START, text.data, text.length));
}

static void add_own_code(json_t *keys, const json_t *document, const char *name)
{
    const json_t *parameters = json_object_get(json_object_get(document, "context"), "parameters");
    const json_t *transforms = json_object_get(parameters, "transforms");
    const char *own = get_text(json_object_get(document, "context"), "transforms_name");
    bool is_brought = transforms && strcmp(name, *own ? own : "external") == 0;
    json_t *plugin = json_object_get(json_object_get(parameters, "plugins"), name);
    json_object_set(keys, "plugin_hash", plugin ? plugin : json_null());
    json_object_set_new(keys, "transforms_hash",
                        is_brought ? transforms_hash(transforms) : json_null());
}

json_t *context_keys(const json_t *document, const char *name)
{
    json_t *keys = shared_keys(document);
    add_own_code(keys, document, name);
    return keys;
}

/* The trials of a curve are the channels of the point at which it has passed the target. */
static void add_to_curve(json_t *curve, const json_t *point)
{
    FOR_EACH_KEY (kind, ~KEY_OF(SNR))
        if (!json_object_get(curve, kind->key) && json_object_get(point, kind->key))
            json_object_set(curve, kind->key, json_object_get(point, kind->key));
    if (get_real(point, "snr_db") == get_real(curve, "crossing_to_db"))
        json_object_set_new(curve, "trials", field_of(point, "channels"));
    else if (!json_object_get(curve, "trials"))
        json_object_set_new(curve, "trials", json_null());
}

void add_context_keys(json_t *document)
{
    static const char *const runs[] = {"sweep", "ber", "reduce", NULL};
    if (find_name(runs, get_text(document, "kind")) < 0)
        return;
    json_auto_t *keys = shared_keys(document);
    json_auto_t *curves = json_object();
    FOR_EACH_ROW (curve, json_object_get(document, "curves"))
        json_object_set(curves, shortest(get_real(curve, "curve")).text, curve);
    FOR_EACH_ROW (point, json_object_get(document, "points")) {
        json_t *curve = json_object_get(curves, shortest(get_real(point, "curve")).text);
        add_own_code(keys, document, get_text(point, "algorithm"));
        json_object_update_missing(point, keys);
        if (curve)
            add_to_curve(curve, point);
    }
}
