#include "analysis/rows/compare.h"

#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "counters/counts.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

/* The interval of a time knows nothing of how the machine differs between runs, so it gains this
 * share. Where it is missing or narrower, that of the flops serves. */
#define TIMING_NOISE 0.05

typedef struct {
    double value, lower, upper;
} estimate;

static estimate around(double value, double half)
{
    half = isnan(half) ? 0 : half;
    return (estimate){value, value - half, value + half};
}

static estimate mean_of(const json_t *row, const char *name)
{
    return around(get_statistic(row, name, "mean"), get_statistic(row, name, "ci95"));
}

static estimate time_of(const json_t *row, const char *name)
{
    double time = get_real(row, name);
    double share = fmax(get_real(row, "time_ns_ci95") / time,
                        get_real(row, "flops_ci95") / get_real(row, "flops_mean"));
    return around(time, time * (TIMING_NOISE + fmax(share, 0)));
}

/* An earlier release left some limits null, and then the half-width has to serve. Without that too,
 * the rate may be anything. */
static estimate rate_of(const json_t *row, const char *name)
{
    double rate = fmax(get_real(row, name), 0);
    double lower = get_real(row, "ber_lower"), upper = get_real(row, "ber_upper");
    double half = fmin(get_real(row, "ber_ci95"), 1);
    return (estimate){rate, isnan(lower) ? rate - half : fmin(lower, rate),
                      isnan(upper) ? rate + half : fmax(upper, rate)};
}

static estimate any_of(const json_t *row, const char *name)
{
    double count = get_real(row, name);
    return (estimate){count, count > 0, count > 0};
}

typedef struct {
    json_t *moves;
    const json_t *before, *after;
} pair;

static void put_estimate(json_t *row, const char *name, estimate found)
{
    bool has_limits = found.lower < found.upper;
    put_real(row, name, found.value);
    put_statistic(row, name, "lower", json_measure(has_limits ? found.lower : NAN));
    put_statistic(row, name, "upper", json_measure(has_limits ? found.upper : NAN));
}

/* A move is two intervals that do not meet, or a value on one side only. */
static bool note_move(const pair *rows, const char *name,
                      estimate (*read)(const json_t *, const char *))
{
    estimate old = read(rows->before, name), new = read(rows->after, name);
    double rounding = 1e-12 * fabs(old.value);
    if (!(new.lower > old.upper + rounding || new.upper < old.lower - rounding ||
          !isnan(old.value) != !isnan(new.value)))
        return false;
    json_t *row = add_row(rows->moves);
    copy_parameters(row, rows->after, ALL_KEYS);
    put_text(row, "quantity", name);
    put_estimate(row, "old", old);
    put_estimate(row, "new", new);
    put_real(row, "ratio", new.value / old.value);
    return true;
}

static size_t note_counts(const pair *rows)
{
    size_t moved = note_move(rows, "failures", any_of);
    /* A count that one of the releases did not have has not moved. */
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        if (kind <= COUNT_FLOPS_SWAP || !isnan(mean_of(rows->before, count_name(kind)).value +
                                               mean_of(rows->after, count_name(kind)).value))
            moved += note_move(rows, count_name(kind), mean_of);
    moved += note_move(rows, "ber", rate_of);
    return moved + note_move(rows, "reduction_flops", mean_of);
}

/* The keys that keep two rows apart, and the ways of reading behind entries that differ. */
static key_set causes_between(const json_t *row, const json_t *other)
{
    key_set keys = keys_between(row, other);
    return keys & (~keys_with(DERIVED) | (keys & KEY_OF(INPUT_HASH) ? keys_with(OF_READING) : 0));
}

static void explain_unmatched(buffer *out, const json_t *old_points, const json_t *row)
{
    const json_t *nearest = NULL;
    int fewest = PARAMETER_KINDS + 1;
    FOR_EACH_ROW (old, old_points) {
        int count = __builtin_popcountll(causes_between(old, row));
        nearest = count < fewest ? old : nearest;
        fewest = count < fewest ? count : fewest;
    }
    if (nearest && row) {
        buffer_text(out, " The nearest old point and the first new one without a match differ in ");
        append_differences(out, nearest, row, causes_between(nearest, row));
        buffer_text(out, ".");
    }
}

/* Another seed, or another version of the user's own code, is what one may want to compare. */
static void put_differences(json_t *comparison, const json_t *before, const json_t *after,
                            const pair *recoded, const json_t *unmatched)
{
    const json_t *old = table_of(before, "context"), *new = table_of(after, "context");
    SCOPED(buffer_clear) buffer text = {0};
    explain_unmatched(&text, table_of(before, "points"), unmatched);
    if (recoded->after) {
        buffer_format(&text, " The points of %s were matched, though they differ in ",
                      get_text(recoded->after, "algorithm"));
        append_differences(&text, recoded->before, recoded->after,
                           causes_between(recoded->before, recoded->after));
        buffer_text(&text, ".");
    }
    if (!same_field(old, new, "seed"))
        buffer_text(&text, " The seeds differ, so the samples do.");
    put_text(comparison, "differences", text.length ? text.data + 1 : NULL);
}

void compare_results(json_t *comparison, const json_t *before, const json_t *after)
{
    key_set own_code = keys_with(OF_OWN_CODE);
    json_auto_t *old_points = distinct_experiments(table_of(before, "points"), 0);
    json_auto_t *new_points = distinct_experiments(table_of(after, "points"), 0);
    json_auto_t *earlier = group_experiments(old_points, own_code);
    json_t *moves = json_array();
    const json_t *unmatched = NULL;
    pair recoded = {0};
    size_t matched = 0, counts = 0, times = 0;
    FOR_EACH_ROW (row, new_points) {
        SCOPED(free_text) char *key = experiment_key(row, own_code);
        pair rows = {moves, json_array_get(json_object_get(earlier, key), 0), row};
        if (rows.before) {
            matched++;
            counts += note_counts(&rows);
            times += note_move(&rows, "time_ns", time_of);
            recoded = same_experiment(rows.before, row, 0) ? recoded : rows;
        } else if (!unmatched) {
            unmatched = row;
        }
    }
    put_integer(comparison, "matched", matched);
    put_integer(comparison, "only_old", json_array_size(old_points) - matched);
    put_integer(comparison, "only_new", json_array_size(new_points) - matched);
    put_integer(comparison, "counts_moved", counts);
    put_integer(comparison, "times_moved", times);
    put_differences(comparison, before, after, &recoded, unmatched);
    json_object_set_new(comparison, "points", moves);
}

static double relative_half(const json_t *move, const char *side)
{
    return fmax(get_statistic(move, side, "upper") / get_real(move, side) - 1, 0);
}

void print_comparison(const json_t *comparison)
{
    static const char layout[] = "%6s %6s  %-32s %11s %11s %8s\n";
    uint64_t series_shown = 0;
    FOR_EACH_ROW (row, table_of(comparison, "points")) {
        if (row_index == 0)
            printf(layout, "n", "SNR dB", "moved", "old", "new", "ratio");
        print_series_heading(row, &series_shown);
        double ratio = get_real(row, "ratio"),
               half = ratio * hypot(relative_half(row, "old"), relative_half(row, "new"));
        printf(layout, brief(get_real(row, "n")).text, brief(get_real(row, "snr_db")).text,
               get_text(row, "quantity"), estimate_value(row, "old").text,
               estimate_value(row, "new").text,
               supported_digits(ratio, half > 0 ? half : NAN).text);
    }
    printf("%.0f points matched, %.0f only in the old file, %.0f only in the new.\n"
           "%.0f counts and %.0f times moved beyond their intervals.\n",
           get_real(comparison, "matched"), get_real(comparison, "only_old"),
           get_real(comparison, "only_new"), get_real(comparison, "counts_moved"),
           get_real(comparison, "times_moved"));
    if (*get_text(comparison, "differences"))
        print_wrapped(get_text(comparison, "differences"), 0);
}
