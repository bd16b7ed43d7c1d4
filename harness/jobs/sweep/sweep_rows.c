/* From the tally of a sweep's point to its rows. */
#include "harness/jobs/sweep/sweep_job.h"

#include "counters/cost_model.h"
#include "harness/channels/bands.h"
#include "harness/jobs/measures/measure_rows.h"
#include "harness/jobs/measures/rates.h"
#include "harness/jobs/measures/tail_limits.h"
#include "harness/jobs/rows.h"
#include "harness/jobs/sweep/guarantee.h"

#include <math.h>

static uint64_t trials_in_means(const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    const sweep_slots *slots = sums->layout.slots;
    return point_has_weights(stage->at) ? (uint64_t)sums->sums[slots->far.plain_trials]
                                        : trials - sums->failures;
}

/* Empty if some trial that passed lacks the count. */
static const distribution *of_count(const tally *sums, int kind, uint64_t passed)
{
    const sweep_slots *slots = sums->layout.slots;
    return measured_distribution(measures_find(&slots->measures, count_name(kind)), sums, passed);
}

static void put_timing(json_t *row, const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    const sweep_slots *slots = sums->layout.slots;
    uint64_t passed = trials_in_means(stage, sums, trials);
    double timed = point_is_timed(stage->at) ? (double)trials : NAN;
    put_times(row, &slots->timing, sums, timed);
    put_text(row, "time_path", point_has_weights(stage->at) ? NULL : point_path(stage->at, trials));
    if (point_has_weights(stage->at))
        put_text(row, "time_reason",
                 "--importance mixes in bases that are far costlier than usual");
    put_real(row, "time_fallback_share", tally_sum(sums, slots->fell_back) / timed);
    for (int e = 0; e < stage->events->count; e++) {
        int kind = exported_count(stage->events->name[e]);
        bool unknown = kind >= 0 && of_count(sums, kind, passed)->samples != passed;
        double each = timing_event_mean(&slots->timing, sums, e);
        put_statistic(row, "papi", stage->events->name[e], json_measure(unknown ? NAN : each));
    }
    put_timing_doubts(row, &slots->timing, stage->events, sums, timed);
}

static json_t *point_row(const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    const sweep_slots *slots = sums->layout.slots;
    uint64_t passed = trials_in_means(stage, sums, trials);
    const distribution *flops = of_count(sums, COUNT_FLOPS, passed);
    json_t *row = point_keys(stage->at);
    put_integer(row, "trials", trials);
    put_bands(row, stage->at, samples_among(&stage->samples, trials));
    put_integer(row, "failures", sums->failures);
    put_integer(row, "refused", (uint64_t)sums->sums[slots->refused]);
    if (point_has_weights(stage->at)) {
        put_real(row, "failure_share", failure_share(&slots->far, sums));
        put_integer(row, "plain_trials", passed);
    }
    put_text(row, "own_counts", own_counts_of(stage->at));
    put_real(row, "percentile_error", put_measures(row, &slots->measures, sums, passed));
    put_rate_reason(row, stage->at);
    limits p99 = p99_limits(flops, stage->samples.group);
    json_object_set_new(row, "flops_p99_lower", json_count(p99.lower));
    json_object_set_new(row, "flops_p99_upper", json_count(p99.upper));
    put_real(row, "real_flops_mean",
             distribution_mean(flops) *
                 (stage->at->options.real_entries ? 1 : REAL_FLOPS_PER_COMPLEX));
    json_object_set_new(row, "flops_worst_case", point_worst_flops(stage->at));
    put_worst_operations(row, "", stage->at);
    put_requested(row, stage->at);
    uint64_t costliest = trial_number(stage->at->from, flops->largest_trial);
    json_object_set_new(row, "costliest_trial",
                        json_count(flops->samples > 0 ? (double)costliest : NAN));
    put_timing(row, stage, sums, trials);
    return row;
}

json_t *sweep_rows(const sweep_stage *stage, const tally *sums, uint64_t trials)
{
    const sweep_slots *slots = sums->layout.slots;
    uint64_t passed = trials_in_means(stage, sums, trials);
    json_t *own = point_row(stage, sums, trials), *paired = json_object();
    json_t *tails =
        point_has_weights(stage->at)
            ? far_tail_rows(&slots->far, &slots->measures, sums, stage->at->n, stage->tail_rows)
            : tail_rows(&slots->measures, sums, stage->tail_rows);
    json_t *rows = json_pack("{s[o]sosos[o]}", "points", own, "failed_trials",
                             failure_rows(stage->at, sums), "tails", tails, "blocks", paired);
    contract asked = {0};
    if (stage->typed) {
        asked = shares_contract(stage->at, stage->typed);
        json_object_set_new(rows, "conditions",
                            shares_rows(stage->at, &asked, &slots->shares, sums, passed));
    }
    put_pairing(paired, &slots->pairing, &slots->measures, sums, own);
    put_guarantee(paired, stage->at, &asked,
                  stage->typed ? shares_always_met(&slots->shares, sums, passed) : 0);
    return rows;
}
