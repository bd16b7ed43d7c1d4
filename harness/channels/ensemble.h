/* Random channel matrices. docs/channels.md defines each ensemble. */
#ifndef HARNESS_CHANNELS_ENSEMBLE_H
#define HARNESS_CHANNELS_ENSEMBLE_H

#include "harness/channels/linear.h"
#include "harness/channels/random.h"
#include "harness/channels/tdl.h"
#include "support/fault.h"

#define ENSEMBLE_FORMS                                                               \
    "gaussian (i.i.d. Rayleigh), kronecker:RHO[:RHO_TX], rician:FACTOR, unit-ball, " \
    "conditioned:KAPPA, near-far:DB, tdl-a:NS, tdl-b:NS, tdl-c:NS (3GPP, in bands)"

typedef struct ensemble ensemble;

struct ensemble {
    /* Turns an i.i.d. CN(0, 1) matrix into one of the ensemble. */
    void (*shape)(const ensemble *self, const trial_key *key, number *h, number *scratch);
    double parameter[2];
    bool importance; /* see importance.h */
    /* Of an ensemble of bands, which source_read draws; NULL for any other. */
    const tdl_profile *profile;
    double spacing_khz;
    delay_line line;
    char name[80]; /* one spelling for each ensemble */
};

bool ensemble_parse(ensemble *out, const char *text, fault *why);
/* An ensemble of bands needs this before it is drawn. */
void ensemble_set_spacing(ensemble *self, double khz);

/* Numbers of scratch that ensemble_draw needs. */
size_t ensemble_scratch(int rows, int n);
void ensemble_draw(const ensemble *self, const trial_key *key, number *h, number *scratch);

#endif
