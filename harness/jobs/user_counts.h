/* A user's own counts for the transforms of a file: a line of names, then a line for each. */
#ifndef HARNESS_JOBS_USER_COUNTS_H
#define HARNESS_JOBS_USER_COUNTS_H

#include "harness/jobs/outcome.h"
#include "support/buffer.h"

/* All zeros is a table without columns, which knows no count. */
typedef struct {
    int columns;
    int kind[COUNT_KINDS + 1]; /* of each column; COUNT_KINDS for the fingerprint */
    uint64_t rows;
    buffer values; /* of double, by rows */
} user_counts;

/* Overwrites the text. Clear the values whether or not this succeeds. */
bool user_counts_parse(user_counts *table, char *text, fault *why);
/* The counts of one transform, with UNKNOWN_COUNT for those that the table lacks. */
count_record user_counts_at(const user_counts *table, uint64_t row);
/* The sum of k ||b_k||^2 over k = 1, ..., n of the basis that the user reduced; NaN if the table
 * has no such column. */
double user_counts_fingerprint(const user_counts *table, uint64_t row);

#endif
