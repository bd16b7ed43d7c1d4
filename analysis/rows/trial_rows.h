/* The JSON Lines of --trials-out, read back in constant memory. */
#ifndef ANALYSIS_ROWS_TRIAL_ROWS_H
#define ANALYSIS_ROWS_TRIAL_ROWS_H

#include "support/input.h"

#include <jansson.h>

typedef bool row_visitor(void *context, const json_t *row, fault *why);

/* Judges by the first line. */
bool holds_trial_rows(const input *in);
bool visit_trial_rows(const input *in, const char *path, row_visitor *visit, void *context,
                      fault *why);

#endif
