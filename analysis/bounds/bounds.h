/* The paper's bounds, held against the points of a sweep. */
#ifndef ANALYSIS_BOUNDS_BOUNDS_H
#define ANALYSIS_BOUNDS_BOUNDS_H

#include "support/json.h"

/* Adds the tables "points", "per_run", "fits", "savings" and "answer" to a check document. */
void check_sweep(json_t *check, const json_t *sweep);
size_t count_violations(const json_t *check);

/* The limit on the whole of a count at a point of a sweep; NaN if the paper gives none. */
double paper_limit(const json_t *point, const char *count);
/* The limit of the bound of that name, at a delta below 1; NaN if there is no such bound. */
double bound_limit(const char *name, double n, double delta);

/* The same as the paper writes it, with logarithms to the base 1/delta. */
const char *bound_formula(const char *name);

/* In words, what a row of "points" or "per_run" bounds. */
const char *bounded_quantity(const json_t *verdict);

void print_check(const json_t *check);
/* The answer, and one line for each algorithm. */
void print_check_summary(const json_t *check, const json_t *sweep);

#endif
