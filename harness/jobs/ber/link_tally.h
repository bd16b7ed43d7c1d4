/* The tally of an SNR point. */
#ifndef HARNESS_JOBS_BER_LINK_TALLY_H
#define HARNESS_JOBS_BER_LINK_TALLY_H

#include "harness/engine/tally.h"
#include "harness/jobs/ber/receiver.h"

/* Sums over channels of a curve's errors e: e, e^2, and e times the reference curve's. */
typedef enum {
    ERRORS,
    SQUARED_ERRORS,
    ERRORS_TIMES_REFERENCE,
    MOMENTS
} moment;

/* The sums of a curve, after the moments in each unit. */
enum {
    ERROR_CHANNELS = ERROR_UNITS * MOMENTS,
    SETUP_FLOPS,
    DETECTION_FLOPS,
    CUT_SHORT,
    CURVE_SUMS
};
enum {
    REDUCTION_FLOPS,
    TOTAL_FLOPS,
    NODES,
    CURVE_DISTRIBUTIONS
};
/* If any curve is in fixed point, each has these as well, after those of all curves. */
enum {
    REDUCTION_REAL_MULTS = WORD_COUNTS,
    SATURATIONS,
    WORD_DISTRIBUTIONS
};
/* With importance sampling, the moments of the weighted errors come after it. */
enum {
    CHANNEL_POWER,
    LINK_REALS
};

/* A failure's cause also names the curve, above these bits. */
enum {
    CURVE_SHIFT = 32
};

static inline int curve_slot(int c, int sum)
{
    return c * CURVE_SUMS + sum;
}

static inline int first_word_slot(const link_stage *stage, int c)
{
    return stage->count * CURVE_DISTRIBUTIONS + c * WORD_DISTRIBUTIONS;
}

static inline int moment_slot(int c, error_unit unit, moment kind)
{
    return curve_slot(c, (int)unit * MOMENTS + (int)kind);
}

static inline int weighted_slot(int c, error_unit unit, moment kind)
{
    return LINK_REALS + (c * ERROR_UNITS + (int)unit) * MOMENTS + (int)kind;
}

static inline int screened_trials_slot(const link_stage *stage)
{
    return weighted_slot(stage->count, IN_BITS, ERRORS);
}

/* Where channels come twice, the errors of each are summed apart, in a group. A long file has
 * several channels in a group, which leaves the groups independent and the tally small. */
int group_count(const link_stage *stage);
int distinct_channels_slot(const link_stage *stage);
int group_uses_slot(const link_stage *stage, int group);
int group_errors_slot(const link_stage *stage, int group, int c, error_unit unit);

tally_layout link_layout(const link_stage *stage);
/* Adds channel number `index`, with a reception for each curve. */
void link_count(const link_stage *stage, uint64_t index, trial_weight trial, const number *h,
                const reception *got, tally *sums);

#endif
