/* The verdicts on the paper's bounds, from the check of a sweep. */
#ifndef ANALYSIS_REPORT_BOUND_TABLE_H
#define ANALYSIS_REPORT_BOUND_TABLE_H

#include "support/json.h"

/* One paragraph; nothing if no bound applies. */
void append_bounds_in_brief(buffer *page, const json_t *check);
/* The tally, a row for each bound that applies, and whatever failed on a single run. */
void append_bound_table(buffer *page, const json_t *check);

#endif
