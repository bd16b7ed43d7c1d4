/* From the rows of "tails" of a sweep with --importance to the budget that is seldom passed. */
#ifndef ANALYSIS_ROWS_BUDGETS_H
#define ANALYSIS_ROWS_BUDGETS_H

#include "results/fields.h"

typedef struct {
    double value, lower, upper;
} tail_budget;

/* The least value of the count that at most this share of the channels pass, and the same by the
 * lower and the upper limits. `tails` are the rows of one point. Each is NaN if its row is not
 * reliable. */
tail_budget budget_for(const json_t *tails, const char *count, double share);

#endif
