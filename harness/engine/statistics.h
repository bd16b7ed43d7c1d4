/* Statistics in constant memory whose values do not depend on the order of the samples. That is
 * what makes a result the same for any threads, ranks and interruptions. */
#ifndef HARNESS_ENGINE_STATISTICS_H
#define HARNESS_ENGINE_STATISTICS_H

#include "support/buffer.h"

__extension__ typedef unsigned __int128 wide;

void buffer_wide(buffer *out, wide value);
wide next_wide(byte_reader *in);

/* The sample covariance of x and y from exact sums. NaN for fewer than two samples. */
double covariance(wide sum_x, wide sum_y, wide sum_xy, uint64_t samples);
/* Half the width of Student's 95% interval for a mean. */
double half_interval(double deviation, uint64_t samples);

/* A sum of finite doubles without rounding: fixed point over their whole range. */
enum {
    EXACT_LIMBS = 68
};

typedef struct {
    int64_t limb[EXACT_LIMBS]; /* 32 bits each, with room for 2^30 additions between merges */
} exact_sum;

void exact_add(exact_sum *sum, double x);
/* Quicker than one by one. At most 2048 values. */
void exact_add_all(exact_sum *sum, const double *values, int count);
void exact_merge(exact_sum *into, const exact_sum *from);
double exact_mean(const exact_sum *sum, uint64_t samples);

/* The distribution of a count. The histogram has a cell for each value until it would have more
 * than MOST_CELLS; from then on a cell is 2^shift values wide, as narrow as fits. */
enum {
    MOST_CELLS = 1 << 14
};

typedef struct {
    uint64_t key, weight;
} histogram_cell;

typedef struct {
    uint64_t samples, largest, largest_trial;
    wide sum, squares;
    int shift, used, capacity;
    histogram_cell *cells;
} distribution;

void distribution_add(distribution *d, uint64_t value, uint64_t trial);
/* The same value in several trials. */
void distribution_add_run(distribution *d, uint64_t value, uint64_t first_trial, uint64_t trials);
/* The values of trials that follow each other. */
void distribution_add_all(distribution *d, const uint64_t *values, uint64_t first_trial,
                          int trials);
void distribution_merge(distribution *into, const distribution *from);
void distribution_clear(distribution *d);
void distribution_save(const distribution *d, buffer *out);
/* Merges what distribution_save wrote. */
bool distribution_load(distribution *into, byte_reader *in);

/* The `used` cells in the order of their keys, to be freed. */
histogram_cell *distribution_sorted(const distribution *d);
/* NaN without enough samples. */
double distribution_mean(const distribution *d);
double distribution_deviation(const distribution *d);
/* The least value with at least `percent` of the samples at or below it, to within `error`. */
uint64_t distribution_percentile(const distribution *d, int percent, uint64_t *error);

#endif
