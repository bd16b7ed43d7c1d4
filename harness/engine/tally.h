/* Everything that is kept of a set of trials. Tallies of disjoint sets merge in any order. */
#ifndef HARNESS_ENGINE_TALLY_H
#define HARNESS_ENGINE_TALLY_H

#include "harness/engine/statistics.h"

enum {
    NAMED_FAILURES = 10
};

typedef enum {
    SUM_SLOT,
    REAL_SLOT,
    DISTRIBUTION_SLOT,
    SLOT_KINDS
} slot_kind;

typedef struct {
    char text[192];
} slot_name;

slot_name slot_called(const char *format, ...) PRINTF_LIKE(1);

/* Checkpoints know a slot by its name, so a name keeps its meaning for good. */
typedef slot_name slot_namer(const void *context, slot_kind kind, int index);

/* How many slots of each kind a job keeps, and what they are called. */
typedef struct {
    int sums, reals, distributions;
    slot_namer *name;
    const void *context;
    bool lacking_sums_are_zero; /* in an earlier checkpoint; otherwise they were not measured */
} tally_layout;

static inline int slot_count(const tally_layout *layout, slot_kind kind)
{
    return kind == SUM_SLOT    ? layout->sums
           : kind == REAL_SLOT ? layout->reals
                               : layout->distributions;
}

typedef struct {
    uint64_t trial, cause;
} failure;

typedef struct {
    tally_layout layout;
    wide *sums;
    exact_sum *reals;
    distribution *distributions;
    /* By slot: it misses some of the trials, which ran under a release that did not have it. */
    bool *unmeasured[SLOT_KINDS];
    uint64_t failures;
    failure named[NAMED_FAILURES]; /* the earliest */
} tally;

void tally_init(tally *t, tally_layout layout);
void tally_clear(tally *t);
void tally_fail(tally *t, failure failed);
int tally_named(const tally *t);
void tally_merge(tally *into, const tally *from);

/* For the rows of a result: an unmeasured slot is NaN, or a distribution without samples. */
double tally_sum(const tally *t, int index);
double tally_mean(const tally *t, int index, uint64_t samples);
const distribution *tally_distribution(const tally *t, int index);

#endif
