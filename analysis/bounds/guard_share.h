/* What the growth guard costs, where that is enough to change a comparison of flops. */
#ifndef ANALYSIS_BOUNDS_GUARD_SHARE_H
#define ANALYSIS_BOUNDS_GUARD_SHARE_H

#include "support/json.h"

/* A text that starts in lower case, to be freed; NULL unless the guard takes over a tenth of the
 * flops at one of the points of a sweep. */
char *guard_note(const json_t *points);

#endif
