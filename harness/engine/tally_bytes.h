/* A tally as bytes, for a checkpoint or another rank. Each slot goes under its name, so a job may
 * gain, lose or reorder slots and still take up what an earlier release saved. */
#ifndef HARNESS_ENGINE_TALLY_BYTES_H
#define HARNESS_ENGINE_TALLY_BYTES_H

#include "harness/engine/tally.h"

void tally_save(const tally *t, buffer *out);
/* Merges what tally_save wrote. A slot that the bytes lack becomes unmeasured. False if they are
 * damaged. */
bool tally_load(tally *into, byte_reader *in);

#endif
