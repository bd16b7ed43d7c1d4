/* From a Gram matrix to a basis that has it. */
#include "harness/channels/linear.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The two halves of a computed B^H B may differ by so many roundings. */
#define ROUNDINGS 8
#define LEAST_ASYMMETRY 1e-12

/* A Gram matrix has the square of the condition number, so the sums get the extra bits. */
typedef long double complex precise;

static bool check_hermitian(const number *g, ptrdiff_t n, double epsilon, fault *why)
{
    double tolerance = fmax(ROUNDINGS * epsilon, LEAST_ASYMMETRY);
    for (ptrdiff_t k = 0; k < n; k++) {
        for (ptrdiff_t i = 0; i <= k; i++) {
            double size = sqrt(cabs(g[i * n + i])) * sqrt(cabs(g[k * n + k]));
            if (cabs(g[k * n + i] - conj(g[i * n + k])) > tolerance * size)
                return FAIL(why,
                            "not Hermitian: row %td, column %td is not the conjugate of row %td, "
                            "column %td; --gram takes B^H B, so leave it out for a basis",
                            i + 1, k + 1, k + 1, i + 1);
        }
    }
    return true;
}

bool factor_gram(number *g, int n, double epsilon, fault *why)
{
    if (!all_finite(g, (ptrdiff_t)n * n))
        return true;
    if (!check_hermitian(g, n, epsilon, why))
        return false;
    precise *r = allocate((size_t)n * n, sizeof *r);
    ptrdiff_t k = 0;
    for (; k < n; k++) {
        precise *column = r + k * n;
        long double pivot = creal(g[k * n + k]);
        for (ptrdiff_t i = 0; i < k; i++) {
            precise sum = ((precise)g[k * n + i] + conj(g[i * n + k])) / 2;
            for (ptrdiff_t j = 0; j < i; j++)
                sum -= conjl(r[i * n + j]) * column[j];
            column[i] = sum / creall(r[i * n + i]);
            pivot -= creall(column[i] * conjl(column[i]));
        }
        /* Less than this is the rounding of the diagonal entry itself. */
        if (!(pivot > DBL_EPSILON * fabs(creal(g[k * n + k]))))
            break;
        column[k] = sqrtl(pivot);
    }
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n * n; i++)
        g[i] = (number)r[i];
    free(r);
    return k == n || FAIL(why,
                          "not positive definite: its leading minor of order %td is not positive, "
                          "so no independent vectors have this Gram matrix",
                          k + 1);
}
