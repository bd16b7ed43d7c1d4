/* From a Gram matrix to a basis that has it. */
#include "harness/channels/linear.h"
#include "support/scoped.h"

#include <float.h>
#include <math.h>

/* The two halves of a computed B^H B may differ by so many roundings. Those of a computed inverse
 * differ by as many times its condition number, which is allowed up to a bound. */
#define ROUNDINGS 8
#define LEAST_ASYMMETRY 1e-12
#define MOST_ASYMMETRY 1e-2

/* A Gram matrix has the square of the condition number, so the sums get the extra bits. */
typedef long double complex precise;

/* The largest |g_ik - conj(g_ki)| / sqrt(g_ii g_kk), or the first that is past `enough`. */
typedef struct {
    double size;
    ptrdiff_t row, column;
} asymmetry;

static asymmetry find_asymmetry(const number *g, ptrdiff_t n, double enough)
{
    asymmetry worst = {0};
    for (ptrdiff_t k = 0; k < n && worst.size <= enough; k++) {
        for (ptrdiff_t i = 0; i <= k && worst.size <= enough; i++) {
            double size = cabs(g[k * n + i] - conj(g[i * n + k])) / sqrt(cabs(g[i * n + i])) /
                          sqrt(cabs(g[k * n + k]));
            if (size > worst.size)
                worst = (asymmetry){.size = size, .row = i, .column = k};
        }
    }
    return worst;
}

/* Of (G + G^H) / 2. Returns the columns that have a positive pivot. */
static ptrdiff_t cholesky(const number *g, ptrdiff_t n, precise *r)
{
    for (ptrdiff_t k = 0; k < n; k++) {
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
            return k;
        column[k] = sqrtl(pivot);
    }
    return n;
}

/* The sum of g_kk (G^-1)_kk, which is within a factor n of the condition number of G scaled to a
 * unit diagonal. Each x is a row of R^-1, conjugated. */
static double condition_of(const number *g, ptrdiff_t n, const precise *r)
{
    precise *x SCOPED(free_array) = allocate(n, sizeof *x);
    long double sum = 0;
    for (ptrdiff_t k = 0; k < n; k++) {
        for (ptrdiff_t i = k; i < n; i++) {
            x[i] = i == k;
            for (ptrdiff_t j = k; j < i; j++)
                x[i] -= conjl(r[i * n + j]) * x[j];
            x[i] /= creall(r[i * n + i]);
            sum += creal(g[k * n + k]) * creall(x[i] * conjl(x[i]));
        }
    }
    return (double)sum;
}

static bool fail_asymmetry(asymmetry worst, fault *why)
{
    return FAIL(
        why, "not Hermitian: row %td, column %td is not the conjugate of row %td, column %td; %s",
        worst.row + 1, worst.column + 1, worst.column + 1, worst.row + 1,
        worst.size > MOST_ASYMMETRY
            ? "--gram takes B^H B, so leave it out for a basis"
            : "they are close, but further apart than rounding explains, so save "
              "(G + G^H) / 2 if that is what you mean");
}

/* Allocates the factor, which the caller frees on failure too. */
static bool find_factor(const number *g, int n, double epsilon, precise **r, fault *why)
{
    double rounding = fmax(ROUNDINGS * epsilon, LEAST_ASYMMETRY);
    double most = fmax(rounding, MOST_ASYMMETRY);
    asymmetry worst = find_asymmetry(g, n, most);
    if (worst.size > most)
        return fail_asymmetry(worst, why);
    *r = allocate((size_t)n * n, sizeof **r);
    ptrdiff_t done = cholesky(g, n, *r);
    if (done < n)
        return FAIL(why,
                    "not positive definite: its leading minor of order %td is not positive, so no "
                    "independent vectors have this Gram matrix",
                    done + 1);
    /* Numbers with fewer digits than a single were rounded after they were computed. */
    return worst.size <= rounding ||
           worst.size <= ROUNDINGS * fmin(epsilon, FLT_EPSILON) * condition_of(g, n, *r) ||
           fail_asymmetry(worst, why);
}

bool is_gram(const number *g, int n, double epsilon)
{
    precise *r SCOPED(free_array) = NULL;
    fault ignored;
    return find_factor(g, n, epsilon, &r, &ignored);
}

bool factor_gram(number *g, int n, double epsilon, fault *why)
{
    precise *r SCOPED(free_array) = NULL;
    if (!all_finite(g, (ptrdiff_t)n * n))
        return true;
    if (!find_factor(g, n, epsilon, &r, why))
        return false;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n * n; i++)
        g[i] = (number)r[i];
    return true;
}
