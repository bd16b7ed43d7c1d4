/* A JSON file, parsed without the tables that a command does not read. Parsed rows take five times
 * the room of their text, and the tails of a sweep are most of its file. */
#ifndef ANALYSIS_ROWS_TABLES_H
#define ANALYSIS_ROWS_TABLES_H

#include "support/input.h"

#include <jansson.h>

/* A table is an array at the top of a document. "points" is always read. */
typedef struct {
    const char *const *names; /* ends with NULL */
    bool all_but;             /* the names are those that are not read */
    bool means_only; /* the points lose their deviations, percentiles and maxima: half their room */
    /* Takes each row as it is read, in place of json_array_append; may be NULL. */
    void (*add_row)(const char *table, json_t *rows, json_t *row);
} table_choice;

#define ONLY_TABLES(...) ((table_choice){.names = (const char *const[]){__VA_ARGS__, NULL}})
#define ALL_TABLES_BUT(...) \
    ((table_choice){.names = (const char *const[]){__VA_ARGS__, NULL}, .all_but = true})

/* A table that is not chosen stays as an empty array. Of its text, only the nesting is checked. */
json_t *parse_tables(const input *in, table_choice chosen, fault *why);
/* NULL if the document has no such member. Asking for a table that was not chosen is a slip in this
 * program, and ends it. */
const json_t *table_of(const json_t *document, const char *name);

#endif
