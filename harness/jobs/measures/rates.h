/* Achievable rates of a reduced MMSE basis, in bits for each use of the channel. */
#ifndef HARNESS_JOBS_MEASURES_RATES_H
#define HARNESS_JOBS_MEASURES_RATES_H

#include "harness/jobs/measures/measure.h"

measure_reader integer_forcing_rate, successive_rate, channel_capacity;

/* Puts "rate_reason" into a row with --quality full that has its measures. */
void put_rate_reason(json_t *row, const point *at);

#endif
