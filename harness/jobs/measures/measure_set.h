/* The measures that a point takes, and where a tally keeps them. */
#ifndef HARNESS_JOBS_MEASURES_MEASURE_SET_H
#define HARNESS_JOBS_MEASURES_MEASURE_SET_H

#include "harness/engine/sampling.h"
#include "harness/jobs/measures/measure.h"

typedef struct {
    const measure *row;
    int sum, squares, distribution; /* the slots that its kind has */
    blocks trials, values;          /* for an interval over samples of several trials */
    blocks paired;                  /* of a rate, for its difference from another point's */
} kept_measure;

typedef struct {
    unsigned rows;    /* SWEEP_ROWS or BER_ROWS */
    unsigned offered; /* of the needs of a measure */
    const sampling *samples;
    int count;
    kept_measure kept[MOST_MEASURES]; /* in the order of the table */
} measure_set;

/* The name of each slot starts with `prefix`. */
void measures_declare(measure_set *set, tally_layout *layout, const point *at, unsigned rows,
                      const sampling *samples, const char *prefix);
/* NULL if the point does not take it. */
const kept_measure *measures_find(const measure_set *set, const char *name);
/* Adds those of the trials [from, end) of a verified batch that passed. Its trial 0 is `first`. */
void measures_add(const measure_set *set, const batch *trials, int from, int end, uint64_t first,
                  tally *sums);

/* A distribution holds whole numbers, so a logarithm is rounded up to a grid, whose zero lies
 * above the logarithm of any squared double. */
enum {
    GRID_PER_UNIT = 1000,
    GRID_ZERO = 4000 * GRID_PER_UNIT
};

/* A rate is rounded down, and its steps are counted back from a number that no rate reaches. Its
 * 1st percentile is then the 99th of the distribution. */
enum {
    STEPS_PER_BIT = 100,
    STEP_OF_NO_RATE = 1 << 30
};

#endif
