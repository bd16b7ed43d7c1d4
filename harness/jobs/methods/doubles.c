/* The Gram-Schmidt form of the paper, in doubles. */
#include "harness/jobs/batch.h"

const method doubles_method = {.starts_warm = true,
                               .reduce = batch_run_kernel,
                               .path = reducer_path,
                               .measures = MEASURES_TIME};
