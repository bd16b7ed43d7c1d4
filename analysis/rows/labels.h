/* The words that tell experiments apart, for tables, titles and legends. */
#ifndef ANALYSIS_ROWS_LABELS_H
#define ANALYSIS_ROWS_LABELS_H

#include "analysis/rows/experiments.h"

/* The keys whose words give each experiment among the rows a label of its own: all that are not
 * QUIET, and those that are where two files have one name, or two methods. */
key_set telling_keys(const json_t *rows);

/* The words of some keys, to be freed. With `told` from telling_keys and `differing` from
 * differing_keys, a title is the label of told & ~differing, and a legend that of the rest. */
char *label_of(const json_t *row, key_set keys);
/* The same under a name in `to`. */
void put_label(json_t *to, const char *name, const json_t *row, key_set keys);
/* The same as an object, with the words of each parameter under its key. */
json_t *label_parts(const json_t *row, key_set keys);

/* These are to be freed. "i.i.d. Rayleigh, dual basis": the channel but for n. */
char *conditions_label(const json_t *row);
/* The same with the settings of the method, for a sentence that names the algorithm and delta. */
char *circumstances_label(const json_t *row);
/* "parallel-deep, 2 super-iterations": the method but for delta. */
char *kernel_label(const json_t *row);

/* "rician" and 3 for rician:3; NaN unless the ensemble has one number. Rayleigh fading is
 * Kronecker's at 0. The name is to be freed. */
char *ensemble_kind(const json_t *row, double *number);

/* "vectors (1 and 4), gram (false and true)" */
void append_differences(buffer *out, const json_t *row, const json_t *other, key_set keys);

/* A table on the terminal names each series on a line above its rows, so that any settings fit.
 * Prints that line, and returns true, if the row starts another series than `shown` stands for. */
bool print_series_heading(const json_t *row, uint64_t *shown);

#endif
