/* A table as a LaTeX tabular that needs no package. */
#ifndef ANALYSIS_EXPORT_LATEX_H
#define ANALYSIS_EXPORT_LATEX_H

#include "analysis/export/csv.h"

/* Numbers have about four digits, and a missing one is a dash. */
extern const table_format latex_format;

/* No text is ever a command. */
void latex_append_text(buffer *out, const char *raw);

#endif
