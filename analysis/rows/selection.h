/* A choice of rows by the values of some keys. */
#ifndef ANALYSIS_ROWS_SELECTION_H
#define ANALYSIS_ROWS_SELECTION_H

#include "support/json.h"

/* Each is an object of keys, with a set of values, as text, under each. Start from all zeros. */
typedef struct {
    json_t *wanted;
    json_t *seen, *kept; /* in the rows that were offered, and in those that were taken */
} selection;

void selection_want(selection *chosen, const char *key, const char *value);
void selection_clear(selection *chosen);

/* An algorithm is also chosen by its family, and a kernel that takes no delta by any delta. A
 * row without a "count" answers with its "quantity". */
bool selection_takes(selection *chosen, const json_t *row);
/* After the last row: refuses a name that took no row, and a list of numbers of which none did. */
bool selection_is_met(const selection *chosen, fault *why);

#endif
