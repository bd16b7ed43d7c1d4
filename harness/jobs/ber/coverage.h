/* Which receivers importance sampling can measure. A sampler that never meets the cause of a
 * receiver's errors still looks converged, so each kind of receiver needs a law that is made for
 * it. */
#ifndef HARNESS_JOBS_BER_COVERAGE_H
#define HARNESS_JOBS_BER_COVERAGE_H

#include "harness/jobs/ber/stage.h"

/* Why no law finds the errors of this curve, or NULL if one does. */
const char *why_not_covered(const curve *line);
/* Whether its errors need the law of screen.h. */
bool is_screened(const curve *line);
/* 0 without importance sampling. */
int screened_curves(const link_stage *stage);

#endif
