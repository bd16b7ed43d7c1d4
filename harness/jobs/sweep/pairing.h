/* What a point keeps so that it can be held against any other on the same bases, also one of
 * another run: its row of the table "blocks". */
#ifndef HARNESS_JOBS_SWEEP_PAIRING_H
#define HARNESS_JOBS_SWEEP_PAIRING_H

#include "analysis/ratios/paired.h"
#include "harness/jobs/measures/measure_set.h"

enum {
    PAIRED_COUNT_KINDS = LENGTH(((int[]){PAIRED_COUNTS}))
};

/* A hash is the sum of each value times a random word of its trial, so it needs them in no order,
 * and two points have the same only if they agree on every basis. */
typedef struct {
    blocks sums;
    int hash;
} paired_slots;

typedef struct {
    paired_slots bases, counts[PAIRED_COUNT_KINDS];
    blocks lengths;
} pairing_slots;

/* A new layout that has these slots and no others yet. Only for the main thread. */
tally_layout pairing_layout(pairing_slots *slots);
/* Adds those of the trials [from, end) of a verified batch that passed. Its trial 0 is `first`. */
void pairing_add(const pairing_slots *slots, const sampling *samples, const batch *trials, int from,
                 int end, uint64_t first, tally *sums);
/* Puts "sums" and "hashes", with null for what has no mean in the point's own row. */
void put_pairing(json_t *row, const pairing_slots *slots, const measure_set *measures,
                 const tally *sums, const json_t *own);

#endif
