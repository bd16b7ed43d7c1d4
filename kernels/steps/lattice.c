/* Moves a basis into and out of the working state. */
#include "kernels/steps/lattice.h"

#include <math.h>
#include <string.h>

/* After scaling, a shorter column could make a squared Gram-Schmidt length underflow. */
#define SHORTEST_LENGTH 0x1p-700

/* Brings the largest entry near 1. A power of two changes no decision. */
static void rescale(lattice *lat)
{
    int count = lat->m * lat->parts;
    double largest = 0;
    for (int k = 0; k < lat->n; k++) {
        const double *b = vector_of(lat, k);
        double largest_here = 0;
        for (int i = 0; i < count; i++) {
            if (!isfinite(b[i]))
                refuse(lat, CLLL_NOT_FINITE, k + 1);
            largest_here = max_real(largest_here, fabs(b[i]));
        }
        if (largest_here == 0)
            refuse(lat, CLLL_ZERO_COLUMN, k + 1);
        largest = max_real(largest, largest_here);
    }
    if (lat->status != CLLL_OK)
        return;
    lat->exponent = ilogb(largest);
    for (int k = 0; k < lat->n; k++) {
        double *b = vector_of(lat, k);
        for (int i = 0; i < count; i++)
            b[i] = scalbn(b[i], -lat->exponent);
        lat->input_length[k] = sum_of_squares(b, count);
        if (lat->input_length[k] < SHORTEST_LENGTH)
            refuse(lat, CLLL_BEYOND_PRECISION, k + 1);
    }
}

void lattice_load(lattice *lat, const double *basis)
{
    bool safe = true;
    lat->status = CLLL_OK;
    lat->culprit = lat->exponent = lat->restarts = 0;
    lat->iteration_limit = lat->settings->iteration_limit;
    lat->factorised = lat->keeps_gram = lat->may_grow = lat->u_bound_was_reset = false;
    lat->has_untyped_flops = false;
    lat->growth_limit = lat->settings->unguarded ? INFINITY : LARGEST_GROWTH;
    lat->harmless_growth = 0;
    /* A memset of this size would be a slow string instruction. */
#pragma GCC unroll 32
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        lat->counts[kind] = 0;
    lat->loops->load_columns(lat, basis);
    for (int k = 0; k < lat->n; k++)
        safe &= lat->input_length[k] > SAFE_LENGTH && lat->input_length[k] < 1 / SAFE_LENGTH;
    if (!safe)
        rescale(lat);
}

void lattice_store(const lattice *lat, double *reduced, double *transform)
{
    size_t b_count = (size_t)lat->m * lat->parts, u_count = (size_t)lat->n * lat->parts;
    for (int k = 0; k < lat->n; k++) {
        if (reduced)
            memcpy(reduced + k * b_count, vector_of(lat, k), b_count * sizeof *reduced);
        if (transform)
            memcpy(transform + k * u_count, transform_of(lat, k), u_count * sizeof *transform);
    }
    if (reduced && lat->exponent != 0)
        for (size_t i = 0; i < lat->n * b_count; i++)
            reduced[i] = scalbn(reduced[i], lat->exponent);
}
