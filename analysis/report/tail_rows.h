/* The table "tails" as the figures take it. In a file, each of its rows repeats all the keys of a
 * point, and they are most of the file. */
#ifndef ANALYSIS_REPORT_TAIL_ROWS_H
#define ANALYSIS_REPORT_TAIL_ROWS_H

#include <jansson.h>

/* For a table_choice. It leaves one row of "tails" for each point, with the keys and, as its own
 * "tails", an array of values and shares under each count. Other tables keep their rows. */
void add_row_folding_tails(const char *table, json_t *rows, json_t *row);

#endif
