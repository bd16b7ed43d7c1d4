/* "Which reducer should I use?": cost against quality, from the sweeps and ber runs of a folder. */
#ifndef ANALYSIS_RECEIVERS_RIVALS_H
#define ANALYSIS_RECEIVERS_RIVALS_H

#include "support/json.h"

/* The reducer to use is the cheapest on a front whose gap is at most this far above the least. */
#define NEAR_BEST_DB 0.5

/* Adds the tables "points", "gaps", "choices" and "rates" to `rivals`. Fails if no sweep has the
 * measures of --quality full. */
bool compare_reducers(json_t *rivals, json_t *documents, fault *why);

void print_choices(const json_t *rivals);

#endif
