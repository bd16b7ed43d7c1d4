/* Error rates and their intervals. Errors come in bursts, so the sample is a channel or a band. */
#ifndef HARNESS_JOBS_BER_ERROR_RATE_H
#define HARNESS_JOBS_BER_ERROR_RATE_H

#include "analysis/receivers/curves.h"
#include "harness/jobs/ber/link_tally.h"

/* NaN where it was not measured. */
typedef struct {
    double rate;
    double variance, covariance; /* of the rate, and of it with the reference curve's */
    double half, lower, upper;   /* 95%: Student's half-width, and limits that allow for skew */
    const char *doubt;           /* why the point is not reliable, or NULL */
} error_rate;

/* `channels` were counted, of which this many differ. */
double distinct_channels(const link_stage *stage, const tally *sums, uint64_t channels);
/* Whether the samples are the different channels, because some came twice. A single channel is no
 * sample of others, so its rate is taken over the noise. */
bool channels_repeat(const link_stage *stage, const tally *sums, uint64_t channels);

/* Whether too few channels have had an error for the limits to hold, or too few of the bands. */
bool has_too_few_bursts(const link_stage *stage, const tally *sums, int c);

/* The number of equal bursts that would give a curve's bit error rate the same precision: the
 * squared sum of the errors over the sum of their squares, with any weights. */
double effective_errors(const link_stage *stage, const tally *sums, int c);

/* Whether a curve may have a floor, as high as its rate, on channels that the screen has not met.
 */
bool floor_is_in_doubt(const link_stage *stage, const tally *sums, uint64_t channels, int c);

/* The bits or symbols that are sent over one channel. */
uint64_t units_per_channel(const link_stage *stage, error_unit unit);
error_rate error_rate_of(const link_stage *stage, const tally *sums, uint64_t channels, int c,
                         error_unit unit);

#endif
