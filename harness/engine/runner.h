/* The one trial runner: spreads a range of trials over the threads of this process. */
#ifndef HARNESS_ENGINE_RUNNER_H
#define HARNESS_ENGINE_RUNNER_H

#include "harness/engine/tally.h"
#include "support/fault.h"
#include "support/pool.h"

/* A job may write to this many streams, each of which comes out in the order of the trials. */
enum {
    STREAMS = 8
};

typedef struct {
    buffer stream[STREAMS];
} writings;

void writings_clear(writings *text);

typedef struct {
    const void *context;
    int chunk; /* the most trials in one call of `work` */
    int unit;  /* if not 0, each call gets a whole number of runs of this many trials */
    bool writes;
    tally_layout tally;
    /* Each thread opens a worker of its own, which ends with the pool. */
    void *(*open)(const void *context, pool *memory);
    bool (*work)(void *worker, uint64_t first, int count, tally *sums, writings *text, fault *why);
    /* Optional: what a worker does after its last chunk of a range. */
    bool (*finish)(void *worker, tally *sums, fault *why);
} job;

/* Runs the trials [first, end), and adds to `sums` and `text`. */
bool run_trials(const job *task, int threads, uint64_t first, uint64_t end, tally *sums,
                writings *text, fault *why);

/* The longest range to ask for at once: its text is held in memory. */
uint64_t longest_range(const job *task, int threads);

#endif
