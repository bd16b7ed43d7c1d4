/* Importance sampling for i.i.d. Gaussian channels. A trial comes from a mixture of the true law
 * and laws that favour errors, and its weight is the true density over that of the mixture. */
#ifndef HARNESS_JOBS_BER_IMPORTANCE_H
#define HARNESS_JOBS_BER_IMPORTANCE_H

#include "harness/jobs/ber/transmitter.h"

typedef struct sampler sampler;

/* For chunks of up to `capacity` channels. */
sampler *sampler_new(const link_stage *stage, int capacity, pool *memory);

/* Takes a chunk of channels, numbered from `first` on, from their own law to the mixture. */
void sampler_bias_channels(sampler *s, uint64_t first, int count, number *channels);
/* Does the same to what was drawn to be sent over channel i of the chunk, and weighs the trial. */
trial_weight sampler_bias_noise(sampler *s, int i, uint64_t index, const number *h,
                                transmitter *sender);

/* A bound on the error rate that channels too singular to be drawn may add. */
double unsampled_rate(const link_stage *stage);
/* The same for channels too rare for the screen to have met them in so many of its trials. */
double unscreened_rate(const link_stage *stage, double screened_trials);

#endif
