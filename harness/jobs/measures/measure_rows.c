#include "harness/jobs/measures/measure_rows.h"

#include "harness/jobs/measures/tail_limits.h"
#include "harness/jobs/measures/tails.h"

#include <math.h>

/* NaN where there is none. */
typedef struct {
    double mean, sd, ci95, p50, p99, max, p01;
    limits of_p01;
    double percentile_error;
} summary;

static const summary unmeasured = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, {NAN, NAN}, 0};

static double from_grid(uint64_t step)
{
    return ((double)step - GRID_ZERO) / GRID_PER_UNIT;
}

static summary summarise(const distribution *d, uint64_t samples)
{
    if (d->samples == 0)
        return unmeasured;
    uint64_t error;
    summary found = {.mean = distribution_mean(d),
                     .sd = distribution_deviation(d),
                     .p50 = (double)distribution_percentile(d, 50, &error),
                     .p99 = (double)distribution_percentile(d, 99, &error),
                     .max = (double)d->largest};
    found.ci95 = half_interval(found.sd, samples);
    found.percentile_error = error ? (double)error / found.p50 : 0;
    return found;
}

/* Returns the relative error of the percentiles that it puts. */
static double put_summary(json_t *row, const char *name, unsigned wanted, bool whole, summary found)
{
    json_t *(*ranked)(double) = whole ? json_count : json_measure;
    const struct {
        unsigned statistic;
        const char *suffix;
        json_t *(*form)(double);
        double value;
    } fields[] = {{STATISTIC_MEAN, "mean", json_measure, found.mean},
                  {STATISTIC_SD, "sd", json_measure, found.sd},
                  {STATISTIC_CI95, "ci95", json_measure, found.ci95},
                  {STATISTIC_P01, "p01", json_measure, found.p01},
                  {STATISTIC_P01, "p01_lower", json_measure, found.of_p01.lower},
                  {STATISTIC_P01, "p01_upper", json_measure, found.of_p01.upper},
                  {STATISTIC_P50, "p50", ranked, found.p50},
                  {STATISTIC_P99, "p99", ranked, found.p99},
                  {STATISTIC_MAX, "max", ranked, found.max},
                  {STATISTIC_SHARE, "share", json_measure, found.mean}};
    for (int f = 0; f < LENGTH(fields); f++)
        if (wanted & fields[f].statistic)
            put_statistic(row, name, fields[f].suffix, fields[f].form(fields[f].value));
    return wanted & (STATISTIC_P50 | STATISTIC_P01) ? found.percentile_error : 0;
}

double put_distribution(json_t *row, const char *name, const distribution *d, uint64_t samples)
{
    return put_summary(row, name, SIX_STATISTICS, true, summarise(d, samples));
}

const distribution *measured_distribution(const kept_measure *kept, const tally *sums,
                                          uint64_t trials)
{
    static const distribution empty;
    const distribution *d = tally_distribution(sums, kept->distribution);
    return d->samples == trials ? d : &empty;
}

static summary summarise_real(const kept_measure *kept, const tally *sums, uint64_t bases)
{
    summary found = unmeasured;
    if (kept->row->kind == LOGARITHM_MEASURE) {
        const distribution *d = measured_distribution(kept, sums, bases);
        uint64_t error;
        if (d->samples == 0)
            return unmeasured;
        found.p50 = from_grid(distribution_percentile(d, 50, &error));
        found.p99 = from_grid(distribution_percentile(d, 99, &error));
        found.max = from_grid(d->largest);
    }
    found.mean = tally_mean(sums, kept->sum, bases);
    if (kept->squares != NO_SLOT)
        found.sd = tally_deviation(sums, kept->sum, kept->squares, bases);
    found.ci95 = half_interval(found.sd, bases);
    return found;
}

static double rate_of(double step)
{
    return (STEP_OF_NO_RATE - step) / STEPS_PER_BIT;
}

/* The trials that clipping left no basis are the worst, so there is no rate without them. */
static summary summarise_rate(const kept_measure *kept, const tally *sums, uint64_t passed,
                              uint64_t group)
{
    const distribution *d = measured_distribution(kept, sums, passed);
    if (d->samples == 0)
        return unmeasured;
    uint64_t error;
    summary found = summarise_real(kept, sums, passed);
    limits steps = p99_limits(d, group);
    found.p01 = rate_of((double)distribution_percentile(d, 99, &error));
    found.of_p01 = (limits){rate_of(steps.upper), rate_of(steps.lower - 1)};
    found.percentile_error = (double)error / fmax(found.p01 * STEPS_PER_BIT, 1);
    return found;
}

static summary summarise_measure(const kept_measure *kept, const tally *sums, uint64_t passed,
                                 uint64_t bases, uint64_t group)
{
    summary found = unmeasured;
    if (kept->row->kind == WHOLE_MEASURE)
        found = summarise(measured_distribution(kept, sums, passed), passed);
    else if (kept->row->kind == FLAG_MEASURE)
        found.mean = tally_sum(sums, kept->sum) / (double)passed;
    else if (kept->row->kind == RATE_MEASURE)
        found = summarise_rate(kept, sums, passed, group);
    else
        found = summarise_real(kept, sums, bases);
    if (kept->values.count > 0 && !isnan(found.ci95))
        found.ci95 = blocks_half_interval(sums, kept->trials, kept->values);
    return found;
}

double put_measures(json_t *row, const measure_set *set, const tally *sums, uint64_t passed)
{
    const kept_measure *next = set->kept, *lost = measures_find(set, "not_unimodular");
    uint64_t bases = passed - (lost ? (uint64_t)sums->distributions[lost->distribution].sum : 0);
    double error = 0;
    for (const measure *m = measure_table; m->name; m++) {
        if (!(m->rows & set->rows) || m->listed_with & ~set->offered)
            continue;
        bool is_taken = next < set->kept + set->count && next->row == m;
        summary found = is_taken
                            ? summarise_measure(next++, sums, passed, bases, set->samples->group)
                            : unmeasured;
        error =
            fmax(error, put_summary(row, m->name, m->statistics, m->kind == WHOLE_MEASURE, found));
    }
    return error;
}

json_t *tail_rows(const measure_set *set, const tally *sums, int most_rows)
{
    json_t *rows = json_array();
    for (const kept_measure *kept = set->kept; kept < set->kept + set->count; kept++) {
        bool is_real = kept->row->kind == LOGARITHM_MEASURE;
        if (kept->row->statistics & STATISTIC_TAIL &&
            !(is_real && sums->unmeasured[REAL_SLOT][kept->squares]))
            add_tail(rows, most_rows, kept->row->name, tally_distribution(sums, kept->distribution),
                     set->samples->group, is_real ? from_grid : NULL);
    }
    return rows;
}
