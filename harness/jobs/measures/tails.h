/* The table "tails": the complementary distribution function of what a sweep measures. */
#ifndef HARNESS_JOBS_MEASURES_TAILS_H
#define HARNESS_JOBS_MEASURES_TAILS_H

#include "harness/engine/statistics.h"
#include "support/json.h"

/* The most rows for one distribution, so that a sweep of very many points stays in memory. */
int tail_rows_for(int points);

/* Adds rows of {count, value, ccdf}, each exact, with their 95% limits. `value_of` turns what
 * the distribution holds into the value to report, and is NULL for a count. */
void add_tail(json_t *rows, int most_rows, const char *name, const distribution *d, uint64_t group,
              double (*value_of)(uint64_t));

#endif
