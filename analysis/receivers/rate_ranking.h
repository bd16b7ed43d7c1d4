/* The reducers in the order of their achievable rates, from the sweeps of a folder. */
#ifndef ANALYSIS_RECEIVERS_RATE_RANKING_H
#define ANALYSIS_RECEIVERS_RATE_RANKING_H

#include "results/parameters.h"

/* Adds the table "rates" to `rivals`, whose points must be there. It has a row for each point with
 * rates and each of the two, best first within a case, whose rows differ only in the `compared`
 * keys. The case with the most reducers leads. */
void rank_by_rates(json_t *rivals, json_t *documents, key_set compared);

#endif
