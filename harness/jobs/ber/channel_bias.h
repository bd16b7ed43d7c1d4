/* The laws by which importance sampling makes bad channels out of i.i.d. Gaussian ones. Each
 * has a way to draw, and the ratio of its density to the channel's own. */
#ifndef HARNESS_JOBS_BER_CHANNEL_BIAS_H
#define HARNESS_JOBS_BER_CHANNEL_BIAS_H

#include "harness/channels/singular.h"
#include "harness/jobs/ber/stage.h"

/* The own law is always in the mixture, so a smaller term of a ratio changes no weight. */
#define NEGLIGIBLE_LOG_RATIO (-40)

/* An index with a chance in proportion to its weight. */
int next_index(uniforms *stream, const double *weights, int count);

enum {
    UNITS = 4
};

/* 1, j, -1 and -j. */
extern const number gaussian_units[UNITS];

static inline number next_unit(uniforms *stream)
{
    return gaussian_units[(int)(UNITS * next_uniform(stream))];
}

singular_law singular_law_of(const link_stage *stage);

enum {
    SHRINKING_FACTORS = 3
};

/* As singular as the MMSE term: the squared distance of one column from the span of the others is
 * multiplied by one of a few factors, from that term up to the distance at which errors end. */
typedef struct {
    int rows, n;
    double factor[SHRINKING_FACTORS];
} shrinking_law;

shrinking_law shrinking_law_of(const link_stage *stage);
/* `scratch` holds a matrix. */
void shrinking_draw(const shrinking_law *law, uniforms *stream, number *scratch, number *h);
double shrinking_ratio(const shrinking_law *law, const number *normals);
/* A bound on the chance of a channel on which an MMSE receiver without reduction is likely to err.
 */
double chance_of_singular(const link_stage *stage);

enum {
    MOST_SCALES = 72
};

/* A short lattice vector: H v is as small as the noise, for a Gaussian-integer v other than zero.
 * v is discrete Gaussian, at one of several scales an octave apart. */
typedef struct {
    int rows, n, scales;
    double variance; /* of an entry of H v, at its smaller size */
    double squared_scale[MOST_SCALES], share[MOST_SCALES];
    double log_factor[MOST_SCALES]; /* of the share over the sum of the weights of all v */
} short_law;

void short_law_init(short_law *law, const link_stage *stage);
/* `image` is scratch for one column. */
void short_draw(const short_law *law, uniforms *stream, number *v, number *image, number *h);
/* The chance of v or a unit multiple of it, times the ratio given v, from the squared lengths of v
 * and of H v. */
double short_ratio(const short_law *law, double v_norm, double image_norm);

#endif
