/* A receiver sees the constellation centred on 0, so that is what meets the rounded Q^H. Its points
 * are U z - o with o = (1 + j) / 2 in every entry, and it solves R z = Q^H y + R U^-1 o. */
#include "harness/jobs/ber/word_sic.h"

#include <string.h>

struct word_sic {
    int rows, n, levels;
    double qh_to_r; /* the unit of Q^H over that of R */
    const number *r, *qh, *u;
    number *centre; /* what arrives for the middle of the constellation */
    number *shift;  /* U^-1 o */
    number *rest, *z, *system;
};

word_sic *word_sic_new(const point *at, int levels, pool *memory)
{
    size_t n = at->n;
    word_sic *sic = pool_allocate(memory, 1, sizeof *sic);
    *sic = (word_sic){.rows = at->rows,
                      .n = at->n,
                      .levels = levels,
                      .qh_to_r = ldexp(1, ROTATION_INTEGER_BITS - at->options.integer_bits),
                      .centre = pool_allocate(memory, at->rows + (n + 3) * n, sizeof(number))};
    sic->rest = sic->centre + at->rows;
    sic->z = sic->rest + n;
    sic->system = sic->z + n;
    sic->shift = sic->system + n * n;
    return sic;
}

static double size_of(number x)
{
    return fabs(creal(x)) + fabs(cimag(x));
}

/* Gauss-Jordan on [U o] with row pivoting. A U that clipping has made singular leaves entries of no
 * meaning, as are then the decisions. */
static void solve_for_shift(word_sic *sic)
{
    ptrdiff_t n = sic->n;
    memcpy(sic->system, sic->u, n * n * sizeof(number));
    for (int i = 0; i < n; i++)
        sic->shift[i] = number_of(0.5, 0.5);
    for (ptrdiff_t k = 0; k < n; k++) {
        number *column = sic->system + k * n;
        ptrdiff_t best = k;
        for (ptrdiff_t i = k + 1; i < n; i++)
            best = size_of(column[i]) > size_of(column[best]) ? i : best;
        number pivot = column[best];
        if (pivot == 0)
            continue;
        number inverse = conj(pivot) / creal(pivot * conj(pivot));
        column[best] = column[k];
        for (number *later = column + n; later <= sic->shift; later += n) {
            number factor = later[best] * inverse;
            later[best] = later[k];
            if (factor != 0)
                add_scaled(later, column, -factor, sic->n);
            later[k] = factor;
        }
    }
}

void word_sic_set_up(word_sic *sic, const batch *trials, int i, const number *h)
{
    double middle = (sic->levels - 1) / 2.0;
    sic->r = (const number *)trials->givens[i].out.r;
    sic->qh = (const number *)trials->givens[i].out.qh;
    sic->u = (const number *)batch_result(trials, i).transform;
    memset(sic->centre, 0, sic->rows * sizeof(number));
    for (ptrdiff_t k = 0; k < sic->n; k++)
        add_scaled(sic->centre, h + k * sic->rows, number_of(middle, middle), sic->rows);
    solve_for_shift(sic);
}

uint64_t word_sic_detect(word_sic *sic, const number *y, scalar *z)
{
    ptrdiff_t n = sic->n;
    /* The levels count from 0, and the middle less o is a whole number. */
    double first = sic->levels / 2.0 - 1;
    for (int i = 0; i < n; i++) {
        sic->rest[i] = 0;
        sic->z[i] = number_of(first, first);
    }
    for (int j = 0; j < sic->rows; j++)
        add_scaled(sic->rest, sic->qh + j * n, (y[j] - sic->centre[j]) * sic->qh_to_r, sic->n);
    for (int k = sic->n - 1; k >= 0; k--) {
        number estimate = sic->rest[k] / creal(sic->r[k * n + k]) + sic->shift[k];
        number decided = number_of(rint(creal(estimate)), rint(cimag(estimate)));
        add_scaled(sic->rest, sic->r + k * n, sic->shift[k] - decided, k);
        add_scaled(sic->z, sic->u + k * n, decided, sic->n);
    }
    for (int i = 0; i < n; i++)
        z[i] = (scalar){creal(sic->z[i]), cimag(sic->z[i])};
    return cost_matrix_vector(n, sic->rows) + cost_substitution(n) + cost_matrix_vector(n, n);
}
