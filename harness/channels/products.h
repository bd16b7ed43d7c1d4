/* The two products that every subcarrier of a band takes. They have the same bits on any CPU. */
#ifndef HARNESS_CHANNELS_PRODUCTS_H
#define HARNESS_CHANNELS_PRODUCTS_H

#include "harness/channels/recipe.h"

/* Adds factors[k] x to column k of y, for `count` columns of that length. */
void add_multiples(number *y, const number *x, int length, const number *factors, int count);

/* product = left u, where `left` has that size, with an even number of rows if it is real. */
void multiply_by_transform(const double *left, const double *u, shape size, double *product);

#endif
