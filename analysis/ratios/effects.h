/* What the axes of a sweep do to its flops, in words. An axis is a parameter with several values.
 */
#ifndef ANALYSIS_RATIOS_EFFECTS_H
#define ANALYSIS_RATIOS_EFFECTS_H

#include "support/json.h"

/* A row for each axis, with a "topic" and a "text". Its "kind" is "algorithm", "channel", "size" or
 * "setting", and its "name" is the axis as a title has it. A run without an axis has one row of the
 * kind "point". All are about the main case: the first channels, the delta nearest 3/4 and the
 * largest n. The points must have been given their blocks, and `reference` names the algorithm that
 * the sentences dwell on. */
json_t *find_effects(const json_t *points, const char *reference);

#endif
