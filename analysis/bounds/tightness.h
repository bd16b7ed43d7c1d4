/* Where the paper's factor of n between standard and effective LLL shows, and where it does not. */
#ifndef ANALYSIS_BOUNDS_TIGHTNESS_H
#define ANALYSIS_BOUNDS_TIGHTNESS_H

#include "support/json.h"

/* A new array of rows for a check's "answer", one for each finding that the points at that delta
 * show. Each has the keys of the point of lll that it ends at, and its name as "finding". */
json_t *find_tightness(const json_t *points, double delta);

#endif
