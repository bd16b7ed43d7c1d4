/* What fixed point shares with the Givens form in doubles. */
#ifndef HARNESS_JOBS_METHODS_GIVENS_H
#define HARNESS_JOBS_METHODS_GIVENS_H

#include "harness/jobs/batch.h"

bool givens_admit(point *at, fault *why);
void givens_prepare(batch *trials, int capacity);
void givens_reduce(batch *trials);

#endif
