#include "harness/channels/products.h"

#include <math.h>
#include <string.h>

#define INLINED static inline __attribute__((always_inline))

/* Two complex entries, or four real ones. */
typedef double quad __attribute__((vector_size(4 * sizeof(double))));

enum {
    QUADS_AT_ONCE = 4 /* their sums stay in registers */
};

/* sum += (re + j im) x, for the first `doubles` parts of x. A real x has im = 0. */
INLINED void add_term(quad *sum, const double *x, double re, double im, size_t doubles)
{
    quad plain = {0};
    memcpy(&plain, x, doubles * sizeof *x);
    *sum += re * plain + (quad){-im, im, -im, im} * (quad){plain[1], plain[0], plain[3], plain[2]};
}

INLINED void add_in_place(double *y, const double *x, number factor, size_t doubles)
{
    quad sum = {0};
    memcpy(&sum, y, doubles * sizeof *y);
    add_term(&sum, x, creal(factor), cimag(factor), doubles);
    memcpy(y, &sum, doubles * sizeof *y);
}

INLINED void add_each(double *y, const double *x, ptrdiff_t height, const number *factors,
                      int count)
{
    for (int k = 0; k < count; k++, y += height) {
        number factor = factors[k];
        ptrdiff_t i = 0;
        for (; i + 4 <= height; i += 4)
            add_in_place(y + i, x + i, factor, 4);
        if (i < height)
            add_in_place(y + i, x + i, factor, 2);
    }
}

/* Some rows of the product: `quads` runs of `doubles` parts. */
INLINED transform_extent multiply_rows(const double *left, const double *u, shape size, int quads,
                                       size_t doubles, double *product)
{
    transform_extent found = {0};
    ptrdiff_t height = (ptrdiff_t)size.m * size.parts;
    for (int k = 0; k < size.n; k++, product += height) {
        quad sums[QUADS_AT_ONCE];
        for (int q = 0; q < quads; q++)
            sums[q] = (quad){0};
        for (ptrdiff_t j = 0; j < size.n; j++, u += size.parts) {
            double re = u[0], im = size.parts == 2 ? u[1] : 0, bound = fabs(re) + fabs(im);
            if (!(bound > 0))
                continue;
            found.nonzeros++;
            found.largest = bound > found.largest ? bound : found.largest;
            for (ptrdiff_t q = 0; q < quads; q++)
                add_term(&sums[q], left + j * height + 4 * q, re, im, doubles);
        }
        for (ptrdiff_t q = 0; q < quads; q++) {
            quad sum = sums[q];
            memcpy(product + 4 * q, &sum, doubles * sizeof *product);
        }
    }
    return found;
}

INLINED transform_extent multiply(const double *left, const double *u, shape size, double *product)
{
    transform_extent found = {0};
    ptrdiff_t height = (ptrdiff_t)size.m * size.parts, i = 0;
    for (; i + 16 <= height; i += 16)
        found = multiply_rows(left + i, u, size, QUADS_AT_ONCE, 4, product + i);
    for (; i + 8 <= height; i += 8)
        found = multiply_rows(left + i, u, size, 2, 4, product + i);
    for (; i + 4 <= height; i += 4)
        found = multiply_rows(left + i, u, size, 1, 4, product + i);
    return i < height ? multiply_rows(left + i, u, size, 1, 2, product + i) : found;
}

#ifdef __x86_64__
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define WIDE
#define HAS_WIDE 0
#endif

static WIDE void add_each_wide(double *y, const double *x, ptrdiff_t height, const number *factors,
                               int count)
{
    add_each(y, x, height, factors, count);
}

static WIDE transform_extent multiply_complex_wide(const double *left, const double *u, int m,
                                                   int n, double *product)
{
    return multiply(left, u, (shape){m, n, 2}, product);
}

void add_multiples(number *y, const number *x, int length, const number *factors, int count)
{
    if (HAS_WIDE)
        add_each_wide((double *)y, (const double *)x, 2 * (ptrdiff_t)length, factors, count);
    else
        add_each((double *)y, (const double *)x, 2 * (ptrdiff_t)length, factors, count);
}

transform_extent multiply_by_transform(const double *left, const double *u, shape size,
                                       double *product)
{
    return HAS_WIDE && size.parts == 2 ? multiply_complex_wide(left, u, size.m, size.n, product)
                                       : multiply(left, u, size, product);
}
