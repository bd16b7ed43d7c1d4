/* Which rows are of one experiment: those that agree in the whole table of parameters.
 *
 * Every command matches and groups rows here. A caller names only the keys that are `varied`, which
 * are what it compares or draws along an axis. All the others must agree, so a new parameter keeps
 * rows apart everywhere. The seed and the number of trials only choose a sample of an experiment,
 * and are no keys. labels.h has the words for a row. */
#ifndef ANALYSIS_ROWS_EXPERIMENTS_H
#define ANALYSIS_ROWS_EXPERIMENTS_H

#include "results/parameters.h"

bool same_experiment(const json_t *row, const json_t *other, key_set varied);
/* Text, to be freed, that is equal for two rows if they are of the same experiment. */
char *experiment_key(const json_t *row, key_set varied);
/* An object with an array of rows under each such text, by rising n. With SIZE_KEYS varied, these
 * are the series of a sweep. */
json_t *group_experiments(const json_t *rows, key_set varied);
/* A new array with one row of each experiment: the first of those with the most trials. */
json_t *distinct_experiments(const json_t *rows, key_set varied);
/* These look a row up in `groups` from group_experiments, in constant time, and give the first of
 * its group; NULL if there is none, or no model. */
const json_t *find_experiment(const json_t *groups, const json_t *model, key_set varied);
/* The row that is like `model` but for having that text under `key`. No key of `groups` varies. */
const json_t *find_variant_in(const json_t *groups, const json_t *model, const char *key,
                              const char *text);

/* The keys, DERIVED ones too, in which two rows differ; and in which any two of an array do. */
key_set keys_between(const json_t *row, const json_t *other);
key_set differing_keys(const json_t *rows);

/* Those of `keys` that a row of its kind has. */
void copy_parameters(json_t *to, const json_t *from, key_set keys);
/* A new array of the rows of one table in all the documents of a kind. */
json_t *gather_rows(json_t *documents, const char *kind, const char *table);

#endif
