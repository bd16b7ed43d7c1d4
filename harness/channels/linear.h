/* The linear algebra that makes bases and surveys channels. Matrices are column-major. */
#ifndef HARNESS_CHANNELS_LINEAR_H
#define HARNESS_CHANNELS_LINEAR_H

#include "support/fault.h"

#include <complex.h>

typedef double complex number;

/* clang with glibc has no CMPLX, and re + im * I turns an infinite part into NaN. */
static inline number number_of(double re, double im)
{
    union {
        double parts[2];
        number whole;
    } value = {{re, im}};
    return value.whole;
}

/* Replaces the columns of an m x n matrix by their Gram-Schmidt vectors, in one pass. */
void orthogonalise(number *a, int m, int n);
/* Replaces the m x n matrix by the Q of its QR decomposition with a positive diagonal, and
 * writes the upper triangle of the n x n matrix `r`. */
void orthonormalise(number *a, int m, int n, number *r);

/* Replaces B by B (B^H B)^-1, which is B^-H when B is square. `scratch` holds n x n numbers. */
void invert_adjoint(number *b, int m, int n, number *scratch);

void scale_by(number *x, double factor, ptrdiff_t count);
/* y += factor x */
void add_scaled(number *y, const number *x, number factor, int count);
/* x^H y */
number inner_product(const number *x, const number *y, int count);
bool all_finite(const number *x, ptrdiff_t count);

/* Replaces the n x n matrix G by the upper triangular R with a positive diagonal and R^H R =
 * (G + G^H) / 2. Refuses one that is not positive definite, or further from Hermitian than an
 * inversion leaves it at `epsilon`, the relative spacing of its entries. One with an entry that is
 * not finite is left for the kernel to refuse. */
bool factor_gram(number *g, int n, double epsilon, fault *why);
/* Whether it would accept a finite matrix. */
bool is_gram(const number *g, int n, double epsilon);

/* The rank of a finite m x n matrix, which it overwrites; 0 only if that is zero. The entries were
 * rounded to the absolute spacing `resolution` or, if that is 0, the relative spacing `epsilon`. A
 * weak row or column is then as precise as a strong one, so its scale does not count. */
int numerical_rank(number *a, int m, int n, double epsilon, double resolution);

#endif
