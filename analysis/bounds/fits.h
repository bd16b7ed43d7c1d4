/* How the mean counts grow with n. */
#ifndef ANALYSIS_BOUNDS_FITS_H
#define ANALYSIS_BOUNDS_FITS_H

#include "support/json.h"

/* A row for each series of a sweep and each of flops, iterations, swaps and loop_flops. */
json_t *fit_growth(const json_t *points);

#endif
