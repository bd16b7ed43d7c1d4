/* Tables as text, a row at a time. */
#ifndef ANALYSIS_EXPORT_CSV_H
#define ANALYSIS_EXPORT_CSV_H

#include "support/json.h"

/* `columns` is an object with a sample of each column: its first value that is not null. */
typedef struct {
    void (*opening)(buffer *out, json_t *columns); /* may be NULL */
    void (*cell)(buffer *out, const json_t *value, const json_t *sample);
    const char *separator, *row_end, *after_head, *closing;
} table_format;

/* CSV that MATLAB, pgfplots and spreadsheets read alike: a missing number is NaN, and truth is 1
 * or 0. */
extern const table_format csv_format;

void note_columns(json_t *columns, const json_t *row);
/* The named columns in that order, or all if `names` is NULL, but none of matrices or traces.
 * Returns a new object, or NULL. */
json_t *choose_columns(json_t *columns, const json_t *names, fault *why);

void append_head(buffer *out, const table_format *format, json_t *columns);
void append_row(buffer *out, const table_format *format, json_t *columns, const json_t *row);

#endif
