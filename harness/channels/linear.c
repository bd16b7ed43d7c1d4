#include "harness/channels/linear.h"

#include <math.h>

void add_scaled(number *y, const number *x, number factor, int count)
{
    double re = creal(factor), im = cimag(factor);
    for (int i = 0; i < count; i++)
        y[i] += number_of(re * creal(x[i]) - im * cimag(x[i]), re * cimag(x[i]) + im * creal(x[i]));
}

number inner_product(const number *x, const number *y, int count)
{
    double re = 0, im = 0;
    for (int i = 0; i < count; i++) {
        re += creal(x[i]) * creal(y[i]) + cimag(x[i]) * cimag(y[i]);
        im += creal(x[i]) * cimag(y[i]) - cimag(x[i]) * creal(y[i]);
    }
    return number_of(re, im);
}

bool all_finite(const number *x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        if (!isfinite(creal(x[i])) || !isfinite(cimag(x[i])))
            return false;
    return true;
}

void scale_by(number *x, double factor, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        x[i] *= factor;
}

/* On the parts, and with four sums that do not wait for each other, it is nearly twice as fast as
 * with inner_product and add_scaled. */
void orthogonalise(number *a, int m, int n)
{
    for (ptrdiff_t j = 0; j + 1 < n; j++) {
        const double *restrict x = (const double *)(a + j * m);
        double squares[2] = {0};
        for (ptrdiff_t i = 0; i < m; i++) {
            squares[0] += x[2 * i] * x[2 * i];
            squares[1] += x[2 * i + 1] * x[2 * i + 1];
        }
        double inverse = 1 / (squares[0] + squares[1]);
        for (ptrdiff_t k = j + 1; k < n; k++) {
            double *restrict y = (double *)(a + k * m), same[2] = {0}, crossed[2] = {0};
            for (ptrdiff_t i = 0; i < m; i++) {
                same[0] += x[2 * i] * y[2 * i];
                same[1] += x[2 * i + 1] * y[2 * i + 1];
                crossed[0] += x[2 * i + 1] * y[2 * i];
                crossed[1] += x[2 * i] * y[2 * i + 1];
            }
            double re = inverse * (same[0] + same[1]), im = inverse * (crossed[1] - crossed[0]);
            for (ptrdiff_t i = 0; i < m; i++) {
                y[2 * i] -= re * x[2 * i] - im * x[2 * i + 1];
                y[2 * i + 1] -= re * x[2 * i + 1] + im * x[2 * i];
            }
        }
    }
}

/* Gram-Schmidt, twice for each column, which leaves Q orthogonal to rounding. */
void orthonormalise(number *a, int m, int n, number *r)
{
    for (ptrdiff_t k = 0; k < n; k++) {
        number *y = a + k * m, *coefficients = r + k * n;
        for (int pass = 0; pass < 2; pass++) {
            for (ptrdiff_t j = 0; j < k; j++) {
                number along = inner_product(a + j * m, y, m);
                coefficients[j] = pass == 0 ? along : coefficients[j] + along;
                add_scaled(y, a + j * m, -along, m);
            }
        }
        double length = sqrt(creal(inner_product(y, y, m)));
        coefficients[k] = length;
        scale_by(y, 1 / length, m);
    }
}

/* Solves X R^H = Q from the last column backwards, at a scale where no square overflows. */
void invert_adjoint(number *b, int m, int n, number *scratch)
{
    ptrdiff_t count = (ptrdiff_t)m * n;
    double largest = 0x1p-1000;
    for (ptrdiff_t i = 0; i < count; i++)
        largest = fmax(largest, fmax(fabs(creal(b[i])), fabs(cimag(b[i]))));
    double factor = scalbn(1, -ilogb(fmin(largest, 0x1p1000)));
    scale_by(b, factor, count);
    orthonormalise(b, m, n, scratch);
    for (ptrdiff_t k = n - 1; k >= 0; k--) {
        for (ptrdiff_t j = k + 1; j < n; j++)
            add_scaled(b + k * m, b + j * m, -conj(scratch[j * n + k]), m);
        scale_by(b + k * m, 1 / creal(scratch[k * n + k]), m);
    }
    scale_by(b, factor, count);
}
