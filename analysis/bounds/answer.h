/* The question of `make bench`: does standard LLL keep to O(n^4 log n) and effective LLL to
 * O(n^3 log n), and what does effective LLL save? */
#ifndef ANALYSIS_BOUNDS_ANSWER_H
#define ANALYSIS_BOUNDS_ANSWER_H

#include "support/json.h"

#define PAPERS_DELTA 0.75

/* Adds the tables "savings" and "answer" to a check that has its "points" and "fits". */
void add_answer(json_t *check, const json_t *points);

/* The paper's 3/4, or the nearest that was run; NaN if no row has a delta. */
double main_delta(const json_t *rows);
/* The rows of "fits" for a count, as new groups in which SIZE_KEYS vary. */
json_t *group_fits(const json_t *check, const char *count);

#endif
