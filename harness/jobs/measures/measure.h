/* The table of measures: what is read off each trial, and what results say of it. */
#ifndef HARNESS_JOBS_MEASURES_MEASURE_H
#define HARNESS_JOBS_MEASURES_MEASURE_H

#include "harness/jobs/batch.h"

/* How a tally keeps the values. The real kinds leave out a trial that clipping left no basis. */
typedef enum {
    WHOLE_MEASURE,     /* a distribution, which gives every statistic */
    FLAG_MEASURE,      /* a sum, for the share */
    REAL_MEASURE,      /* an exact sum, for the mean */
    SQUARED_MEASURE,   /* its squares, for the interval of the REAL_MEASURE of the same name */
    LOGARITHM_MEASURE, /* both sums, and a distribution in steps of 0.001: every statistic */
    RATE_MEASURE,      /* both sums, also by block, and a distribution in steps of 0.01, for P01 */
} measure_kind;

/* The fields NAME_mean, NAME_sd and so on of a point, and rows in the table "tails". */
enum {
    STATISTIC_MEAN = 1 << 0,
    STATISTIC_SD = 1 << 1,
    STATISTIC_CI95 = 1 << 2,
    STATISTIC_P50 = 1 << 3,
    STATISTIC_P99 = 1 << 4,
    STATISTIC_MAX = 1 << 5,
    STATISTIC_SHARE = 1 << 6,
    STATISTIC_TAIL = 1 << 7,
    STATISTIC_P01 = 1 << 8, /* with its limits */
    SIX_STATISTICS = STATISTIC_SHARE - 1
};

/* The rows that have a measure. */
enum {
    SWEEP_ROWS = 1 << 0,
    BER_ROWS = 1 << 1,
    TRIAL_ROWS = 1 << 2 /* those of `reduce` and --trials-out */
};

/* What a measure may need of a point, besides the MEASURES_ flags of its method. */
enum {
    NEEDS_FULL_QUALITY = 1 << 16,
    NEEDS_WARM_START = 1 << 15,
    NEEDS_MMSE = 1 << 14,
    NEEDS_GOAL = 1 << 17 /* the algorithm aims at some condition */
};

/* The value of trial i, which passed; NaN if it has none. */
typedef double measure_reader(const batch *trials, int i, int which);

typedef struct {
    const char *name; /* of its fields, and of its slots in a checkpoint */
    measure_kind kind;
    unsigned statistics, rows;
    unsigned needs;       /* without these its statistics are null, and a trial's row lacks it */
    measure_reader *read; /* NULL for count `which` of the kernel, which needs no call */
    int which;            /* for a reader that serves several measures */
    unsigned listed_with; /* those of the needs without which a point's row lacks it too */
} measure;

enum {
    MOST_MEASURES = 64
};

/* Ends with a row without a name. */
extern const measure measure_table[];

/* The flags that `needs` is held against, but for NEEDS_GOAL. */
static inline unsigned point_offers(const point *at)
{
    return at->method->measures | (at->full_quality ? NEEDS_FULL_QUALITY : 0) |
           (at->warm_start ? NEEDS_WARM_START : 0) | (at->recipe.extended ? NEEDS_MMSE : 0);
}

/* The status, code and measures of trial i, as further members of a row. The batch is not looked at
 * if the trial was refused. */
void write_outcome(buffer *out, const point *at, const batch *trials, int i, cause failed,
                   const char *status);

#endif
