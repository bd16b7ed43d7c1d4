/* The channels of `sweep --importance`. Each trial is, with even chances, the square i.i.d.
 * Gaussian channel of a plain sweep, or that channel made nearly singular. */
#ifndef HARNESS_CHANNELS_IMPORTANCE_H
#define HARNESS_CHANNELS_IMPORTANCE_H

#include "harness/channels/ensemble.h"

/* Makes that mixture of the ensemble `gaussian`. */
void ensemble_use_importance(ensemble *self);

typedef struct {
    bool is_plain;
    int halvings; /* of the largest weight, which is 2 */
} channel_weight;

/* The true density of the trial's channel over that of the mixture, rounded at random to a power of
 * two, without bias. `scratch` is as for ensemble_draw. */
channel_weight weigh_channel(const trial_key *key, const number *h, number *scratch);
double weight_of(int halvings);
/* A bound on the chance of a channel that is more singular than any that is drawn. */
double undrawn_share(int n);

#endif
