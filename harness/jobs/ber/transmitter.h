/* The symbols and the noise of one channel, and what arrives. */
#ifndef HARNESS_JOBS_BER_TRANSMITTER_H
#define HARNESS_JOBS_BER_TRANSMITTER_H

#include "harness/jobs/ber/stage.h"
#include "support/pool.h"

typedef struct {
    const link_stage *stage;
    double sigma;             /* the root of N0 / Es */
    number *sent;             /* n for each vector */
    number *noise, *received; /* one for each row of each vector; the noise is CN(0, 1) */
    const number *channel;
    number *blocks; /* the channel, with the parts of its entries apart */
    trial_key key;
} transmitter;

void transmitter_init(transmitter *t, const link_stage *stage, pool *memory);
/* Draws all vectors for channel number `index`. */
void transmitter_draw(transmitter *t, uint64_t index);
/* Sends them over h, and keeps that pointer. */
void transmitter_send(transmitter *t, const number *h);
/* For a detector that samples, at vector number v. */
uint64_t transmitter_random_bits(const transmitter *t, int v);

#endif
