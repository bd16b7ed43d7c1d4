/* The Gram-Schmidt form of the paper, in doubles. */
#include "harness/jobs/batch.h"

const method doubles_method = {.reduce = batch_run_kernel, .measures = MEASURES_TIME};
