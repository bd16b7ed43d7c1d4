/* The tables of the report. */
#ifndef ANALYSIS_REPORT_REPORT_TABLES_H
#define ANALYSIS_REPORT_REPORT_TABLES_H

#include "support/json.h"

/* A table of points. The parameters that are set in any row stand between two lists of columns, as
 * html_table takes them; the first ends with a bar unless it is empty. */
void append_keyed_table(buffer *page, const json_t *rows, const char *before, const char *after);
/* All the tables of one result, folded. */
void append_tables(buffer *page, const char *name, const json_t *document);

#endif
