/* Sorted GSO and V-BLAST against all n! orders (Section V-B). Each is the other's control. */
#include "harness/jobs/probe/inspect.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_permutation.h>
#include <math.h>
#include <string.h>

#define SLACK 1e-9

enum {
    SORTED,
    VBLAST
};
enum {
    SORTED_NOT_MINIMAX,
    VBLAST_NOT_MAXIMIN,
    VBLAST_NOT_MINIMAX,
    SORTED_NOT_MAXIMIN
};

/* The greatest `least` and the least `most` that any order of the columns has. */
static extremes best_of_all_orders(const number *basis, int n)
{
    extremes best = {.most = INFINITY};
    SCOPED(free_array) number *ordered = allocate((size_t)n * n, sizeof *ordered);
    gsl_permutation *order = gsl_permutation_calloc(n);
    do {
        for (ptrdiff_t k = 0; k < n; k++)
            memcpy(ordered + k * n, basis + order->data[k] * n, n * sizeof *basis);
        extremes own = extremes_of(ordered, n);
        best = (extremes){.least = fmax(best.least, own.least), .most = fmin(best.most, own.most)};
    } while (gsl_permutation_next(order) == GSL_SUCCESS);
    gsl_permutation_free(order);
    return best;
}

static void look(specimen *s, double *values)
{
    int n = s->key.n;
    extremes best = best_of_all_orders(s->basis, n);
    extremes sorted = extremes_of(reduced_basis(&s->runs[SORTED]), n);
    extremes vblast = extremes_of(reduced_basis(&s->runs[VBLAST]), n);
    values[SORTED_NOT_MINIMAX] = best.most < sorted.most * (1 - SLACK);
    values[VBLAST_NOT_MINIMAX] = best.most < vblast.most * (1 - SLACK);
    values[SORTED_NOT_MAXIMIN] = best.least > sorted.least * (1 + SLACK);
    values[VBLAST_NOT_MAXIMIN] = best.least > vblast.least * (1 + SLACK);
}

const experiment order_experiment = {
    .name = "order",
    .look = look,
    .most_n = 7,
    .kernels =
        {
            [SORTED] = {.algorithm = "sorted-qr"},
            [VBLAST] = {.algorithm = "vblast"},
        },
    .quantities =
        {
            [SORTED_NOT_MINIMAX] = {.name = "sorted_not_minimax"},
            [VBLAST_NOT_MAXIMIN] = {.name = "vblast_not_maximin"},
            [VBLAST_NOT_MINIMAX] = {.name = "vblast_not_minimax"},
            [SORTED_NOT_MAXIMIN] = {.name = "sorted_not_maximin"},
        },
};
