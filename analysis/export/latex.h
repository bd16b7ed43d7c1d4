/* A table as a LaTeX tabular that needs no package. */
#ifndef ANALYSIS_EXPORT_LATEX_H
#define ANALYSIS_EXPORT_LATEX_H

#include "analysis/export/csv.h"

/* Numbers have about four digits, a missing one is a dash, and no text is ever a command. */
extern const table_format latex_format;

#endif
