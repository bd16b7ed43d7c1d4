/* Checkpoint format 1 saved a tally by position. This names each position as it was then. */
#ifndef HARNESS_RELEASES_FORMAT_1_H
#define HARNESS_RELEASES_FORMAT_1_H

#include "harness/engine/tally.h"

/* A slot_namer whose context is the JSON parameters of a run of sweep, ber or probe. */
slot_name format_1_slot(const void *run, slot_kind kind, int index);

#endif
