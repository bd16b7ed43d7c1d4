#include "harness/jobs/sweep/far_tails.h"

#include "analysis/rows/results.h"
#include "harness/jobs/measures/measure_rows.h"
#include "harness/jobs/measures/tail_limits.h"
#include "support/scoped.h"

#include <math.h>
#include <stdlib.h>

/* A distribution counts trials, so it gets each count with the trial's weight in the bits above:
 * 2 halvings + is_plain. Its bins widen from the low bits, and never join two weights. */
#define WEIGHT_SHIFT 56

/* The table ends with its first row below this. */
#define LEAST_SHARE 1e-13
/* With fewer, a few heavy trials that were not drawn may outweigh all that were. */
#define ENOUGH_HITS 10
/* Rows with too few hits show costly channels that are seldom drawn. Once the share has fallen by
 * this factor over such rows, a later one that has enough may have them only by luck. */
#define MOST_DOUBTFUL_FALL 5
/* The upper limit allows for one more trial, so many times as heavy as the heaviest that was drawn.
 * Without it, a run that lacks the heavy trials is both too low and too sure of itself. */
#define UNSEEN_WEIGHT 6
/* Of a share, the most that failed and undrawn channels may add to it. */
#define MOST_UNKNOWN 0.1

enum {
    ROWS_PER_PLAIN_ROW = 4 /* as many times the decades */
};

void far_tails_declare(far_slots *slots, tally_layout *layout)
{
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        slots->counts[kind] = NO_SLOT;
    for (const measure *m = measure_table; m->name; m++)
        if (m->statistics & STATISTIC_TAIL && !m->read)
            slots->counts[m->which] =
                declare_slot(layout, DISTRIBUTION_SLOT, "%s by weight", m->name);
    slots->plain_trials = declare_slot(layout, SUM_SLOT, "plain_trials");
    slots->passed_weight = declare_slot(layout, REAL_SLOT, "passed weight");
    slots->failed_weight = declare_slot(layout, REAL_SLOT, "failed weight");
}

void far_tails_add(const far_slots *slots, const batch *trials, int i, channel_weight weight,
                   tally *sums)
{
    exact_add(&sums->reals[trials->causes[i] ? slots->failed_weight : slots->passed_weight],
              weight_of(weight.halvings));
    if (trials->causes[i])
        return;
    uint64_t mark = (uint64_t)(2 * weight.halvings + weight.is_plain) << WEIGHT_SHIFT;
    sums->sums[slots->plain_trials] += weight.is_plain;
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        uint64_t value = trials->reports[i].counts[kind];
        if (slots->counts[kind] == NO_SLOT)
            continue;
        if (value == UNKNOWN_COUNT)
            sums->unmeasured[DISTRIBUTION_SLOT][slots->counts[kind]] = true;
        else
            distribution_add(&sums->distributions[slots->counts[kind]], mark | value, 0);
    }
}

double failure_share(const far_slots *slots, const tally *sums)
{
    double failed = tally_mean(sums, slots->failed_weight, 1);
    return failed / (failed + tally_mean(sums, slots->passed_weight, 1));
}

/* Of some trials. */
typedef struct {
    double weight, squares, heaviest;
    uint64_t plain;
} mass;

static mass joined(mass a, mass b)
{
    return (mass){a.weight + b.weight, a.squares + b.squares, fmax(a.heaviest, b.heaviest),
                  a.plain + b.plain};
}

/* So many trials of equal weight would say as much. */
static double effective_hits(mass of)
{
    return of.weight > 0 ? of.weight * of.weight / of.squares : 0;
}

typedef struct {
    uint64_t value; /* the upper end of its bin */
    mass own, above;
} step;

static int by_value(const void *one, const void *other)
{
    const step *a = one, *b = other;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : (a->own.weight > b->own.weight) - (a->own.weight < b->own.weight);
}

/* One for each value, rising. To be freed. */
static step *steps_of(const distribution *d, int *count)
{
    SCOPED(free_array) histogram_cell *cells = distribution_sorted(d);
    step *steps = allocate(d->used, sizeof *steps);
    for (int i = 0; i < d->used; i++) {
        uint64_t end = ((cells[i].key + 1) << d->shift) - 1, mark = end >> WEIGHT_SHIFT;
        double each = weight_of((int)mark / 2), weight = each * (double)cells[i].weight;
        steps[i] = (step){.value = end - (mark << WEIGHT_SHIFT),
                          .own = {weight, each * weight, each, mark % 2 * cells[i].weight}};
    }
    qsort(steps, d->used, sizeof *steps, by_value);
    *count = 0;
    for (int i = 0; i < d->used; i++) {
        if (*count > 0 && steps[*count - 1].value == steps[i].value)
            steps[*count - 1].own = joined(steps[*count - 1].own, steps[i].own);
        else
            steps[(*count)++] = steps[i];
    }
    for (int i = *count - 1; i > 0; i--)
        steps[i - 1].above = joined(steps[i].above, steps[i].own);
    return steps;
}

/* The share whose odds are z deviations out in a gamma law, by Wilson and Hilferty's cube. The
 * squared relative error of the odds is the sum of those of the two weights. */
static double share_at(double z, mass above, mass below)
{
    double spread = (1 / effective_hits(above) + 1 / effective_hits(below)) / 9;
    double odds = above.weight / below.weight * pow(1 - spread + z * sqrt(spread), 3);
    return odds / (1 + odds);
}

/* After Fay and Feuer's limits for a weighted sum of rare events. */
static limits weighted_limits(mass above, mass below)
{
    double unseen = fmin(UNSEEN_WEIGHT * above.heaviest, weight_of(0));
    mass more = joined(above, (mass){.weight = unseen, .squares = unseen * unseen});
    return (limits){share_at(-Z_95, above, below), share_at(Z_95, more, below)};
}

/* These assume nothing, and say nothing of what is rarer than one in the plain trials. */
static limits plain_limits(mass above, mass below)
{
    uint64_t trials = above.plain + below.plain;
    return trials > 0 ? share_limits(above.plain, trials, 1) : (limits){0, 1};
}

/* `unknown` is the share of the channels that failed or cannot be drawn, which may be above any
 * value. */
static void add_far_tail(json_t *rows, int most_rows, const char *name, const distribution *d,
                         double unknown)
{
    int count;
    SCOPED(free_array) step *steps = steps_of(d, &count);
    double fall = pow(LEAST_SHARE, 1.0 / (most_rows - 2)), next = 1, share = 1, most = 1;
    double doubtful_fall = 1;
    mass below = {0};
    for (int i = 0; i < count && share >= LEAST_SHARE; i++) {
        mass above = steps[i].above;
        below = joined(below, steps[i].own);
        share = above.weight / (above.weight + below.weight);
        if (i > 0 && effective_hits(steps[i - 1].above) < ENOUGH_HITS)
            doubtful_fall *= steps[i - 1].above.weight / above.weight;
        bool reliable = doubtful_fall < MOST_DOUBTFUL_FALL &&
                        effective_hits(above) >= ENOUGH_HITS && unknown <= MOST_UNKNOWN * share;
        if (count > most_rows && share > next && share >= LEAST_SHARE)
            continue;
        next = share * fall;
        limits range =
            reliable && share < 0.5 ? weighted_limits(above, below) : plain_limits(above, below);
        most = fmin(range.upper + unknown, reliable ? 1 : most);
        json_t *row = add_row(rows);
        put_text(row, "count", name);
        put_integer(row, "value", steps[i].value);
        put_real(row, "ccdf", share);
        put_real(row, "lower", fmin(range.lower * (1 - unknown), share));
        put_real(row, "upper", fmax(most, share));
        put_real(row, "effective_hits", floor(effective_hits(above)));
        put_flag(row, "reliable", reliable);
    }
}

json_t *far_tail_rows(const far_slots *slots, const measure_set *set, const tally *sums, int n,
                      int most_rows)
{
    json_t *rows = json_array();
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        if (slots->counts[kind] != NO_SLOT)
            add_far_tail(rows, ROWS_PER_PLAIN_ROW * most_rows, count_name(kind),
                         tally_distribution(sums, slots->counts[kind]),
                         failure_share(slots, sums) + undrawn_share(n));
    json_auto_t *plain = tail_rows(set, sums, most_rows);
    FOR_EACH_ROW (row, plain) {
        if (!measures_find(set, get_text(row, "count"))->row->read)
            continue;
        put_real(row, "effective_hits", NAN);
        json_object_set_new(row, "reliable", json_null());
        json_array_append(rows, row);
    }
    return rows;
}
