/* Result files, read back. */
#ifndef ANALYSIS_ROWS_RESULTS_H
#define ANALYSIS_ROWS_RESULTS_H

#include "analysis/rows/tables.h"
#include "results/parameters.h"
#include "support/json_loops.h"

/* The two-sided 95% point of the normal law. */
#define Z_95 1.959963984540054

/* Refuses a file that is truncated, foreign, or not of `kind`; NULL accepts any kind. The points
 * and curves of an earlier release get the keys that their context implies. */
json_t *load_result(const char *path, const char *kind, table_choice tables, fault *why);
/* The same, of any kind, from a file that is open. */
json_t *read_result(const input *in, const char *path, table_choice tables, fault *why);
/* A file, or the result files in a folder, as an object of documents by file name less ".json".
 * No output may then replace one of them, except a folder's of the kind `remade`, which may be
 * NULL. */
json_t *load_results(const char *path, const char *remade, table_choice tables, fault *why);

bool result_is_complete(const json_t *document);
/* NULL if there are none. */
json_t *last_row(const json_t *rows);
/* Those that the means of a sweep's point are over. */
double trials_in_row(const json_t *point);
size_t count_verdicts(const json_t *document, const char *table, const char *verdict);
const char *result_command(const json_t *document);

/* These read each key by field_of. */
void copy_keys(json_t *to, const json_t *from, const char *const *names);
/* The values under those keys as one string, to be freed. */
char *key_text(const json_t *row, const char *const *names);
/* An object whose members are arrays of the rows that agree in those fields, each by rising n.
 * What may share a curve, a case or a front is for experiments.h to say. */
json_t *group_rows(const json_t *rows, const char *const *names);
/* Frees the key. */
void add_to_group(json_t *groups, char *key, json_t *row);
void insert_sorted(json_t *rows, json_t *row, const char *key);

#endif
