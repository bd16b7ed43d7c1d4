/* From the measures in a tally to the fields of a point, and its rows in "tails". */
#ifndef HARNESS_JOBS_MEASURES_MEASURE_ROWS_H
#define HARNESS_JOBS_MEASURES_MEASURE_ROWS_H

#include "harness/jobs/measures/measure_set.h"

/* The six statistics of a count, with an interval as for so many samples. Returns the relative
 * error of the percentiles. */
double put_distribution(json_t *row, const char *name, const distribution *d, uint64_t samples);
/* The same for all measures, after `passed` trials were added. Those not taken are null. */
double put_measures(json_t *row, const measure_set *set, const tally *sums, uint64_t passed);
/* Empty unless each of the trials has a value. */
const distribution *measured_distribution(const kept_measure *kept, const tally *sums,
                                          uint64_t trials);
json_t *tail_rows(const measure_set *set, const tally *sums, int most_rows);

#endif
