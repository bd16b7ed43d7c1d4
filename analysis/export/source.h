/* One table of a result file, or the rows of --trials-out, to be gone through more than once. */
#ifndef ANALYSIS_EXPORT_SOURCE_H
#define ANALYSIS_EXPORT_SOURCE_H

#include "analysis/rows/trial_rows.h"

typedef struct {
    const char *path;
    input in;
    json_t *document; /* NULL for the rows of --trials-out */
    const char *table;
} row_source;

/* A NULL table is "points", or the rows of --trials-out. Clear the source either way. */
bool row_source_open(row_source *source, const char *path, const char *table, fault *why);
bool row_source_visit(const row_source *source, row_visitor *visit, void *context, fault *why);
void row_source_clear(row_source *source);

#endif
