/* The ratios in words. */
#include "analysis/ratios/ratios.h"

#include "analysis/bounds/answer.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

/* From here on a factor reads better than a percentage. */
#define LEAST_FACTOR 2.0

static bool is_percentage(mean_ratio found)
{
    return found.verdict == RATIO_LESS ||
           (found.verdict == RATIO_MORE && found.value < LEAST_FACTOR);
}

/* "2.2% ± 0.8% fewer", "3.1 ± 0.1 times" or "the same". */
static void append_change(buffer *out, mean_ratio found, const char *less, const char *more)
{
    if (found.verdict == RATIO_EQUAL)
        buffer_text(out, "the same");
    else if (is_percentage(found))
        buffer_format(out, "%s %s", percentage(fabs(found.value - 1), found.half).text,
                      found.verdict == RATIO_LESS ? less : more);
    else if (isnan(found.half))
        buffer_format(out, "about %.2f times", found.value);
    else
        buffer_format(out, "%s times", with_interval(found.value, found.half, " ± ").text);
}

static bool has_words(mean_ratio found)
{
    return !isnan(found.value) || found.verdict == RATIO_EQUAL;
}

static void put_change(json_t *row, const char *key, mean_ratio found, const char *less,
                       const char *more)
{
    SCOPED(buffer_clear) buffer words = {0};
    if (has_words(found))
        append_change(&words, found, less, more);
    put_text(row, key, words.data);
}

/* What goes between the words of a change and the name of the count. */
static const char *article(mean_ratio found)
{
    return is_percentage(found) || found.verdict == RATIO_EQUAL ? "" : "the ";
}

static void tell_cost(buffer *out, const json_t *row, mean_ratio flops, mean_ratio swaps)
{
    const char *own = get_text(row, "reducer"), *other = get_text(row, "reference");
    if (has_words(flops))
        buffer_format(
            out, "%s takes %s %sflops %s %s%s (%s).", own, get_text(row, "flops"), article(flops),
            flops.verdict == RATIO_EQUAL ? "as" : (is_percentage(flops) ? "than" : "of"), other,
            flops.verdict == RATIO_EQUAL        ? " on every basis"
            : flops.verdict == RATIO_UNRESOLVED ? ", so which is cheaper is unresolved"
                                                : "",
            get_text(row, "case"));
    else
        buffer_format(out, "%s has no ratio of flops to %s, because %s (%s).", own, other,
                      flops.reason, get_text(row, "case"));
    if (has_words(swaps))
        buffer_format(out, " It makes %s %sswaps.", get_text(row, "swaps"), article(swaps));
}

static void tell_price(buffer *out, const json_t *row, mean_ratio length, const char *unmet)
{
    if (has_words(length))
        buffer_format(out, " Its shortest Gram-Schmidt length is %s%s.",
                      get_text(row, PAIRED_LENGTH), *article(length) ? " as long" : "");
    if (unmet && *unmet)
        buffer_format(out, " It does not give the same guarantee: it lacks %s.", unmet);
    else if (unmet)
        buffer_text(out, " It meets the same guarantee.");
}

static void tell_others(buffer *out, const size_t *verdicts, size_t points)
{
    static const char *const words[RATIO_VERDICTS] = {[RATIO_UNRESOLVED] = "unresolved",
                                                      [RATIO_LESS] = "fewer",
                                                      [RATIO_MORE] = "more",
                                                      [RATIO_EQUAL] = "equal"};
    const char *separator = "";
    buffer_format(out, " Of its %zu points, the flops are", points);
    for (int step = 1; step <= RATIO_VERDICTS; step++) {
        ratio_verdict v = step % RATIO_VERDICTS;
        if (verdicts[v] > 0)
            buffer_format(out, "%s %s at %s%zu", separator, words[v],
                          verdicts[v] == points ? "all " : "", verdicts[v]);
        separator = verdicts[v] > 0 ? "," : separator;
    }
    buffer_text(out, ".");
}

static void tell_cautions(buffer *out, const matched_pair *pair, mean_ratio flops,
                          mean_ratio length)
{
    mean_ratio told = isnan(flops.value) ? length : flops;
    if (!isnan(told.value) && told.reason)
        buffer_format(out, told.is_paired ? " There are %s." : " The intervals are unpaired: %s.",
                      told.reason);
    if (text_is(pair->point, "own_counts", "user") ||
        text_is(pair->reference, "own_counts", "user"))
        buffer_text(out, " Your own counts were not checked.");
}

typedef enum {
    USERS_OWN,
    WITH_GUARANTEE,
    WITHOUT_GUARANTEE
} interest;

/* The pairs of one algorithm with its settings but delta. */
typedef struct {
    const matched_pair *shown;
    size_t verdicts[RATIO_VERDICTS], points;
    mean_ratio flops; /* of the pair that is shown */
    interest rank;
} variant;

static void put_names(json_t *row, const matched_pair *pair, const char *place)
{
    /* Beside one name, a setting that both share would read as that one's alone. */
    key_set of_both =
        KEY_OF(DELTA) | (setting_keys() & ~keys_between(pair->point, pair->reference));
    SCOPED(free_text)
    char *name = label_of(pair->point, keys_with(OF_METHOD) & ~keys_with(QUIET) & ~of_both);
    SCOPED(free_text) char *settings = reference_settings(pair);
    SCOPED(buffer_clear) buffer other = {0}, where = {0};
    buffer_text(&other, get_text(pair->reference, "algorithm"));
    if (*settings)
        buffer_format(&other, " with %s", settings);
    if (place)
        buffer_format(&other, " in %s", place);
    append_parameters(&where, pair->point, (keys_with(OF_CHANNEL) | of_both) & ~keys_with(QUIET));
    put_text(row, "reducer", name);
    put_text(row, "case", where.data);
    put_text(row, "reference", other.data);
}

static json_t *verdict_row(const variant *own, const char *place)
{
    const matched_pair *pair = own->shown;
    mean_ratio swaps = ratio_of_means(pair->point, pair->reference, count_name(COUNT_SWAPS));
    mean_ratio length = ratio_of_means(pair->point, pair->reference, PAIRED_LENGTH);
    SCOPED(free_text) char *unmet = unmet_conditions(pair);
    SCOPED(buffer_clear) buffer text = {0};
    json_t *row = json_object();
    put_names(row, pair, place);
    put_flag(row, "is_users", own->rank == USERS_OWN);
    put_ratio(row, own->flops);
    put_change(row, "flops", own->flops, "fewer", "more");
    put_change(row, "swaps", swaps, "fewer", "more");
    put_change(row, PAIRED_LENGTH, length, "shorter", "longer");
    tell_cost(&text, row, own->flops, swaps);
    tell_price(&text, row, length, unmet);
    put_text(row, "unmet", unmet && !*unmet ? "nothing" : unmet);
    if (own->points > 1 && has_words(own->flops))
        tell_others(&text, own->verdicts, own->points);
    tell_cautions(&text, pair, own->flops, length);
    put_text(row, "text", text.data);
    return row;
}

bool says_more(const json_t *point, const json_t *shown)
{
    double nearer = fabs(get_real(shown, "delta") - PAPERS_DELTA) -
                    fabs(get_real(point, "delta") - PAPERS_DELTA);
    return (nearer > 0 || (!(nearer < 0) && get_real(point, "n") > get_real(shown, "n"))) &&
           same_experiment(point, shown, SIZE_KEYS | KEY_OF(DELTA));
}

static interest rank_of(const matched_pair *pair)
{
    SCOPED(free_text) char *unmet = unmet_conditions(pair);
    const char *name = get_text(pair->point, "algorithm");
    bool is_users = !algorithm_find(name) && strcmp(name, "none") != 0;
    return is_users ? USERS_OWN : unmet && !*unmet ? WITH_GUARANTEE : WITHOUT_GUARANTEE;
}

static int by_interest(const void *one, const void *other)
{
    const variant *a = one, *b = other;
    double x = fmin(a->flops.value, INFINITY), y = fmin(b->flops.value, INFINITY);
    if (a->rank != b->rank)
        return (int)a->rank - (int)b->rank;
    return x != y ? (x > y) - (x < y) : (a->shown > b->shown) - (a->shown < b->shown);
}

json_t *ratio_verdicts(const pair_list *pairs, const char *place)
{
    SCOPED(free_array) variant *variants = allocate(pairs->count, sizeof *variants);
    json_auto_t *places = json_object();
    for (const matched_pair *pair = pairs->pair; pair < pairs->pair + pairs->count; pair++) {
        SCOPED(free_text)
        char *key = experiment_key(pair->point, keys_with(OF_CHANNEL) | KEY_OF(DELTA));
        if (!json_object_get(places, key))
            put_integer(places, key, json_object_size(places));
        variant *own = &variants[json_integer_value(json_object_get(places, key))];
        mean_ratio flops = ratio_of_means(pair->point, pair->reference, count_name(COUNT_FLOPS));
        own->verdicts[flops.verdict]++;
        own->points++;
        if (!own->shown || says_more(pair->point, own->shown->point)) {
            own->shown = pair;
            own->flops = flops;
            own->rank = rank_of(pair);
        }
    }
    json_t *rows = json_array();
    qsort(variants, json_object_size(places), sizeof *variants, by_interest);
    for (size_t v = 0; v < json_object_size(places); v++)
        json_array_append_new(rows, verdict_row(&variants[v], place));
    return rows;
}

void print_ratios(const pair_list *pairs, const char *place)
{
    json_auto_t *verdicts = ratio_verdicts(pairs, place);
    FOR_EACH_ROW (row, verdicts) {
        printf("%s", row_index > 0 ? "\n" : "");
        if (row_index == MOST_VERDICTS_TOLD) {
            printf("The table ratios, which -o writes, has these and %zu more.\n",
                   json_array_size(verdicts) - MOST_VERDICTS_TOLD);
            break;
        }
        print_wrapped(get_text(row, "text"), 0);
    }
}
