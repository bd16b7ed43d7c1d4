#include "harness/jobs/sweep/sweep_rows.h"

#include "counters/cost_model.h"
#include "harness/jobs/rows.h"
#include "harness/jobs/sweep/shares.h"
#include "harness/jobs/word_counts.h"

#include <math.h>
#include <stdlib.h>

static double ratio(wide part, wide whole)
{
    return (double)part / (double)whole;
}

/* A count that some trials lack has no statistics. */
static const distribution *of_every_trial(const tally *sums, int kind, uint64_t passed)
{
    static const distribution empty;
    const distribution *d = tally_distribution(sums, kind);
    return d->samples == passed ? d : &empty;
}

static void put_time(json_t *row, const point *at, const tally *sums, uint64_t trials)
{
    bool ran = at->method->measures & MEASURES_TIME;
    put_real(row, "time_ns", ran ? ratio(sums->sums[NANOSECONDS], trials) : NAN);
    put_text(row, "time_path", point_path(at, trials));
    put_real(row, "time_fallback_share", ran ? tally_sum(sums, FELL_BACK) / (double)trials : NAN);
}

static double length_half_width(const tally *sums, uint64_t bases)
{
    double mean = tally_mean(sums, SHORTEST_GS, bases), count = (double)bases;
    double variance = tally_mean(sums, SQUARED_SHORTEST_GS, bases) - mean * mean;
    return half_interval(sqrt((variance < 0 ? 0 : variance) * count / (count - 1)), bases);
}

static json_t *point_row(const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    uint64_t passed = trials - sums->failures;
    const distribution *flops = of_every_trial(sums, COUNT_FLOPS, passed);
    uint64_t bases = passed;
    if (stage->at->options.word_length)
        bases -=
            (uint64_t)sums->distributions[first_word_count(stage->at) + WORDS_NOT_UNIMODULAR].sum;
    bool has_goal = batch_contract(stage->at).finished & ~RUN_LAWS;
    json_t *row = point_keys(stage->at);
    double error = 0;
    put_integer(row, "trials", trials);
    put_integer(row, "failures", sums->failures);
    put_integer(row, "refused", (uint64_t)sums->sums[REFUSED]);
    put_text(row, "own_counts", own_counts_of(stage->at));
    for (int kind = 0; kind < DISTRIBUTIONS; kind++)
        error = fmax(error, put_distribution(row, distribution_name(kind),
                                             of_every_trial(sums, kind, passed)));
    put_real(row, "percentile_error", error);
    put_real(row, "real_flops_mean",
             distribution_mean(flops) *
                 (stage->at->options.real_entries ? 1 : REAL_FLOPS_PER_COMPLEX));
    json_object_set_new(row, "flops_worst_case", point_worst_flops(stage->at));
    put_worst_operations(row, "", stage->at);
    put_word_counts(row, stage->at, sums, first_word_count(stage->at));
    json_object_set_new(row, "costliest_trial", sampled(flops, flops->largest_trial));
    for (int kind = 0; kind < QUALITY_KINDS; kind++)
        put_statistic(row, quality_name(kind), "mean", json_measure(tally_mean(sums, kind, bases)));
    put_real(row, "shortest_gs_length_ci95",
             stage->at->full_quality ? length_half_width(sums, bases) : NAN);
    put_conditioning(row, stage->at->full_quality ? sums : NULL, full_slots);
    put_real(row, "fully_reduced_share", has_goal ? ratio(sums->sums[FINISHED], passed) : NAN);
    put_real(row, "b1_bound_share", ratio(sums->sums[B1_BOUND], passed));
    put_real(row, "same_transform_share",
             is_single(&stage->at->options) ? ratio(sums->sums[SAME_TRANSFORM], passed) : NAN);
    put_time(row, stage->at, sums, trials);
    for (int e = 0; e < stage->events->count; e++) {
        char *key = format_text("papi_%s", stage->events->name[e]);
        int kind = exported_count(stage->events->name[e]);
        bool unknown = kind >= 0 && tally_distribution(sums, kind)->samples != passed;
        put_real(row, key,
                 unknown ? NAN : ratio(sums->sums[EVENTS + 2 * e], sums->sums[EVENTS + 2 * e + 1]));
        free(key);
    }
    return row;
}

static json_t *tail_rows(const sweep_stage *stage, const tally *sums)
{
    static const int counts[] = {COUNT_SWAPS,      COUNT_ITERATIONS, COUNT_FLOPS,
                                 COUNT_REAL_MULTS, COUNT_REAL_ADDS,  COUNT_REAL_DIVS,
                                 COUNT_REAL_SQRTS};
    tail_table table = {.rows = json_array(), .point = stage->index, .most_rows = stage->tail_rows};
    for (int i = 0; i < LENGTH(counts); i++)
        add_tail(&table, count_name(counts[i]), tally_distribution(sums, counts[i]), NULL);
    if (stage->at->full_quality)
        add_conditioning_tails(&table, sums, full_slots);
    return table.rows;
}

json_t *sweep_rows(const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    json_t *failed = json_array();
    add_failure_rows(failed, stage->at, sums);
    json_t *rows = json_pack("{s[o]soso}", "points", point_row(stage, sums, trials),
                             "failed_trials", failed, "tails", tail_rows(stage, sums));
    if (stage->typed) {
        contract terms = shares_contract(stage->at, stage->typed);
        json_object_set_new(
            rows, "conditions",
            shares_rows(stage->at, &terms, sums, first_share(stage), trials - sums->failures));
    }
    return rows;
}
