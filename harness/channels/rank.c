/* The rank of a channel whose entries were rounded. */
#include "harness/channels/linear.h"

#include <float.h>
#include <math.h>

/* The elimination below has rounding errors of its own. */
#define LEAST_EPSILON (2 * DBL_EPSILON)

/* Brings the largest part in each of `count` lines to 1. Entries are `step` apart in a line. */
static void equilibrate(number *a, int count, ptrdiff_t between, int length, ptrdiff_t step)
{
    for (number *line = a; line < a + count * between; line += between) {
        double largest = 0;
        for (ptrdiff_t i = 0; i < length; i++) {
            double re = fabs(creal(line[i * step])), im = fabs(cimag(line[i * step]));
            largest = re > largest ? re : largest;
            largest = im > largest ? im : largest;
        }
        for (ptrdiff_t i = 0; largest > 0 && i < length; i++)
            line[i * step] /= largest;
    }
}

/* Gram-Schmidt with the longest remaining column first, until what remains is rounding. */
int numerical_rank(number *a, int m, int n, double epsilon, double resolution)
{
    int most = m < n ? m : n;
    if (resolution > 0) {
        for (ptrdiff_t i = 0; i < (ptrdiff_t)m * n; i++)
            a[i] /= resolution;
        epsilon = 1;
    } else {
        equilibrate(a, m, 1, n, m);
        equilibrate(a, n, m, m, 1);
    }
    /* A column is now off by about sqrt(m) epsilon / 2, and its residual also
     * inherits the errors of the columns taken out of it. */
    double tolerance = fmax(epsilon, LEAST_EPSILON) * sqrt((double)m * most);
    for (ptrdiff_t rank = 0; rank < most; rank++) {
        number *pivot = a + rank * m, *longest = pivot, *end = a + (ptrdiff_t)n * m;
        double norm = 0;
        for (number *column = pivot; column < end; column += m) {
            double own = creal(inner_product(column, column, m));
            longest = own > norm ? column : longest;
            norm = own > norm ? own : norm;
        }
        if (norm <= (rank > 0 ? tolerance * tolerance : 0))
            return (int)rank;
        for (int i = 0; i < m; i++) {
            number kept = pivot[i];
            pivot[i] = longest[i];
            longest[i] = kept;
        }
        for (number *column = pivot + m; column < end; column += m)
            add_scaled(column, pivot, -inner_product(pivot, column, m) / norm, m);
    }
    return most;
}
