/* The time and the PAPI events of a sweep's kernel: how they are taken, kept and reported. */
#ifndef HARNESS_JOBS_SWEEP_TIMING_H
#define HARNESS_JOBS_SWEEP_TIMING_H

#include "counters/events.h"
#include "harness/engine/sampling.h"
#include "harness/jobs/batch.h"

typedef struct {
    int nanoseconds;
    int waited;   /* those of them in which the thread had no core */
    int by_batch; /* a distribution: each trial has the mean of its batch, in picoseconds */
    blocks stretch_trials, stretch_nanoseconds;
    struct {
        int count, trials; /* those that it was counted over */
    } event[MOST_EVENTS];
} timing_slots;

void timing_declare(timing_slots *slots, tally_layout *layout, const event_list *events);

/* A machine's speed drifts, so batches that follow each other are no independent samples. The
 * interval of the time comes from a few long stretches of the trials, each of whole bands. */
int timing_stretch(const sampling *samples, uint64_t trial, uint64_t trials);

/* Reduces the batch under one group of events. Group 0 also gives the time and the exported
 * counts, so it must have each batch once. */
void timing_reduce(const timing_slots *slots, event_meter *meter, int group, batch *trials,
                   int stretch, tally *sums);

/* `trials` is NaN if they were not timed. */
void put_times(json_t *row, const timing_slots *slots, const tally *sums, double trials);
/* The mean of event e for one basis, or NaN. */
double timing_event_mean(const timing_slots *slots, const tally *sums, int e);

/* A point's row keeps the doubts about its timing through the checkpoints, but not in the result.
 * `timing_warn` raises them for all points, and takes them out. */
void put_timing_doubts(json_t *row, const timing_slots *slots, const event_list *events,
                       const tally *sums, double trials);
void timing_show_doubt(const json_t *row);
void timing_warn(json_t *points);

#endif
