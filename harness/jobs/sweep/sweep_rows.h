/* From the tally of a sweep's point to its rows. */
#ifndef HARNESS_JOBS_SWEEP_SWEEP_ROWS_H
#define HARNESS_JOBS_SWEEP_SWEEP_ROWS_H

#include "harness/jobs/sweep/sweep_job.h"

/* The rows of "tails" lack the keys of the point, which would swell every checkpoint. */
json_t *sweep_rows(const sweep_stage *stage, const tally *sums, uint64_t trials);

#endif
