/* Which columns an exported table gets, from a first pass over its rows. */
#ifndef ANALYSIS_EXPORT_COLUMNS_H
#define ANALYSIS_EXPORT_COLUMNS_H

#include "support/json.h"

/* All are objects. Those of columns hold the first value that is not null. */
typedef struct {
    json_t *found;       /* every column */
    json_t *experiments; /* the first row of each */
    json_t *first;       /* the very first row, or NULL */
    json_t *telling;     /* the columns, but for parameters, without which rows would mislead */
    json_t *kinds;       /* of the results, with "trials" for the rows of --trials-out */
    size_t rows;
} survey;

void survey_init(survey *seen);
void survey_row(survey *seen, const json_t *row, const char *kind);
void survey_clear(survey *seen);

/* A new object of the columns, in order. `names` is an array of columns, counts and "all", or NULL
 * for the usual ones, of which a page has room for fewer. */
json_t *survey_columns(const survey *seen, const char *table, const json_t *names, bool for_page,
                       fault *why);
/* The words for what all rows have in common, to be freed. */
char *survey_conditions(const survey *seen);

/* Whether a column says which row this is, and is no measurement. */
bool is_key_column(const char *name);

#endif
