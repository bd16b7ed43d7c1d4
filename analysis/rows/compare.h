/* What moved between two results of one kind. */
#ifndef ANALYSIS_ROWS_COMPARE_H
#define ANALYSIS_ROWS_COMPARE_H

#include "support/json.h"

/* Adds to `comparison` a row of "points" for each quantity that moved, and the totals "matched",
 * "only_old", "only_new", "counts_moved" and "times_moved". "differences" says in words
 * where the two runs were not the same, or is null. */
void compare_results(json_t *comparison, const json_t *before, const json_t *after);
void print_comparison(const json_t *comparison);

#endif
