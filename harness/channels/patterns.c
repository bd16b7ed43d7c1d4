#include "harness/channels/patterns.h"

#include <math.h>

/* The two copies of a part differ by rounding if the real form went through any arithmetic. */
#define ROUNDINGS 8
#define LEAST_MISMATCH 1e-6

typedef enum {
    BREAKS,
    FITS_BY_DEFAULT,
    SHOWS
} evidence;

/* An entry of the complex matrix is [Re -Im; Im Re], with its corners `down` rows and `across`
 * columns apart. The next entry is `step` further on. */
static evidence as_real_form(const number *a, int m, int n, double epsilon, bool in_blocks)
{
    ptrdiff_t down = in_blocks ? m / 2 : 1, across = (ptrdiff_t)m * (in_blocks ? n / 2 : 1);
    ptrdiff_t step = in_blocks ? 1 : 2;
    double mismatch = 0, largest[2] = {0, 0};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)m * n; i++)
        if (cimag(a[i]) != 0 || (a[i] != 0 && (m % 2 || n % 2)))
            return BREAKS;
    for (ptrdiff_t k = 0; k < n / 2; k++) {
        for (ptrdiff_t row = 0; row < m / 2; row++) {
            const number *corner = a + step * (k * m + row);
            mismatch = fmax(mismatch, fabs(creal(corner[0]) - creal(corner[across + down])));
            mismatch = fmax(mismatch, fabs(creal(corner[down]) + creal(corner[across])));
            largest[0] = fmax(largest[0], fabs(creal(corner[0])));
            largest[1] = fmax(largest[1], fabs(creal(corner[down])));
        }
    }
    double allowed = fmax(ROUNDINGS * epsilon, LEAST_MISMATCH) * fmax(largest[0], largest[1]);
    /* A 2 x 2 rotation is a basis in its own right. */
    return mismatch > allowed                  ? BREAKS
           : largest[1] > allowed && m * n > 4 ? SHOWS
                                               : FITS_BY_DEFAULT;
}

static evidence as_gram_matrix(const number *a, int m, int n, double epsilon)
{
    bool is_diagonal = true;
    for (ptrdiff_t i = 0; is_diagonal && i < (ptrdiff_t)m * n; i++)
        is_diagonal = a[i] == 0 || i % m == i / m;
    return is_diagonal ? FITS_BY_DEFAULT : m == n && is_gram(a, n, epsilon) ? SHOWS : BREAKS;
}

pattern_signs find_patterns(const number *a, int m, int n, double epsilon, unsigned ruled_out)
{
    pattern_signs signs = {0};
    for (unsigned one = REAL_FORM_IN_BLOCKS; one <= GRAM_MATRIX; one <<= 1) {
        if (ruled_out & one)
            continue;
        evidence found = one == GRAM_MATRIX
                             ? as_gram_matrix(a, m, n, epsilon)
                             : as_real_form(a, m, n, epsilon, one == REAL_FORM_IN_BLOCKS);
        signs.shown |= found == SHOWS ? one : 0;
        signs.broken |= found == BREAKS ? one : 0;
    }
    return signs;
}
