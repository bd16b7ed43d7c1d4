/* The law by which importance sampling makes a nearly singular channel out of an i.i.d. Gaussian
 * one: a way to draw, and the ratio of its density to the channel's own. */
#ifndef HARNESS_CHANNELS_SINGULAR_H
#define HARNESS_CHANNELS_SINGULAR_H

#include "harness/channels/linear.h"
#include "harness/channels/random.h"
#include "kernels/scalar.h"

/* One column, chosen evenly, is at a log-uniform squared distance from the span of the others,
 * over one of two ranges. Its own law is Gamma(freedom). */
typedef struct {
    int n, freedom;
    double least, usual, most; /* most draws stay above `usual` */
    double log_gamma;          /* of the freedom */
} singular_law;

/* The part of each column that is orthogonal to the others. `scratch` holds n x n numbers. */
void find_normals(const number *h, int rows, int n, number *normals, number *scratch);
void singular_draw(const singular_law *law, uniforms *stream, const number *normals, int rows,
                   number *h);
double singular_ratio(const singular_law *law, const number *normals, int rows);
/* A bound on the chance of a channel that is more singular than any that is drawn. */
double singular_beyond(const singular_law *law);

static inline double squared_length(const number *x, int count)
{
    return sum_of_squares((const double *)x, 2 * count);
}

#endif
