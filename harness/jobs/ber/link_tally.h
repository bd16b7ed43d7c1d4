/* The tally of an SNR point. */
#ifndef HARNESS_JOBS_BER_LINK_TALLY_H
#define HARNESS_JOBS_BER_LINK_TALLY_H

#include "harness/jobs/ber/receiver.h"
#include "harness/jobs/measures/measure_set.h"

/* Sums over channels of a curve's errors e: e, e^2, and e times the reference curve's. */
typedef struct {
    int errors, squares, times_reference;
} moment_slots;

typedef struct {
    int distribution;
    blocks by_band; /* none without bands */
} cost_slots;

typedef struct {
    moment_slots counted[ERROR_UNITS];
    moment_slots weighted[ERROR_UNITS]; /* only with importance sampling */
    blocks by_sample[ERROR_UNITS];      /* none if each channel is a sample */
    blocks paired; /* the weighted bit errors, from which any two curves get a paired interval */
    int error_channels, cut_short, setup_flops, detection_flops;
    cost_slots reduction_flops, total_flops, nodes;
    measure_set reduction;
} curve_slots;

typedef struct {
    int channel_power, screened_trials, distinct_channels;
    blocks by_sample, paired; /* the channels in the blocks of those names */
    curve_slots curves[];
} link_slots;

static inline const link_slots *link_slots_of(const tally *sums)
{
    return sums->layout.slots;
}

static inline const curve_slots *curve_slots_of(const tally *sums, int c)
{
    return &link_slots_of(sums)->curves[c];
}

/* A failure's cause also names the curve, above these bits. */
enum {
    CURVE_SHIFT = 32
};

tally_layout link_layout(const link_stage *stage);
/* Add channel number `index`, with a reception for each curve. The costs are only for a typical
 * one, which is number i of the receivers' chunk. */
void count_errors(const link_stage *stage, uint64_t index, trial_weight trial, const reception *got,
                  tally *sums);
void count_costs(const receiver *receivers, int i, uint64_t index, const number *h,
                 const reception *got, tally *sums);

#endif
