/* Checkpoint format 1 saved a tally by position. This names each position as it was then. */
#ifndef HARNESS_RELEASES_FORMAT_1_H
#define HARNESS_RELEASES_FORMAT_1_H

#include "support/json.h"

/* Rewrites a saved tally as format 2 has it. `run` is the parameters of a sweep, ber or probe. A
 * damaged tally is left empty, which the engine refuses. */
void name_slots_of_format_1(buffer *sums, const json_t *run);

#endif
