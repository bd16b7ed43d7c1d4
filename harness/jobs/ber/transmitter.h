/* The symbols and the noise of one channel, and what arrives. */
#ifndef HARNESS_JOBS_BER_TRANSMITTER_H
#define HARNESS_JOBS_BER_TRANSMITTER_H

#include "harness/jobs/ber/stage.h"
#include "support/pool.h"

typedef struct {
    const link_stage *stage;
    double sigma;     /* the root of N0 / Es */
    double deviation; /* of the noise that the detectors see */
    number *sent;     /* n for each vector */
    number *noise;    /* CN(0, 1); one for each row of each vector */
    number *received;
    trial_key key;
    bool feeds_sampling; /* some detector needs random bits */
} transmitter;

typedef struct {
    const number *channel, *sent, *received;
    uint64_t random_bits; /* for a detector that samples */
} transmission;

void transmitter_init(transmitter *t, const link_stage *stage, pool *memory);
/* Draws all vectors for channel number `index`. */
void transmitter_draw(transmitter *t, uint64_t index);
/* Sends vector number v. */
transmission transmitter_send(transmitter *t, const number *h, int v);

#endif
