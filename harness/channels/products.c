#include "harness/channels/products.h"

#include <string.h>

#define INLINED static inline __attribute__((always_inline))

/* Two complex entries, or four real ones. */
typedef double quad __attribute__((vector_size(4 * sizeof(double))));

enum {
    QUADS_AT_ONCE = 4,      /* their sums stay in registers */
    MOST_DENSE_COLUMNS = 16 /* up to here, to test for a zero costs more than to multiply by it */
};

#define SWAPPED(x) ((quad){(x)[1], (x)[0], (x)[3], (x)[2]})

/* y += factor x, for their first `doubles` parts. */
INLINED void add_in_place(double *y, const double *x, number factor, size_t doubles)
{
    double im = cimag(factor);
    quad sum = {0}, term = {0};
    memcpy(&sum, y, doubles * sizeof *y);
    memcpy(&term, x, doubles * sizeof *x);
    sum += creal(factor) * term + (quad){-im, im, -im, im} * SWAPPED(term);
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

/* Some rows of the product: `quads` runs of `doubles` parts. The multiples by the imaginary parts
 * are summed apart, and turned once at the end. */
INLINED void multiply_rows(const double *left, const double *u, shape size, int quads,
                           size_t doubles, double *product)
{
    ptrdiff_t height = (ptrdiff_t)size.m * size.parts;
    for (int k = 0; k < size.n; k++, product += height) {
        quad by_re[QUADS_AT_ONCE], by_im[QUADS_AT_ONCE];
        for (int q = 0; q < quads; q++)
            by_re[q] = by_im[q] = (quad){0};
        for (ptrdiff_t j = 0; j < size.n; j++, u += size.parts) {
            double re = u[0], im = size.parts == 2 ? u[1] : 0;
            if (size.n > MOST_DENSE_COLUMNS && re == 0 && im == 0)
                continue;
            for (ptrdiff_t q = 0; q < quads; q++) {
                quad x = {0};
                memcpy(&x, left + j * height + 4 * q, doubles * sizeof *left);
                by_re[q] += re * x;
                by_im[q] += im * x;
            }
        }
        for (ptrdiff_t q = 0; q < quads; q++) {
            quad sum = by_re[q] + (quad){-1, 1, -1, 1} * SWAPPED(by_im[q]);
            memcpy(product + 4 * q, &sum, doubles * sizeof *product);
        }
    }
}

INLINED void multiply(const double *left, const double *u, shape size, double *product)
{
    ptrdiff_t height = (ptrdiff_t)size.m * size.parts, i = 0;
    for (; i + 16 <= height; i += 16)
        multiply_rows(left + i, u, size, QUADS_AT_ONCE, 4, product + i);
    for (; i + 8 <= height; i += 8)
        multiply_rows(left + i, u, size, 2, 4, product + i);
    for (; i + 4 <= height; i += 4)
        multiply_rows(left + i, u, size, 1, 4, product + i);
    if (i < height)
        multiply_rows(left + i, u, size, 1, 2, product + i);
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

static WIDE void multiply_complex_wide(const double *left, const double *u, int m, int n,
                                       double *product)
{
    multiply(left, u, (shape){m, n, 2}, product);
}

void add_multiples(number *y, const number *x, int length, const number *factors, int count)
{
    if (HAS_WIDE)
        add_each_wide((double *)y, (const double *)x, 2 * (ptrdiff_t)length, factors, count);
    else
        add_each((double *)y, (const double *)x, 2 * (ptrdiff_t)length, factors, count);
}

void multiply_by_transform(const double *left, const double *u, shape size, double *product)
{
    if (HAS_WIDE && size.parts == 2)
        multiply_complex_wide(left, u, size.m, size.n, product);
    else
        multiply(left, u, size, product);
}
