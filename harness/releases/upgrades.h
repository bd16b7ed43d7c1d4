/* The rewritings that bring an earlier release's checkpoint up to date. */
#ifndef HARNESS_RELEASES_UPGRADES_H
#define HARNESS_RELEASES_UPGRADES_H

#include "harness/jobs/ber/stage.h"

/* Rewrites a saved tally as format 2 has it. `run` is the parameters of a sweep, ber or probe. A
 * damaged tally is left empty, which the engine refuses. */
void name_slots_of_format_1(buffer *sums, const json_t *run);

/* Takes out of the rows of one SNR what their release got wrong. Today's rows stay as they are. */
void amend_ber_rows(const link_stage *stage, json_t *rows);

#endif
