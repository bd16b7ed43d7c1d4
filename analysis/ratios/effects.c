#include "analysis/ratios/effects.h"

#include "analysis/bounds/answer.h"
#include "analysis/ratios/ratios.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    MOST_OTHERS_NAMED = 3
};

/* The first row that has the key of a parameter, or the kind of an ensemble, gives its words. */
static const struct {
    const char *name, *words;
    const char *before, *after; /* an ensemble's number */
} axis_words[] = {
    {"kronecker", "the correlation ρ", "ρ = ", ""},
    {"rician", "the Rician factor", "a factor of ", ""},
    {"conditioned", "the condition number κ", "κ = ", ""},
    {"near-far", "the power of near over far users", "", " dB"},
    {"tdl-a", "the delay spread", "", " ns"},
    {"tdl-b", "the delay spread", "", " ns"},
    {"tdl-c", "the delay spread", "", " ns"},
    {.name = "ensemble", .words = "the channel model"},
    {.name = "mmse_snr_db", .words = "the SNR"},
    {.name = "n", .words = "the size n"},
    {.name = "delta", .words = "the Lovász parameter δ"},
    {.name = "budget", .words = "the budget of super-iterations"},
    {.name = "zeta", .words = "Siegel's factor ζ"},
};

static int words_for(const char *name)
{
    for (int i = 0; i < LENGTH(axis_words); i++)
        if (strcmp(axis_words[i].name, name) == 0)
            return i;
    return -1;
}

static double flops_of(const json_t *point)
{
    return get_real(point, "flops_mean");
}

static mean_ratio flops_over(const json_t *point, const json_t *other)
{
    return ratio_of_means(point, other, count_name(COUNT_FLOPS));
}

static mean_text factor_text(mean_ratio found)
{
    return with_interval(found.value, found.half, " ± ");
}

static void append_name(buffer *out, const json_t *point, key_set left_out)
{
    key_set keys = keys_with(OF_METHOD) & ~keys_with(QUIET) & ~KEY_OF(DELTA) & ~left_out;
    SCOPED(free_text) char *settings = label_of(point, keys & ~KEY_OF(ALGORITHM));
    bool is_told = *settings && strcmp(settings, "full super-iterations") != 0;
    buffer_format(out, is_told ? "%s (%s)" : "%s%.0s", get_text(point, "algorithm"), settings);
}

static void append_case(buffer *out, const json_t *point, key_set left_out)
{
    key_set keys = (keys_with(OF_CHANNEL) | KEY_OF(DELTA)) & ~keys_with(QUIET) & ~left_out;
    SCOPED(free_text) char *words = label_of(point, keys);
    buffer_format(out, *words ? " (%s)." : ".%s", words);
}

static void add_effect(json_t *effects, const char *kind, const char *name, const char *topic,
                       const buffer *text)
{
    json_t *row = add_row(effects);
    put_text(row, "kind", kind);
    put_text(row, "name", name);
    put_text(row, "topic", topic);
    put_text(row, "text", text->data);
}

/* The points that have flops to compare. */
static json_t *costed(const json_t *points)
{
    json_t *kept = json_array();
    FOR_EACH_ROW (point, points)
        if (flops_of(point) > 0 && !text_is(point, "algorithm", "none"))
            json_array_append(kept, point);
    return kept;
}

static json_t *main_point(const json_t *points, const char *reference)
{
    json_t *chosen = json_array_get(points, 0);
    FOR_EACH_ROW (point, points)
        if (text_is(point, "algorithm", reference) && !text_is(chosen, "algorithm", reference))
            chosen = point;
    FOR_EACH_ROW (point, points)
        chosen = says_more(point, chosen) ? point : chosen;
    return chosen;
}

/* Of the methods on some channels, `first` and then the others at its delta or without one. */
static json_t *contest_at(const json_t *methods, json_t *first, double delta)
{
    json_t *contest = json_array();
    json_array_append(contest, first);
    FOR_EACH_ROW (point, methods)
        if (point != first && !(fabs(get_real(point, "delta") - delta) > 0))
            json_array_append(contest, point);
    return contest;
}

static json_t *by_flops(const json_t *points)
{
    json_t *sorted = json_array();
    FOR_EACH_ROW (point, points)
        insert_sorted(sorted, point, "flops_mean");
    return sorted;
}

/* ", 18.8% ± 0.2% fewer than lll" */
static void append_lead(buffer *out, const json_t *point, const json_t *other)
{
    mean_ratio found = flops_over(point, other);
    if (found.verdict == RATIO_LESS)
        buffer_format(out, ", %s fewer than ", percentage(1 - found.value, found.half).text);
    else
        buffer_text(out, found.verdict == RATIO_EQUAL ? ", the same as "
                                                      : ", too close to tell from those of ");
    append_name(out, other, 0);
}

/* The cheapest may do less than the reference does, and then another is named that does as much. */
static void append_guarantee(buffer *out, const json_t *sorted, json_t *reference)
{
    FOR_EACH_ROW (point, sorted) {
        SCOPED(free_text)
        char *unmet = unmet_conditions(&(matched_pair){.point = point, .reference = reference});
        bool is_enough = point == reference || (unmet && !*unmet);
        if (point_index == 0 && (is_enough || !unmet))
            return;
        if (point_index == 0)
            buffer_format(out, " But it lacks part of the guarantee of %s: %s.",
                          get_text(reference, "algorithm"), unmet);
        if (is_enough && point != reference) {
            buffer_text(out, " The cheapest with all of it is ");
            append_name(out, point, 0);
            append_lead(out, point, reference);
            buffer_text(out, ".");
        }
        if (is_enough)
            return;
    }
}

/* Lowers `least` to the least flops among some points. `own` gets those of the winner's method. */
static void note_least(const json_t *points, const json_t *winner, double *least, double *own)
{
    FOR_EACH_ROW (point, points) {
        *least = fmin(*least, flops_of(point));
        if (same_experiment(point, winner, keys_with(OF_CHANNEL) | KEY_OF(DELTA)))
            *own = flops_of(point);
    }
}

/* A case is some channels at one delta. A method that takes none is in each case of its channels.
 */
static void append_wins(buffer *out, const json_t *by_channels, const json_t *winner)
{
    size_t cases = 0, wins = 0;
    FOR_EACH_VALUE (methods, by_channels) {
        json_auto_t *by_delta = group_rows(methods, (const char *[]){"delta", NULL});
        const json_t *without = NULL;
        FOR_EACH_VALUE (alike, by_delta)
            without = isnan(get_real(json_array_get(alike, 0), "delta")) ? alike : without;
        FOR_EACH_VALUE (alike, by_delta) {
            if (alike == without && json_object_size(by_delta) > 1)
                continue;
            double least = INFINITY, own = NAN;
            note_least(alike, winner, &least, &own);
            note_least(without, winner, &least, &own);
            cases++;
            wins += own == least;
        }
    }
    if (cases == 2 && wins == cases)
        buffer_text(out, " Its mean is the lowest in both cases of the run.");
    else if (cases > 2 && wins == cases)
        buffer_format(out, " Its mean is the lowest in all %zu cases of the run.", cases);
    else if (cases > 1)
        buffer_format(out, " Its mean is the lowest in %zu of the run's %zu cases.", wins, cases);
}

static void add_cheapest(json_t *effects, const json_t *contest, const json_t *by_channels)
{
    json_auto_t *sorted = by_flops(contest);
    json_t *reference = json_array_get(contest, 0);
    const json_t *cheapest = json_array_get(sorted, 0), *dearest = last_row(sorted);
    const json_t *other = cheapest == reference ? json_array_get(sorted, 1) : reference;
    SCOPED(buffer_clear) buffer text = {0};
    append_name(&text, cheapest, 0);
    buffer_format(&text, " takes %s flops", estimate_text(cheapest, "flops_mean", " ± ").text);
    append_lead(&text, cheapest, other);
    append_case(&text, reference, 0);
    const json_t *next = json_array_get(sorted, 1);
    if (next != other && flops_over(cheapest, next).verdict != RATIO_LESS) {
        buffer_text(&text, " It ties with ");
        append_name(&text, next, 0);
        buffer_text(&text, ".");
    }
    append_wins(&text, by_channels, cheapest);
    append_guarantee(&text, sorted, reference);
    if (dearest != other) {
        buffer_text(&text, " The dearest is ");
        append_name(&text, dearest, 0);
        buffer_format(&text, ", with %s times the flops of ",
                      factor_text(flops_over(dearest, reference)).text);
        append_name(&text, reference, 0);
        buffer_text(&text, ".");
    }
    add_effect(effects, "algorithm", NULL, "The cheapest", &text);
}

/* The points of one method along an axis. */
typedef struct {
    const parameter *kind;
    key_set varied;
    int words;       /* in axis_words, or -1 */
    bool is_ordered; /* by its values; otherwise by the flops */
    json_t *points;
} series;

static void series_clear(series *along)
{
    json_decref(along->points);
}

/* The place of a point on an axis, or NaN. That of an ensemble also has its row of axis_words. */
static double place_of(const json_t *point, const parameter *kind, int *words)
{
    double value = get_real(point, kind->key);
    if (key_bit(kind) == KEY_OF(ENSEMBLE)) {
        SCOPED(free_text) char *name = ensemble_kind(point, &value);
        *words = words_for(name);
    } else if (kind->type == TEXT_VALUE && !parse_real(get_text(point, kind->key), &value)) {
        value = NAN;
    }
    return value;
}

static series series_of(const json_t *points, const parameter *kind, key_set varied)
{
    series along = {kind, varied, words_for(kind->key), true, NULL};
    json_auto_t *places = json_array();
    int first_words = along.words;
    FOR_EACH_ROW (point, points) {
        int words = along.words;
        double place = place_of(point, kind, &words);
        first_words = point_index == 0 ? words : first_words;
        along.is_ordered &= !isnan(place) && words == first_words;
        json_auto_t *entry =
            json_pack("{so sI}", "x", json_measure(place), "index", (json_int_t)point_index);
        insert_sorted(places, entry, "x");
    }
    along.words = along.is_ordered ? first_words : along.words;
    along.points = along.is_ordered ? json_array() : by_flops(points);
    FOR_EACH_ROW (entry, along.is_ordered ? places : NULL)
        json_array_append(along.points, json_array_get(points, (size_t)get_real(entry, "index")));
    return along;
}

/* "2050 ± 20 at ρ = 0" */
static void append_reading(buffer *out, const series *along, const json_t *point)
{
    int words = along->words;
    SCOPED(free_text) char *label = label_of(point, key_bit(along->kind));
    buffer_text(out, estimate_text(point, "flops_mean", " ± ").text);
    if (words >= 0 && axis_words[words].before)
        buffer_format(out, " at %s%s%s", axis_words[along->words].before,
                      compact(place_of(point, along->kind, &words)).text,
                      axis_words[along->words].after);
    else if (*label)
        buffer_format(out, " %s %s", strchr(label, '=') ? "at" : "with", label);
    else
        buffer_text(out, " by default");
}

/* The ends would mislead if the flops turn between them. */
static void append_turn(buffer *out, const series *along)
{
    json_auto_t *sorted = by_flops(along->points);
    const json_t *first = json_array_get(along->points, 0), *last = last_row(along->points);
    for (int is_peak = 0; is_peak < 2; is_peak++) {
        const json_t *extreme = is_peak ? last_row(sorted) : json_array_get(sorted, 0);
        ratio_verdict beyond = is_peak ? RATIO_MORE : RATIO_LESS;
        if (flops_over(extreme, first).verdict == beyond &&
            flops_over(extreme, last).verdict == beyond) {
            buffer_format(out, " In between they %s to ", is_peak ? "rise" : "fall");
            append_reading(out, along, extreme);
            buffer_text(out, ".");
        }
    }
}

static void append_span(buffer *out, const series *along)
{
    const json_t *first = json_array_get(along->points, 0), *last = last_row(along->points);
    mean_ratio found = flops_over(last, first);
    buffer_text(out, "The mean flops of ");
    append_name(out, first, along->varied);
    buffer_format(out, " %s from ",
                  !along->is_ordered            ? "range"
                  : found.verdict == RATIO_MORE ? "rise"
                  : found.verdict == RATIO_LESS ? "fall"
                                                : "go");
    append_reading(out, along, first);
    buffer_text(out, " to ");
    append_reading(out, along, last);
    buffer_format(out, ", a factor of %s", factor_text(found).text);
    append_case(out, first, along->varied);
    append_turn(out, along);
}

static void append_percentile(buffer *out, const series *along)
{
    const json_t *first = json_array_get(along->points, 0), *last = last_row(along->points);
    if (!isnan(get_real(first, "flops_p99") + get_real(last, "flops_p99")))
        buffer_format(out, " The 99th percentile of %s goes from %s to %s.",
                      get_text(first, "algorithm"), estimate_value(first, "flops_p99").text,
                      estimate_value(last, "flops_p99").text);
}

/* The factor of another method between the same two values, by which `factors` is sorted. */
static void add_factor(json_t *factors, const json_t *points, const series *lead)
{
    const json_t *first = NULL, *last = NULL;
    const char *key = lead->kind->key;
    FOR_EACH_ROW (point, points) {
        first = same_field(point, json_array_get(lead->points, 0), key) ? point : first;
        last = same_field(point, last_row(lead->points), key) ? point : last;
    }
    if (!first || !last)
        return;
    mean_ratio found = flops_over(last, first);
    SCOPED(buffer_clear) buffer text = {0};
    buffer_format(&text, "%s for ", factor_text(found).text);
    append_name(&text, first, lead->varied);
    json_auto_t *row = json_object();
    put_real(row, "ratio", found.value);
    put_text(row, "text", text.data);
    insert_sorted(factors, row, "ratio");
}

static void append_factors(buffer *out, const json_t *factors)
{
    size_t count = json_array_size(factors);
    if (count > MOST_OTHERS_NAMED) {
        buffer_format(out, " For the %zu others the factor runs from %s to %s.", count,
                      get_text(json_array_get(factors, 0), "text"),
                      get_text(last_row(factors), "text"));
        return;
    }
    FOR_EACH_ROW (row, factors)
        buffer_format(out, "%s%s%s", row_index == 0 ? " The factor is " : joint(row_index, count),
                      get_text(row, "text"), row_index + 1 == count ? "." : "");
}

static void add_axis_effect(json_t *effects, const series *lead, const json_t *factors)
{
    SCOPED(buffer_clear) buffer text = {0};
    append_span(&text, lead);
    append_factors(&text, factors);
    append_percentile(&text, lead);
    SCOPED(free_text)
    char *name = lead->words >= 0 ? format_text("%s", axis_words[lead->words].words)
                                  : format_text("the %s", lead->kind->key);
    for (char *at = name; (at = strchr(at, '_'));)
        *at = ' ';
    SCOPED(free_text) char *topic = format_text("%c%s", toupper(*name), name + 1);
    const char *kind = lead->varied & KEY_OF(N)         ? "size"
                       : lead->kind->roles & OF_CHANNEL ? "channel"
                                                        : "setting";
    add_effect(effects, kind, name, topic, &text);
}

/* The first method of the contest that has several values leads. */
static void add_axis(json_t *effects, const json_t *points, const json_t *contest,
                     const parameter *kind)
{
    key_set varied = key_bit(kind) == KEY_OF(N) ? SIZE_KEYS : key_bit(kind);
    json_auto_t *groups = group_experiments(points, varied), *factors = json_array();
    SCOPED(series_clear) series lead = {0};
    FOR_EACH_ROW (point, contest) {
        SCOPED(free_text) char *key = experiment_key(point, varied);
        const json_t *own = json_object_get(groups, key);
        if (lead.points)
            add_factor(factors, own, &lead);
        else if (json_array_size(own) > 1)
            lead = series_of(own, kind, varied);
        json_object_del(groups, key);
    }
    if (lead.points)
        add_axis_effect(effects, &lead, factors);
}

static void add_lone_point(json_t *effects, const json_t *point)
{
    SCOPED(buffer_clear) buffer text = {0};
    append_name(&text, point, 0);
    buffer_format(&text, " takes %s flops in the mean, and at most %s on 99%% of the bases",
                  estimate_text(point, "flops_mean", " ± ").text,
                  estimate_value(point, "flops_p99").text);
    append_case(&text, point, 0);
    add_effect(effects, "point", NULL, "The cost", &text);
}

static void own_up_to_failures(json_t *effects, const json_t *points)
{
    double failures = 0;
    FOR_EACH_ROW (point, points)
        failures += get_real(point, "failures");
    FOR_EACH_ROW (row, failures > 0 ? effects : NULL)
        json_object_set_new(row, "text",
                            json_sprintf("%s The run's failed trials are in none of its means.",
                                         get_text(row, "text")));
}

json_t *find_effects(const json_t *points, const char *reference)
{
    json_t *effects = json_array();
    json_auto_t *every = costed(points), *distinct = distinct_experiments(every, 0);
    json_t *first = main_point(distinct, reference);
    if (!first)
        return effects;
    json_auto_t *by_channels = group_experiments(distinct, keys_with(OF_METHOD));
    SCOPED(free_text) char *channels = experiment_key(first, keys_with(OF_METHOD));
    const json_t *methods = json_object_get(by_channels, channels);
    double delta = isnan(get_real(first, "delta")) ? main_delta(methods) : get_real(first, "delta");
    json_auto_t *contest = contest_at(methods, first, delta);
    if (differing_keys(contest) & KEY_OF(ALGORITHM))
        add_cheapest(effects, contest, by_channels);
    key_set of_others = keys_with(DERIVED) | KEY_OF(ALGORITHM) | KEY_OF(ROWS);
    key_set axes = differing_keys(distinct) & ~of_others;
    FOR_EACH_KEY (kind, axes)
        add_axis(effects, distinct, contest, kind);
    if (json_array_size(effects) == 0)
        add_lone_point(effects, first);
    own_up_to_failures(effects, distinct);
    return effects;
}
