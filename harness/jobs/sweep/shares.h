/* The share of a point's reduced bases that meet each condition, promised or not. */
#ifndef HARNESS_JOBS_SWEEP_SHARES_H
#define HARNESS_JOBS_SWEEP_SHARES_H

#include "harness/engine/tally.h"
#include "harness/jobs/batch.h"

/* What a point's bases are asked. `typed` has the delta, zeta and block size for a kernel that
 * takes none of its own. */
contract shares_contract(const point *at, const kernel_settings *typed);
/* What the verifier of such a contract finds of a trial that has passed its own. */
finding shares_survey(verifier *surveyor, const batch *trials, int i);

/* For each condition, of which a set of flags has at most 32. */
typedef struct {
    int met[32], undecided[32];
} share_slots;

void shares_declare(share_slots *slots, tally_layout *layout);
void shares_add(const share_slots *slots, finding found, tally *sums);

/* The conditions that each of the bases met. */
unsigned shares_always_met(const share_slots *slots, const tally *sums, uint64_t bases);
/* The rows of the table "conditions". */
json_t *shares_rows(const point *at, const contract *terms, const share_slots *slots,
                    const tally *sums, uint64_t bases);
/* The rows of one point, for people. */
void shares_show(const json_t *rows);

#endif
