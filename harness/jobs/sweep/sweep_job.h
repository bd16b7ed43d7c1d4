/* The trials of one point of a sweep, and where their tally keeps what. */
#ifndef HARNESS_JOBS_SWEEP_SWEEP_JOB_H
#define HARNESS_JOBS_SWEEP_SWEEP_JOB_H

#include "harness/engine/runner.h"
#include "harness/jobs/measures/measure_set.h"
#include "harness/jobs/sweep/far_tails.h"
#include "harness/jobs/sweep/memo.h"
#include "harness/jobs/sweep/pairing.h"
#include "harness/jobs/sweep/shares.h"
#include "harness/jobs/sweep/timing.h"

typedef struct {
    const point *at;
    const event_list *events;
    uint64_t trials;
    sampling samples;
    bool writes_rows;
    int tail_rows;                /* the most rows of "tails" for one distribution */
    const kernel_settings *typed; /* for the shares of the conditions; NULL for none */
    memo shared;
} sweep_stage;

typedef struct {
    measure_set measures;
    int refused, fell_back;
    timing_slots timing;
    share_slots shares;
    pairing_slots pairing;
    far_slots far; /* with --importance */
} sweep_slots;

/* Plain and nearly singular bases share a batch, whose time is that of neither. */
static inline bool point_is_timed(const point *at)
{
    return at->method->measures & MEASURES_TIME && !point_has_weights(at);
}

job sweep_job(const sweep_stage *stage);

/* The rows of "tails" lack the keys of the point, which would swell every checkpoint. */
json_t *sweep_rows(const sweep_stage *stage, const tally *sums, uint64_t trials);

#endif
