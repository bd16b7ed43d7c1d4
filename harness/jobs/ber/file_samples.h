/* Which channels of a file are the same sample. One comes again when the file runs out, and a file
 * may also hold copies. */
#ifndef HARNESS_JOBS_BER_FILE_SAMPLES_H
#define HARNESS_JOBS_BER_FILE_SAMPLES_H

#include "harness/engine/sampling.h"
#include "harness/jobs/point.h"

/* Leaves all zeros if `trials` channels of the source are all different. */
bool find_file_samples(sampling *samples, const point *channel, uint64_t trials, fault *why);

#endif
