/* What a warm start saves, and what it buys: each warm point against its cold twin. */
#ifndef ANALYSIS_RECEIVERS_WARM_STARTS_H
#define ANALYSIS_RECEIVERS_WARM_STARTS_H

#include "support/json.h"

#define WARM_START_KIND "warm-start"

enum {
    RESOURCE_BLOCKS = 273 /* the most in a slot of 5G */
};

/* Fills a document of that kind. The table "points" has a row for each warm point of a sweep. The
 * table "budgets" has one for each warm point of ber that has a budget, and each cold budget. */
bool compare_starts(json_t *comparison, json_t *documents, fault *why);

#endif
