/* The statistics of the measures of --quality full. */
#ifndef HARNESS_JOBS_QUALITY_H
#define HARNESS_JOBS_QUALITY_H

#include "harness/engine/tally.h"
#include "harness/jobs/sweep/tails.h"
#include "results/quality.h"

/* Each measure takes two real slots, for its sum and its sum of squares, and one distribution. */
enum {
    CONDITIONING_REALS = 2 * CONDITIONING_KINDS
};

/* Where those slots start in a tally. */
typedef struct {
    int real, distribution;
} conditioning_slots;

/* `index` counts from the first of those slots. */
slot_name conditioning_slot_name(slot_kind kind, int index);
void tally_conditioning(tally *sums, conditioning_slots first, const double *measures,
                        uint64_t trial);
/* The statistics that a count has; all null if `sums` is NULL. */
void put_conditioning(json_t *row, const tally *sums, conditioning_slots first);
void add_conditioning_tails(const tail_table *table, const tally *sums, conditioning_slots first);
/* One trial's measures as further members of a row; null if `measures` is NULL. */
void append_conditioning(buffer *out, const double *measures);

#endif
