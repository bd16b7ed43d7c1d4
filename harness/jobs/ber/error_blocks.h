/* The bit errors of each curve in blocks of channels, from which any two curves get a paired
 * interval. A channel's block follows from its number, so it is the same in every run. */
#ifndef HARNESS_JOBS_BER_ERROR_BLOCKS_H
#define HARNESS_JOBS_BER_ERROR_BLOCKS_H

#include "harness/engine/tally.h"
#include "harness/jobs/ber/receiver.h"

/* The blocks take this many slots, at the end of the reals of a tally. */
int block_slots(const link_stage *stage);
/* `index` counts from the first of them. */
slot_name name_block_slot(int index);
void count_block(const link_stage *stage, uint64_t index, double weight, const reception *got,
                 tally *sums);

/* The rows of the table "blocks". There are none if the tally was begun without blocks. */
json_t *block_rows(const link_stage *stage, const tally *sums);

#endif
