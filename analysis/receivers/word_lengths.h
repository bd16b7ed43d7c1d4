/* What short words lose against the same schedule in doubles. */
#ifndef ANALYSIS_RECEIVERS_WORD_LENGTHS_H
#define ANALYSIS_RECEIVERS_WORD_LENGTHS_H

#include "analysis/rows/experiments.h"

/* A word length is long enough if the whole interval of its loss is below this. */
#define TOLERATED_LOSS_DB 0.2

/* A loss is from the same schedule in doubles, whatever the reference of the run. */
#define ALONG_A_DESIGN (KEY_OF(WORD_LENGTH) | KEY_OF(REFERENCE))

bool is_long_enough(const json_t *curve);
/* Of the curves of one design, the least word length that is long enough, or else the longest. */
json_t *choice_of(const json_t *design);
/* Sets "is_least_word_length" in each row of a table of curves, from its "loss_db". */
void mark_least_word_lengths(json_t *curves);
/* The same on the terminal; nothing without a curve in fixed point. */
void print_word_lengths(const json_t *curves);

#endif
