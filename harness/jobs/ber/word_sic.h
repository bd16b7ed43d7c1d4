/* Successive cancellation in doubles on the words that a fixed-point reduction leaves. */
#ifndef HARNESS_JOBS_BER_WORD_SIC_H
#define HARNESS_JOBS_BER_WORD_SIC_H

#include "harness/jobs/batch.h"

typedef struct word_sic word_sic;

word_sic *word_sic_new(const point *at, int levels, pool *memory);
/* For trial i of the batch, whose channel is h. */
void word_sic_set_up(word_sic *sic, const batch *trials, int i, const number *h);
/* y and z are as for `detect`. Returns the flops, which are priced as there. */
uint64_t word_sic_detect(word_sic *sic, const number *y, scalar *z);

#endif
