/* From the tally of an SNR point to its rows. */
#ifndef HARNESS_JOBS_BER_LINK_ROWS_H
#define HARNESS_JOBS_BER_LINK_ROWS_H

#include "harness/engine/tally.h"
#include "harness/jobs/ber/stage.h"

/* Rows without a version charged MMSE receivers for their constant rows in every vector. */
enum {
    PRICE_VERSION = 2
};

json_t *link_rows(const link_stage *stage, const tally *sums, uint64_t trials);
void put_doubt(json_t *row, const char *doubt);
/* `basis` cannot make a channel of importance sampling, which depends on the whole run. So the row
 * of a failure holds the channel itself, or null, in place of a trial. */
void put_biased_channel(json_t *row, json_t *channel);

#endif
