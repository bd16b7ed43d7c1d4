/* The tails of a point under --importance. They alone use the trials that were made nearly
 * singular: all other statistics are those of the plain trials, and need no weights. */
#ifndef HARNESS_JOBS_SWEEP_FAR_TAILS_H
#define HARNESS_JOBS_SWEEP_FAR_TAILS_H

#include "harness/channels/importance.h"
#include "harness/jobs/measures/measure_set.h"

typedef struct {
    int counts[COUNT_KINDS]; /* a distribution, or NO_SLOT for a count that has no tail */
    int plain_trials;        /* that passed */
    int passed_weight, failed_weight;
} far_slots;

void far_tails_declare(far_slots *slots, tally_layout *layout);
/* Adds trial i of a verified batch. */
void far_tails_add(const far_slots *slots, const batch *trials, int i, channel_weight weight,
                   tally *sums);

/* The chance that a channel of the ensemble fails. */
double failure_share(const far_slots *slots, const tally *sums);
/* As tail_rows, with `effective_hits` and `reliable`. The measures that are no counts keep the
 * tails of the plain trials, as singular channels are not what makes them large. */
json_t *far_tail_rows(const far_slots *slots, const measure_set *set, const tally *sums, int n,
                      int most_rows);

#endif
