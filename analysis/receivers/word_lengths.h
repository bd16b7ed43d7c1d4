/* What short words lose against the same schedule in doubles. */
#ifndef ANALYSIS_RECEIVERS_WORD_LENGTHS_H
#define ANALYSIS_RECEIVERS_WORD_LENGTHS_H

#include "support/json.h"

/* A word length is long enough if the whole interval of its loss is below this. */
#define TOLERATED_LOSS_DB 0.2

/* Sets "is_least_word_length" in each row of a table of curves, from its "loss_db". */
void mark_least_word_lengths(json_t *curves);
/* The same on the terminal; nothing without a curve in fixed point. */
void print_word_lengths(const json_t *curves);
/* The section of a report on all the curves in fixed point among `documents`, if there are any. */
void append_word_lengths(buffer *page, json_t *documents);

#endif
