/* Rows that stand alone, away from their file. */
#ifndef ANALYSIS_EXPORT_COMPLETE_H
#define ANALYSIS_EXPORT_COMPLETE_H

#include "support/json.h"

/* Gives each row of a table all the keys of its point, and the points of a sweep the paper's
 * bounds. A key that is younger than the file gets its plain value. */
void complete_rows(json_t *document, const char *table);
/* A row of --trials-out gets the switches that a run writes only when they are on. */
void complete_trial_row(json_t *row);

#endif
