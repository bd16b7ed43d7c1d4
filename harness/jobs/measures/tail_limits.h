/* 95% limits for the tail of a distribution, which assume nothing of its shape.
 *
 * `group` is the number of trials in a sample. They may be as alike as copies of one trial, so the
 * limits are as wide as for one trial from each sample. */
#ifndef HARNESS_JOBS_MEASURES_TAIL_LIMITS_H
#define HARNESS_JOBS_MEASURES_TAIL_LIMITS_H

#include "harness/engine/statistics.h"

typedef struct {
    double lower, upper; /* NaN where the samples are too few to give one */
} limits;

/* Of the probability of an event that `hits` of the trials had. Rounded outwards. */
limits share_limits(uint64_t hits, uint64_t trials, uint64_t group);
/* Of the 99th percentile: two of the values that were seen. */
limits p99_limits(const distribution *d, uint64_t group);

#endif
