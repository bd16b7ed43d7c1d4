/* How the mean counts grow with n. */
#ifndef ANALYSIS_FITS_H
#define ANALYSIS_FITS_H

#include "harness/base/json.h"

/* A straight line by least squares. The interval is Student's, from the scatter about the line,
 * and is NaN for fewer than three points. */
typedef struct {
    double intercept, slope, slope_ci95;
} line_fit;

line_fit fit_line(const double *x, const double *y, size_t count);

/* A row for each series of a sweep and each of flops, iterations and swaps. */
json_t *fit_growth(const json_t *points);

#endif
