/* A field of a row as text, with only the digits that its interval supports. */
#ifndef ANALYSIS_ROWS_ESTIMATES_H
#define ANALYSIS_ROWS_ESTIMATES_H

#include "support/json.h"
#include "support/text.h"

/* The ratio of the two sides of an interval from which on both are shown. */
#define LOPSIDED 1.5

/* The name of the member of `fields` that says how well another is known. `ending` is "ci95",
 * "lower" or "upper". The object owns the name; NULL if it has no such member. */
const char *companion_of(const json_t *fields, const char *name, const char *ending);

/* A value alone, to the digits that an interval of that half-width supports. */
mean_text supported_digits(double value, double half);
/* For a sentence: the same, but `most` digits at most, also where there is no interval. */
mean_text few_digits(double value, double half, int most);

/* "0.06 ± 0.02", where `sign` is " ± ", or "0.3 [0.1, 0.9]" if the interval is lopsided. Of a field
 * that is null, it is what the limits say, as in "< 2e-05", or "-". */
mean_text estimate_text(const json_t *row, const char *name, const char *sign);
/* For a table with narrow columns: the same value alone, and the half-width of its interval. */
mean_text estimate_value(const json_t *row, const char *name);
mean_text estimate_half(const json_t *row, const char *name);

#endif
