/* The tables of the report. */
#ifndef ANALYSIS_REPORT_REPORT_TABLES_H
#define ANALYSIS_REPORT_REPORT_TABLES_H

#include "support/json.h"

/* A table of points. The parameters that are set in any row stand between two lists of columns, as
 * html_table takes them; the first ends with a bar unless it is empty. */
void append_keyed_table(buffer *page, const json_t *rows, const char *before, const char *after);
/* A table of the result `name`, folded under its title; nothing unless its first column was
 * measured. A bar before the first column stands for the parameters. */
void append_folded(buffer *page, const char *name, const char *title, const json_t *rows,
                   const char *columns);
/* The name of a result, with its conditions if all its points have the same. */
void append_run_heading(buffer *page, const char *name, const json_t *document);

#endif
