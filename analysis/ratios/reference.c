#include "analysis/ratios/reference.h"

#include "analysis/bounds/answer.h"
#include "analysis/rows/experiments.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

const char *default_reference(const char *const *names)
{
    if (find_name(names, "lll") >= 0)
        return "lll";
    return names[0] ? names[find_name(names, "none") == 0 && names[1]] : "";
}

const char **algorithms_of(const json_t *points)
{
    const char **names = allocate(json_array_size(points) + 1, sizeof *names), **next = names;
    FOR_EACH_ROW (point, points)
        if (find_name(names, get_text(point, "algorithm")) < 0)
            *next++ = get_text(point, "algorithm");
    return names;
}

key_set setting_keys(void)
{
    return keys_with(OF_METHOD) & ~(keys_with(DERIVED) | keys_with(QUIET) | KEY_OF(ALGORITHM));
}

static key_set settings_in(const json_t *point)
{
    key_set keys = 0, settings = setting_keys();
    FOR_EACH_KEY (kind, settings) {
        json_auto_t *value = field_of(point, kind->key);
        keys |= json_is_null(value) ? 0 : key_bit(kind);
    }
    return keys;
}

/* Lowest for the point that stands for its algorithm as it is usually run. */
static double oddness(const json_t *point)
{
    key_set settings = setting_keys();
    double odd = fmax(fabs(get_real(point, "delta") - PAPERS_DELTA), 0);
    FOR_EACH_KEY (kind, settings)
        odd += !is_plain_value(kind, point);
    return odd;
}

typedef struct {
    const json_t *points;
    const char *name;
    json_t *by_agreed; /* for each set of settings that must agree, an object of indices by key */
} reference_index;

static char *key_with(const json_t *point, key_set agreed)
{
    return experiment_key(point, keys_with(OF_METHOD) & ~agreed);
}

static json_t *index_by(const reference_index *known, key_set agreed)
{
    json_t *indices = json_object();
    FOR_EACH_ROW (point, known->points) {
        if (!text_is(point, "algorithm", known->name))
            continue;
        SCOPED(free_text) char *key = key_with(point, agreed);
        const json_t *held = json_object_get(indices, key);
        if (!held ||
            oddness(point) < oddness(json_array_get(known->points, json_integer_value(held))))
            put_integer(indices, key, point_index);
    }
    return indices;
}

/* The points of a run have few different sets of settings, so few indices are ever made. */
static const json_t *look_up(const reference_index *known, const json_t *point, key_set agreed)
{
    json_auto_t *set = json_hash(agreed);
    const char *set_name = json_string_value(set);
    if (!json_object_get(known->by_agreed, set_name))
        json_object_set_new(known->by_agreed, set_name, index_by(known, agreed));
    SCOPED(free_text) char *key = key_with(point, agreed);
    return json_object_get(json_object_get(known->by_agreed, set_name), key);
}

pair_list match_references(const json_t *points, const json_t *references, const char *name)
{
    json_auto_t *by_agreed = json_object();
    reference_index known = {references, name, by_agreed};
    pair_list pairs = {.pair = allocate(json_array_size(points), sizeof *pairs.pair)};
    key_set taken = 0;
    FOR_EACH_ROW (point, references)
        taken |= text_is(point, "algorithm", name) ? settings_in(point) : 0;
    FOR_EACH_ROW (point, points) {
        if (points == references && text_is(point, "algorithm", name))
            continue;
        key_set shared = settings_in(point) & taken,
                attempts[] = {shared, shared & KEY_OF(DELTA), 0};
        const json_t *found = NULL;
        for (int i = 0; !found && i < LENGTH(attempts); i++)
            found = look_up(&known, point, attempts[i]);
        size_t index = (size_t)json_integer_value(found);
        if (found)
            pairs.pair[pairs.count++] =
                (matched_pair){point, json_array_get(references, index), point_index, index};
    }
    return pairs;
}

void pairs_clear(pair_list *pairs)
{
    free(pairs->pair);
    *pairs = (pair_list){0};
}
