/* What is known of every reduced basis of a point, so that a saving can be set beside its price. */
#ifndef HARNESS_JOBS_SWEEP_GUARANTEE_H
#define HARNESS_JOBS_SWEEP_GUARANTEE_H

#include "harness/jobs/batch.h"

/* Puts "promises", the conditions that were verified of each basis, and "meets", which adds those
 * that follow from them and those that a survey under `asked` found always met. Each
 * has a number that is larger for a stronger form: its delta, 1/zeta, or 1. */
void put_guarantee(json_t *row, const point *at, const contract *asked, unsigned always_met);

#endif
