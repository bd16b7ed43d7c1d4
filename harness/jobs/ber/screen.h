/* The law of importance sampling for an MMSE receiver whose kernel has a fixed budget.
 *
 * Such a receiver copes with most nearly singular channels. It errs on the few, perhaps one in a
 * thousand, on which the kernel ends with a length as short as the MMSE term. So a trial makes many
 * nearly singular candidates, runs one curve's kernel on all of them, and keeps one with a chance
 * in proportion to the Chernoff bound on its errors. It then tilts the noise and the symbols along
 * that receiver's weakest direction. The screen looks only at the kernel's output. */
#ifndef HARNESS_JOBS_BER_SCREEN_H
#define HARNESS_JOBS_BER_SCREEN_H

#include "harness/jobs/ber/tilt.h"

enum {
    CANDIDATES = 256
};

typedef struct screen screen;

/* NULL if no curve is screened. */
screen *screen_new(const link_stage *stage, int capacity, pool *memory);

/* What a trial of this law keeps of its candidates. */
typedef struct {
    int receiver;  /* among the screened ones */
    double others; /* the sum of the scores of the candidates that were not kept */
} screening;

screening screen_draw(screen *s, uniforms *stream, number *h);
/* Finds each receiver's weakest direction on a chunk of channels, whatever law they came from. */
void screen_survey(screen *s, const number *channels, int count);
/* For channel i of the survey, which `drawn` gave. */
void screen_tilt(const screen *s, int i, screening drawn, uniforms *stream, transmitter *sender);

/* The density of this law over the true one is the product of these two. The first is that of a
 * candidate. The second is for keeping and tilting it, among others with their usual scores. */
double screen_candidate_ratio(const screen *s, const number *normals);
double screen_ratio(const screen *s, int i, const transmitter *sender);
/* The second ratio over the one for the candidates that the trial had. With this factor in its
 * weight the estimate is unbiased, however far off the usual scores are. */
double screen_correction(const screen *s, int i, screening drawn);

#endif
