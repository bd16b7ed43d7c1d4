/* One point of a sweep, and where its tally keeps what. */
#ifndef HARNESS_JOBS_SWEEP_SWEEP_TALLY_H
#define HARNESS_JOBS_SWEEP_SWEEP_TALLY_H

#include "counters/events.h"
#include "harness/jobs/quality.h"
#include "harness/jobs/sweep/memo.h"

typedef struct {
    const point *at;
    const event_list *events;
    bool writes_rows;
    int index, tail_rows;         /* of the point; the most rows of "tails" for one distribution */
    const kernel_settings *typed; /* for the shares of the conditions; NULL for none */
    memo shared;
} sweep_stage;

/* Each event has two sums from EVENTS on: its count, and the trials that it was counted over.
 * The shares of the conditions follow them. */
enum {
    REFUSED,
    FINISHED,
    B1_BOUND,
    NANOSECONDS,
    FELL_BACK,
    SAME_TRANSFORM,
    EVENTS
};
enum {
    TRANSFORM_BITS = COUNT_KINDS,
    DISTRIBUTIONS
};

/* With --quality full, its slots follow the others. */
static const conditioning_slots full_slots = {.real = QUALITY_KINDS, .distribution = DISTRIBUTIONS};
enum {
    SQUARED_SHORTEST_GS = QUALITY_KINDS + CONDITIONING_REALS,
    FULL_REALS
};

static inline const char *distribution_name(int index)
{
    return index < COUNT_KINDS ? count_name(index) : "transform_bits";
}

static inline int first_share(const sweep_stage *stage)
{
    return EVENTS + 2 * stage->events->count;
}

/* In fixed point, the counts of the words are the last distributions. */
static inline int first_word_count(const point *at)
{
    return DISTRIBUTIONS + (at->full_quality ? CONDITIONING_KINDS : 0);
}

#endif
