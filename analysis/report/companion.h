/* The second sweep of `make bench`, which adds to the answer and has no figures of its own. */
#ifndef ANALYSIS_REPORT_COMPANION_H
#define ANALYSIS_REPORT_COMPANION_H

#include "support/json.h"

/* Gives it the flag "companion" and puts it last among the results of a folder. A user's file of
 * that name that asks anything else stays a result like any other. */
void mark_companion(json_t *documents);

#endif
