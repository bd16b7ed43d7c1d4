/* What follows from whole bit error rate curves: gaps, slopes and the Pareto front. */
#ifndef ANALYSIS_RECEIVERS_CURVES_H
#define ANALYSIS_RECEIVERS_CURVES_H

#include "support/json.h"

/* With fewer channels in error, the variance of a point is itself too uncertain to use. The weights
 * of importance sampling have a longer tail, so it needs more effective errors. */
enum {
    FEWEST_BURSTS = 10,
    FEWEST_WEIGHTED_BURSTS = 30
};

/* Decades of BER for each 10 dB between two points, and the 95% half-width of that. */
double slope_between(const json_t *low, const json_t *high, double *half);

/* A row for each curve among the points of a `ber` result. Its table of `blocks` may be NULL. */
json_t *summarise_curves(const json_t *points, const json_t *blocks, int reference,
                         double target_ber);
void print_curves(const json_t *curves);
/* The first column of a table. A label that is too long for it gets a line of its own. */
void print_curve_label(const char *label);

/* What each block of channels adds to the log BER of a point; NULL if that was not kept. */
const json_t *excess_of(const json_t *blocks, const json_t *point);

#endif
