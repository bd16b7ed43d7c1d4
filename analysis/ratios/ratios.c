#include "analysis/ratios/ratios.h"

#include "analysis/rows/labels.h"
#include "support/scoped.h"

#include <math.h>

void put_ratio(json_t *row, mean_ratio found)
{
    static const char *const verdicts[RATIO_VERDICTS] = {[RATIO_UNRESOLVED] = "unresolved",
                                                         [RATIO_LESS] = "less",
                                                         [RATIO_MORE] = "more",
                                                         [RATIO_EQUAL] = "equal"};
    put_real(row, "ratio", found.value);
    put_real(row, "lower", found.value < found.half ? 0 : found.value - found.half);
    put_real(row, "upper", found.value + found.half);
    put_text(row, "verdict", verdicts[found.verdict]);
    put_flag(row, "paired", found.is_paired);
    put_text(row, "reason", found.reason);
}

char *reference_settings(const matched_pair *pair)
{
    /* A label leaves out plain values, and the reference would seem to share the point's. */
    static const struct {
        key_set keys;
        const char *words;
    } plain[] = {{KEY_OF(ARITHMETIC) | KEY_OF(WORD_LENGTH), "doubles"},
                 {KEY_OF(WARM_START), "a cold start"},
                 {KEY_OF(NO_GUARD), "the guard"}};
    key_set differing = keys_between(pair->point, pair->reference) & setting_keys(), unnamed = 0;
    buffer words = {0};
    append_parameters(&words, pair->reference, differing);
    FOR_EACH_KEY (kind, differing)
        unnamed |= is_plain_value(kind, pair->reference) ? key_bit(kind) : 0;
    for (int i = 0; i < LENGTH(plain); i++)
        if (unnamed & plain[i].keys)
            buffer_format(&words, "%s%s", words.length ? ", " : "", plain[i].words);
    return words.data;
}

char *unmet_conditions(const matched_pair *pair)
{
    const json_t *met = get_field(get_field(pair->point, "blocks"), "meets");
    const json_t *promised = get_field(get_field(pair->reference, "blocks"), "promises");
    if (!met || json_object_size(promised) == 0 || every_trial_failed(pair->point))
        return NULL;
    buffer unmet = {0};
    buffer_text(&unmet, "");
    FOR_EACH_MEMBER (name, strength, promised)
        if (!(json_number_value(json_object_get(met, name)) >= json_number_value(strength)))
            buffer_format(&unmet, "%s%s", unmet.length ? ", " : "", name);
    return unmet.data;
}

static json_t *shared_members(const matched_pair *pair, key_set keys)
{
    json_auto_t *members = json_object();
    SCOPED(free_text) char *settings = reference_settings(pair);
    SCOPED(free_text) char *unmet = unmet_conditions(pair);
    copy_parameters(members, pair->point, keys);
    put_integer(members, "point", pair->index);
    put_text(members, "reference", get_text(pair->reference, "algorithm"));
    put_integer(members, "reference_point", pair->reference_index);
    put_text(members, "reference_settings", *settings ? settings : NULL);
    json_object_set_new(members, "meets_guarantee", unmet ? json_boolean(!*unmet) : json_null());
    return json_shared_members(members);
}

json_t *ratio_rows(const pair_list *pairs, key_set keys)
{
    static const int counts[] = {PAIRED_COUNTS};
    json_t *rows = json_array();
    for (const matched_pair *pair = pairs->pair; pair < pairs->pair + pairs->count; pair++) {
        json_auto_t *shared = shared_members(pair, keys);
        for (int q = 0; q <= LENGTH(counts); q++) {
            const char *quantity = q < LENGTH(counts) ? count_name(counts[q]) : PAIRED_LENGTH;
            json_t *row = add_row(rows);
            put_shared_members(row, shared);
            put_text(row, "quantity", quantity);
            put_ratio(row, ratio_of_means(pair->point, pair->reference, quantity));
        }
    }
    return rows;
}
