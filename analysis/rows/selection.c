#include "analysis/rows/selection.h"

#include "kernels/algorithm.h"
#include "results/fields.h"
#include "support/json_loops.h"
#include "support/scoped.h"
#include "support/spelling.h"
#include "support/text.h"

#include <string.h>

static void add_to_set(json_t **sets, const char *key, const char *value)
{
    if (!*sets)
        *sets = json_object();
    if (!json_object_get(*sets, key))
        json_object_set_new(*sets, key, json_object());
    json_object_set_new_nocheck(json_object_get(*sets, key), value, json_true());
}

static bool is_in_set(const json_t *sets, const char *key, const char *value)
{
    return json_object_get(json_object_get(sets, key), value);
}

void selection_want(selection *chosen, const char *key, const char *value)
{
    add_to_set(&chosen->wanted, key, value);
}

void selection_clear(selection *chosen)
{
    json_decref(chosen->wanted);
    json_decref(chosen->seen);
    json_decref(chosen->kept);
}

/* Adds to the sets each word by which the row answers to the key. Returns whether one is wanted. */
static bool note_names(const selection *chosen, json_t **sets, const json_t *row, const char *key)
{
    const char *field = strcmp(key, "count") == 0 && !json_object_get(row, key) ? "quantity" : key;
    const json_t *value = json_object_get(row, field);
    numeral number = shortest(json_number_value(value));
    const char *words[4] = {json_is_number(value) ? number.text : get_text(row, field)};
    if (value && strcmp(key, "algorithm") == 0) {
        const algorithm *known = algorithm_find(words[0]);
        words[1] = get_text(row, "family");
        words[2] = known && is_of_paper(known) ? "paper" : "";
        words[3] = "all";
    }
    bool wanted = json_is_null(value) && strcmp(key, "delta") == 0;
    for (int i = 0; i < LENGTH(words); i++) {
        if (words[i] && *words[i]) {
            add_to_set(sets, key, words[i]);
            wanted |= is_in_set(chosen->wanted, key, words[i]);
        }
    }
    return wanted;
}

bool selection_takes(selection *chosen, const json_t *row)
{
    bool taken = true;
    FOR_EACH_MEMBER (key, values, chosen->wanted)
        taken &= note_names(chosen, &chosen->seen, row, key);
    FOR_EACH_MEMBER (key, values, taken ? chosen->wanted : NULL)
        note_names(chosen, &chosen->kept, row, key);
    return taken;
}

/* The wanted value that shows the key to be unmet in these sets, or NULL. */
static const char *missing_value(const selection *chosen, const json_t *sets, const char *key)
{
    const char *missing = NULL;
    bool some_number = false;
    FOR_EACH_MEMBER (value, member, json_object_get(chosen->wanted, key)) {
        bool found = is_in_set(sets, key, value);
        missing = missing || found ? missing : value;
        some_number |= found && parse_real(value, &(double){0});
    }
    return some_number ? NULL : missing;
}

static bool reject_absent(const selection *chosen, const char *key, const char *missing, fault *why)
{
    SCOPED(buffer_clear) buffer present = {0};
    FOR_EACH_MEMBER (value, member, json_object_get(chosen->seen, key))
        buffer_format(&present, "%s%s", present.length ? ", " : "", value);
    fault_set(why, "--%s: no row has '%.100s'; there is %.700s", key, missing,
              present.length ? present.data : "no such column");
    if (present.length && !parse_real(missing, &(double){0}))
        suggest_name(why, missing, present.data);
    return false;
}

bool selection_is_met(const selection *chosen, fault *why)
{
    const char *missing;
    FOR_EACH_MEMBER (key, values, chosen->wanted)
        if ((missing = missing_value(chosen, chosen->seen, key)))
            return reject_absent(chosen, key, missing, why);
    FOR_EACH_MEMBER (key, values, chosen->wanted)
        if ((missing = missing_value(chosen, chosen->kept, key)))
            return FAIL(why, "--%s: no row with '%.100s' meets the other choices", key, missing);
    FOR_EACH_MEMBER (key, values, chosen->wanted)
        FOR_EACH_MEMBER (value, member, values)
            if (!is_in_set(chosen->kept, key, value))
                say("note: no chosen row has %s = %s", key, value);
    return true;
}
