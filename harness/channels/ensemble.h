/* Random channel matrices. docs/channels.md defines each ensemble. */
#ifndef HARNESS_CHANNELS_ENSEMBLE_H
#define HARNESS_CHANNELS_ENSEMBLE_H

#include "harness/channels/linear.h"
#include "harness/channels/random.h"
#include "support/fault.h"

#define ENSEMBLE_FORMS                                                               \
    "gaussian (i.i.d. Rayleigh), kronecker:RHO[:RHO_TX], rician:FACTOR, unit-ball, " \
    "conditioned:KAPPA, near-far:DB"

typedef struct ensemble ensemble;

struct ensemble {
    /* Turns an i.i.d. CN(0, 1) matrix into one of the ensemble. */
    void (*shape)(const ensemble *self, const trial_key *key, number *h, number *scratch);
    double parameter[2];
    char name[80]; /* one spelling for each ensemble */
};

bool ensemble_parse(ensemble *out, const char *text, fault *why);

/* Numbers of scratch that ensemble_draw needs. */
size_t ensemble_scratch(int rows, int n);
void ensemble_draw(const ensemble *self, const trial_key *key, number *h, number *scratch);

#endif
