/* The measures of --quality full, which cost more than the reduction does. */
#ifndef HARNESS_VERIFY_CONDITIONING_H
#define HARNESS_VERIFY_CONDITIONING_H

#include "harness/channels/recipe.h"
#include "results/quality.h"
#include "support/pool.h"

typedef struct conditioning_meter conditioning_meter;

/* If the bases are duals of the channels, the noise gain is still that of the channel. */
conditioning_meter *conditioning_new(shape size, bool duals, pool *memory);
/* All NaN if the inverse of the basis is beyond the range of a double. */
void conditioning_measure(conditioning_meter *meter, const double *basis,
                          double out[CONDITIONING_KINDS]);

#endif
