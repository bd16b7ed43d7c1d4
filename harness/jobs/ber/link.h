/* The trials of one SNR point, and the rows that their tally gives. */
#ifndef HARNESS_JOBS_BER_LINK_H
#define HARNESS_JOBS_BER_LINK_H

#include "harness/engine/runner.h"
#include "harness/jobs/ber/stage.h"

/* Leaves all zeros if `trials` channels of the source are all different, and in no bands. */
bool find_samples(sampling *samples, const point *channel, uint64_t trials, fault *why);
/* Sets the SNR of the stage and of its MMSE bases. */
void link_set_snr(link_stage *stage, double snr_db);
job link_job(const link_stage *stage);
/* Channel number `index` as the receivers got it, as text that `reduce` reads. */
json_t *link_channel(const link_stage *stage, uint64_t index);

/* A trial says this itself. It is raised again for a search on another rank or before a resume. */
void warn_of_node_limit(const link_stage *stage);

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
