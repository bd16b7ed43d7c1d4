/* The words that tell the rows of results apart, for tables, titles and legends. */
#ifndef ANALYSIS_ROWS_LABELS_H
#define ANALYSIS_ROWS_LABELS_H

#include "results/parameters.h"

/* What a row cannot say alone. It borrows from the document. */
typedef struct {
    const char *input; /* the file of channels, or "" */
    char rows[64];     /* as in "2n + 4 rows"; "" if every basis is square */
} run_facts;

run_facts facts_of(const json_t *document);

/* Whether a parameter describes the bases, and not what is done with them. */
bool is_condition(parameter_id id);

/* An object with the words for each parameter of the row that needs saying, under its key. */
json_t *label_parts(const run_facts *facts, const json_t *row);

/* These are to be freed. "i.i.d. Rayleigh, dual basis" */
char *conditions_label(const run_facts *facts, const json_t *row);
/* "parallel-deep, 2 super-iterations": all but the conditions, n and delta. */
char *kernel_label(const json_t *row);

/* A table on the terminal names each series on a line above its rows, so that any settings fit.
 * Prints that line, and returns true, if the row starts another series than `shown` stands for. */
bool print_series_heading(const json_t *row, uint64_t *shown);

#endif
