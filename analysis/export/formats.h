/* The formats of `export`. Each is given a table a row at a time, and adds bytes to `out`, which
 * may be emptied between any two calls. */
#ifndef ANALYSIS_EXPORT_FORMATS_H
#define ANALYSIS_EXPORT_FORMATS_H

#include "analysis/export/columns.h"

typedef struct {
    const char *name; /* such as "points" */
    const survey *seen;
    json_t *columns;
    size_t rows_done;
    buffer out;
    buffer *held; /* one for each column, for a format that is written by columns */
} exported_table;

typedef struct {
    const char *name, *suffix;
    bool is_for_page;
    bool (*open)(exported_table *table, fault *why);
    void (*add)(exported_table *table, const json_t *row);
    bool (*close)(exported_table *table, fault *why); /* may be NULL */
} export_format;

extern const export_format json_export, csv_export, latex_export, mat_export;

#endif
