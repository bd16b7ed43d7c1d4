/* Everything that is kept of a set of trials. Tallies of disjoint sets merge in any order. */
#ifndef HARNESS_ENGINE_TALLY_H
#define HARNESS_ENGINE_TALLY_H

#include "harness/engine/statistics.h"
#include "support/json.h"

enum {
    NAMED_FAILURES = 10,
    SLOT_NAME_SIZE = 192,
    NO_SLOT = -1
};

typedef enum {
    SUM_SLOT,
    REAL_SLOT,
    DISTRIBUTION_SLOT,
    SLOT_KINDS
} slot_kind;

/* The slots that a job has declared. Start from all zeros. */
typedef struct {
    int count[SLOT_KINDS];
    json_t *names[SLOT_KINDS];  /* the index of each slot under its name, in order */
    void *slots;                /* the job's own record of those indices; freed with the layout */
    bool lacking_sums_are_zero; /* in an earlier checkpoint; otherwise they were not measured */
} tally_layout;

/* The index of the slot with this name, which is added if it is new. Checkpoints know a slot by
 * its name, so a name keeps its meaning for good. */
int declare_slot(tally_layout *layout, slot_kind kind, const char *format, ...) PRINTF_LIKE(3);
/* NO_SLOT if there is none. */
int find_slot(const tally_layout *layout, slot_kind kind, const char *name);
void layout_clear(tally_layout *layout);

typedef struct {
    uint64_t trial, cause;
} failure;

typedef struct {
    tally_layout layout; /* borrowed */
    wide *sums;
    exact_sum *reals;
    distribution *distributions;
    /* By slot: it misses some of the trials, which had no such value or ran under a release that
     * did not have it. */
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
/* The standard deviation of a real number, from the slots of its sum and its sum of squares. */
double tally_deviation(const tally *t, int sum, int squares, uint64_t samples);

/* A tally as bytes, for a checkpoint or another rank. Each slot goes under its name, so a job may
 * gain, lose or reorder slots and still take up what an earlier release saved. */
void tally_save(const tally *t, buffer *out);
/* Merges what tally_save wrote. A slot that the bytes lack becomes unmeasured. False if they are
 * damaged. */
bool tally_load(tally *into, byte_reader *in);

#endif
