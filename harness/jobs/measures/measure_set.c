#include "harness/jobs/measures/measure_set.h"

#include "analysis/ratios/paired.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_AT_ONCE = 512
};

static kept_measure declare(const measure *m, tally_layout *layout, const sampling *samples,
                            const char *prefix)
{
    kept_measure kept = {.row = m, .sum = NO_SLOT, .squares = NO_SLOT, .distribution = NO_SLOT};
    char name[SLOT_NAME_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, m->name);
    if (m->kind != WHOLE_MEASURE)
        kept.sum = declare_slot(layout, m->kind == FLAG_MEASURE ? SUM_SLOT : REAL_SLOT, "%s", name);
    bool has_grid = m->kind == LOGARITHM_MEASURE || m->kind == RATE_MEASURE;
    if (m->kind == SQUARED_MEASURE || has_grid)
        kept.squares = declare_slot(layout, REAL_SLOT, "%s squared", name);
    if (m->kind == WHOLE_MEASURE || has_grid)
        kept.distribution = declare_slot(layout, DISTRIBUTION_SLOT, "%s", name);
    if (m->kind == RATE_MEASURE)
        kept.paired = declare_blocks(layout, REAL_SLOT, SAMPLE_BLOCKS, "block", name);
    if (m->statistics & STATISTIC_CI95 && samples->distinct) {
        slot_kind kind = m->kind == WHOLE_MEASURE ? SUM_SLOT : REAL_SLOT;
        kept.values = declare_sample_blocks(layout, kind, samples, name);
        snprintf(name, sizeof name, "%s%s trials", prefix, m->name);
        kept.trials = declare_sample_blocks(layout, SUM_SLOT, samples, name);
    }
    return kept;
}

void measures_declare(measure_set *set, tally_layout *layout, const point *at, unsigned rows,
                      const sampling *samples, const char *prefix)
{
    unsigned offered = point_offers(at);
    offered |= batch_contract(at).finished & ~RUN_LAWS ? NEEDS_GOAL : 0;
    *set = (measure_set){.rows = rows, .offered = offered, .samples = samples};
    for (const measure *m = measure_table; m->name; m++)
        if (m->rows & rows && !(m->needs & ~offered))
            set->kept[set->count++] = declare(m, layout, samples, prefix);
}

const kept_measure *measures_find(const measure_set *set, const char *name)
{
    for (int k = 0; k < set->count; k++)
        if (strcmp(set->kept[k].row->name, name) == 0)
            return &set->kept[k];
    return NULL;
}

/* Trials that follow each other and all passed, and either all have a basis or none has. Where sums
 * are kept by sample, they are of one group. */
typedef struct {
    const batch *trials;
    int from, count;
    uint64_t first;
    const sampling *samples;
    uint64_t sample;
    uint64_t varies[COUNT_KINDS]; /* the bits in which a count differs from that of the first */
} stretch;

/* `sum` is that of so many trials. */
static void add_to_blocks(const kept_measure *kept, const stretch *run, int trials, double sum,
                          tally *sums)
{
    if (kept->values.count == 0)
        return;
    blocks_add(sums, kept->trials, run->sample, trials);
    blocks_add(sums, kept->values, run->sample, sum);
}

/* Many counts are the same in every trial, and those are added once for all. */
static void add_wholes(const kept_measure *kept, const stretch *run, tally *sums)
{
    const measure m = *kept->row;
    const count_record *reports = run->trials->reports + run->from;
    distribution *d = &sums->distributions[kept->distribution];
    uint64_t values[MOST_AT_ONCE];
    bool one_by_one = false;
    if (m.read) {
        for (int i = 0; i < run->count; i++) {
            double value = m.read(run->trials, run->from + i, m.which);
            one_by_one |= isnan(value);
            values[i] = isnan(value) ? UNKNOWN_COUNT : (uint64_t)(int64_t)value;
        }
    } else {
        /* Only UNKNOWN_COUNT has its top bit set. */
        one_by_one |= (reports->counts[m.which] | run->varies[m.which]) >> 63;
        if (!one_by_one && !run->varies[m.which]) {
            distribution_add_run(d, reports->counts[m.which], run->first, run->count);
            add_to_blocks(kept, run, run->count, (double)reports->counts[m.which] * run->count,
                          sums);
            return;
        }
#pragma GCC unroll 4
        for (int i = 0; i < run->count; i++)
            values[i] = reports[i].counts[m.which];
    }
    if (!one_by_one) {
        uint64_t sum = 0;
        distribution_add_all(d, values, run->first, run->count);
        for (int i = 0; kept->values.count > 0 && i < run->count; i++)
            sum += values[i];
        add_to_blocks(kept, run, run->count, (double)sum, sums);
    }
    for (int i = 0; one_by_one && i < run->count; i++) {
        if (values[i] == UNKNOWN_COUNT)
            continue;
        distribution_add(d, values[i], run->first + i);
        add_to_blocks(kept, run, 1, (double)values[i], sums);
    }
}

static void add_flags(const kept_measure *kept, const stretch *run, tally *sums)
{
    const measure m = *kept->row;
    double count = 0;
    for (int i = run->from, end = i + run->count; i < end; i++)
        count += m.read(run->trials, i, m.which);
    if (isnan(count))
        sums->unmeasured[SUM_SLOT][kept->sum] = true;
    else
        sums->sums[kept->sum] += (uint64_t)count;
}

static void add_reals(const kept_measure *kept, const stretch *run, tally *sums)
{
    const measure m = *kept->row;
    double values[MOST_AT_ONCE];
    double spoilt = 0; /* NaN once a value is not finite */
    for (int i = 0; i < run->count; i++)
        values[i] = m.read(run->trials, run->from + i, m.which);
#pragma GCC unroll 4
    for (int i = 0; i < run->count; i++)
        spoilt += 0 * values[i];
    if (isnan(spoilt))
        sums->unmeasured[REAL_SLOT][kept->sum] = true;
    else if (m.kind != SQUARED_MEASURE)
        exact_add_all(&sums->reals[kept->sum], values, run->count);
    for (int i = 0; m.kind != REAL_MEASURE && i < run->count; i++) {
        double x = values[i];
        if (m.kind == SQUARED_MEASURE ? !isnormal(x * x) : !isfinite(x)) {
            sums->unmeasured[REAL_SLOT][kept->squares] = true;
            continue;
        }
        exact_add(&sums->reals[kept->squares], x * x);
        if (m.kind == LOGARITHM_MEASURE)
            distribution_add(&sums->distributions[kept->distribution],
                             (uint64_t)(ceil(x * GRID_PER_UNIT) + GRID_ZERO), run->first + i);
        if (m.kind == RATE_MEASURE) {
            distribution_add(&sums->distributions[kept->distribution],
                             STEP_OF_NO_RATE - (uint64_t)(x * STEPS_PER_BIT), run->first + i);
            blocks_add(sums, kept->paired, sample_of(run->samples, run->first + i), x);
        }
        add_to_blocks(kept, run, 1, x, sums);
    }
}

static void add_stretch(const measure_set *set, stretch *run, bool has_basis, tally *sums)
{
    const count_record *reports = run->trials->reports + run->from;
    for (int i = 1; i < run->count; i++)
        for (int kind = 0; kind < COUNT_KINDS; kind++)
            run->varies[kind] |= reports[i].counts[kind] ^ reports->counts[kind];
    for (const kept_measure *kept = set->kept; kept < set->kept + set->count; kept++) {
        if (kept->row->kind == WHOLE_MEASURE)
            add_wholes(kept, run, sums);
        else if (kept->row->kind == FLAG_MEASURE)
            add_flags(kept, run, sums);
        else if (has_basis)
            add_reals(kept, run, sums);
    }
}

void measures_add(const measure_set *set, const batch *trials, int from, int end, uint64_t first,
                  tally *sums)
{
    while (set->count > 0 && from < end) {
        if (trials->causes[from]) {
            from++;
            continue;
        }
        stretch run = {trials, from, .first = first + from, .samples = set->samples};
        bool has_basis = batch_has_basis(trials, from);
        int last = end < from + MOST_AT_ONCE ? end : from + MOST_AT_ONCE;
        if (set->samples->distinct) {
            uint64_t left = left_in_group(set->samples, run.first);
            last = left < (uint64_t)(last - from) ? from + (int)left : last;
            run.sample = sample_of(set->samples, run.first);
        }
        while (from < last && !trials->causes[from] && batch_has_basis(trials, from) == has_basis)
            from++;
        run.count = from - run.from;
        add_stretch(set, &run, has_basis, sums);
    }
}
