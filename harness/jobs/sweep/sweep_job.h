/* The trials of one point of a sweep. */
#ifndef HARNESS_JOBS_SWEEP_SWEEP_JOB_H
#define HARNESS_JOBS_SWEEP_SWEEP_JOB_H

#include "harness/engine/runner.h"
#include "harness/jobs/sweep/sweep_tally.h"

job sweep_job(const sweep_stage *stage);

#endif
