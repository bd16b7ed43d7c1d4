/* What the rows of sweep, ber and probe have in common. */
#ifndef HARNESS_JOBS_ROWS_H
#define HARNESS_JOBS_ROWS_H

#include "harness/engine/tally.h"
#include "harness/jobs/outcome.h"
#include "harness/jobs/point.h"

/* The delta and zeta that were asked for; null unless the method rounded them. */
void put_requested(json_t *row, const point *at);
/* The number of bands, which is null without any, and why a single one has no intervals. */
void put_bands(json_t *row, const point *at, uint64_t bands);
/* The members that start the row of each trial, as text. */
void start_trial_rows(const point *at, buffer *out);

/* A row of "failed_trials", for the given one of its stage's points. */
json_t *failure_row(const point *at, int place, uint64_t trial, cause failed);
/* Those of a stage whose points all come from the same trials. */
json_t *failure_rows(const point *at, const tally *sums);

#endif
