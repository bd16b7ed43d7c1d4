/* Intervals between two rows that were measured on the same samples.
 *
 * The samples are dealt into blocks by their number, so the blocks are independent of each other,
 * and each holds the same samples in every run. A sweep keeps the sums of its blocks in the table
 * "blocks". */
#ifndef ANALYSIS_RATIOS_PAIRED_H
#define ANALYSIS_RATIOS_PAIRED_H

#include "counters/counts.h"
#include "support/json.h"
#include "support/text.h"

enum {
    SAMPLE_BLOCKS = 32
};

/* What two points of a sweep are compared in: these counts, and the length. */
#define PAIRED_COUNTS                                                               \
    COUNT_FLOPS, COUNT_LOOP_FLOPS, COUNT_SWAPS, COUNT_ITERATIONS, COUNT_REAL_MULTS, \
        COUNT_REAL_ADDS, COUNT_REAL_DIVS, COUNT_REAL_SQRTS
#define PAIRED_LENGTH "shortest_gs_length"

/* Half the width of Student's 95% interval for an estimate. `squares` is the sum of the squares of
 * what each block adds to its error. NaN for fewer than two blocks. */
double half_width_of_blocks(double squares, size_t blocks);

/* Gives each point of a sweep its row of the table "blocks", as a member of that name, so that the
 * point can be paired away from its document. */
void attach_blocks(const json_t *sweep);
void detach_blocks(const json_t *sweep);
/* Keeps the sums in a quarter of the memory. They still give ratios, but cannot be written. */
void pack_blocks(const json_t *sweep);

typedef enum {
    RATIO_UNRESOLVED,
    RATIO_LESS,
    RATIO_MORE,
    RATIO_EQUAL, /* on every basis, and not only in the mean */
    RATIO_VERDICTS
} ratio_verdict;

typedef struct {
    double value, half; /* half the width of the 95% interval; NaN where there is none */
    ratio_verdict verdict;
    bool is_paired;
    const char *reason; /* why it is not paired, or lacks a number; NULL if all is there */
} mean_ratio;

bool every_trial_failed(const json_t *point);

/* The mean of a count, or of the length, at one point over that at another. The interval is the
 * jackknife's if both have blocks of the same bases, and otherwise that of independent samples. */
mean_ratio ratio_of_means(const json_t *point, const json_t *reference, const char *quantity);

typedef struct {
    double value, half;
    bool is_paired;
} mean_difference;

/* One mean less another, of the same point or of two, with an interval as for a ratio. */
mean_difference difference_of_means(const json_t *point, const char *quantity, const json_t *other,
                                    const char *other_quantity);

/* "2.2% ± 0.8%", for a share of 0.022 and its half-width. */
mean_text percentage(double share, double half);

#endif
