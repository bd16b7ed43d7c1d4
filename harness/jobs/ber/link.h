/* The trials of one SNR point. */
#ifndef HARNESS_JOBS_BER_LINK_H
#define HARNESS_JOBS_BER_LINK_H

#include "harness/engine/runner.h"
#include "harness/jobs/ber/stage.h"

/* Sets the SNR of the stage and of its MMSE bases. */
void link_set_snr(link_stage *stage, double snr_db);
job link_job(const link_stage *stage);
/* Channel number `index` as the receivers got it, as text that `reduce` reads. */
json_t *link_channel(const link_stage *stage, uint64_t index);

/* A trial says this itself. It is raised again for a search on another rank or before a resume. */
void warn_of_node_limit(const link_stage *stage);

#endif
