/* The table "tails": the complementary distribution function of what a sweep measures. */
#ifndef HARNESS_JOBS_SWEEP_TAILS_H
#define HARNESS_JOBS_SWEEP_TAILS_H

#include "harness/engine/statistics.h"
#include "support/json.h"

typedef struct {
    json_t *rows;
    int point; /* stands for the point's keys, which would swell every checkpoint */
    int most_rows;
} tail_table;

/* The most rows for one distribution, so that a sweep of very many points stays in memory. */
int tail_rows_for(int points);

/* Adds rows of {point, count, value, ccdf}, each exact. `value_of` turns what the distribution
 * holds into the value to report, and is NULL for a count. */
void add_tail(const tail_table *table, const char *name, const distribution *d,
              double (*value_of)(uint64_t));

#endif
