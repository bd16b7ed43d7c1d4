/* An exponential tilt of the noise and the symbols towards an error of an MMSE receiver.
 *
 * On the MMSE basis the receiver's noise is e = [w; -sigma x], so the symbols x are part of it. It
 * errs along a direction a if T = Re <a, e> passes ||a||^2 / 2. The tilt multiplies the density by
 * exp(theta T) / E exp(theta T), for one vector of the channel and one unit multiple of a. */
#ifndef HARNESS_JOBS_BER_TILT_H
#define HARNESS_JOBS_BER_TILT_H

#include "harness/jobs/ber/channel_bias.h"
#include "harness/jobs/ber/transmitter.h"

typedef struct {
    const number *direction; /* rows + n entries */
    double theta, log_mean;  /* log_mean is that of exp(theta T) */
} tilt;

/* The tilt under which the mean of T is at the threshold. */
tilt tilt_towards(const link_stage *stage, const number *direction);
/* Changes what the transmitter has drawn. */
void tilt_draw(const tilt *along, uniforms *stream, transmitter *sender);
/* The tilted density over the true one. */
double tilt_ratio(const tilt *along, const transmitter *sender);

#endif
