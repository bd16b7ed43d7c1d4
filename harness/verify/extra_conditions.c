/* The conditions of the searches, and that of boosted LLL. */
#include "harness/verify/measure.h"

#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Past this, a centre keeps too few digits after the point to decide by. */
#define LARGEST_CENTRE 0x1p26

/* Unlike the kernels' search, this one has a level for each real part, takes the integers in plain
 * zigzag order, and stops at the first vector that is short enough. */
typedef struct {
    const contract *terms;
    gram_schmidt_data basis;
    double complex *z;
    int first, end;
    int coprime_from; /* z from here on must have no common factor */
    double bound;
    uint64_t nodes;
    bool gave_up;
} hunt;

static double squared(double complex x)
{
    return creal(x) * creal(x) + cimag(x) * cimag(x);
}

static double complex rounded(double complex x)
{
    return rint(creal(x)) + rint(cimag(x)) * I;
}

static bool has_no_common_factor(const double complex *z, int count)
{
    double complex a = 0;
    for (int i = 0; i < count && squared(a) != 1; i++) {
        double complex b = z[i];
        while (b != 0) {
            double complex remainder = a - rounded(a * conj(b) / squared(b)) * b;
            a = b;
            b = remainder;
        }
    }
    return squared(a) == 1;
}

/* The integers by rising distance from x. From 0 they only rise, if signs do not matter yet. */
static double zigzag(double x, int step, bool only_rises)
{
    double nearest = rint(x);
    int away = (step + 1) / 2;
    return only_rises ? step : nearest + ((step % 2 == 1) == (x >= nearest) ? away : -away);
}

static bool finds_shorter(hunt *h, int i, double used)
{
    if (i + 1 == h->coprime_from && !has_no_common_factor(h->z + i + 1, h->end - i - 1))
        return false;
    if (i < h->first)
        return true;
    double complex centre = 0;
    for (int j = i + 1; j < h->end; j++)
        centre -= h->z[j] * h->basis.mu[j * h->terms->n + i];
    double norm = h->basis.norm[i];
    h->gave_up |= !(squared(centre) < LARGEST_CENTRE * LARGEST_CENTRE);
    for (int across = 0;; across++) {
        double re = zigzag(creal(centre), across, used == 0);
        double halfway = used + norm * (re - creal(centre)) * (re - creal(centre));
        if (!(halfway < h->bound))
            return false;
        for (int up = 0; up == 0 || (h->terms->parts == 2 && halfway > 0); up++) {
            double im = zigzag(cimag(centre), up, used == 0);
            double length = halfway + norm * (im - cimag(centre)) * (im - cimag(centre));
            h->gave_up |= ++h->nodes > h->terms->node_limit;
            if (h->gave_up)
                return false;
            if (!(length < h->bound))
                break;
            h->z[i] = re + im * I;
            if (finds_shorter(h, i - 1, length))
                return true;
        }
    }
}

/* From the last column back: those searches are the smallest, and one may settle the matter. */
static bool no_search_finds(hunt h, unsigned condition, unsigned *undecided)
{
    const contract *terms = h.terms;
    int n = terms->n, block = condition == BLOCK_REDUCED ? terms->block_size : n;
    /* A later column extends the same ones, so one that is shorter saves the search. */
    for (int k = 1; condition == MINKOWSKI_REDUCED && k < n; k++)
        if (h.basis.length[k] < h.basis.length[k - 1] / (1 + terms->tolerance))
            return false;
    for (int k = n - 1; k >= 0; k--) {
        bool projects = condition != MINKOWSKI_REDUCED;
        double own = projects ? h.basis.norm[k] : h.basis.length[k];
        h.first = projects ? k : 0;
        h.end = block < n - k ? k + block : n;
        h.coprime_from = k;
        h.bound = own * (condition == BLOCK_REDUCED ? terms->delta : 1) / (1 + terms->tolerance);
        h.nodes = 0;
        if (finds_shorter(&h, h.end - 1, 0))
            return false;
        if (h.gave_up) {
            *undecided |= condition;
            return false;
        }
    }
    return true;
}

/* A coefficient of a half may be rounded either way, so a column that meets one is let pass. */
static bool no_column_shortens(const contract *terms, gram_schmidt_data basis, double complex *row)
{
    ptrdiff_t n = terms->n;
    for (ptrdiff_t k = 1; k < n; k++) {
        double length = basis.norm[k], largest = 0;
        for (int j = 0; j < k; j++)
            row[j] = basis.mu[k * n + j];
        for (ptrdiff_t l = k - 1; l >= 0; l--) {
            double complex r = rounded(row[l]), rest = row[l] - r;
            for (int j = 0; j < l; j++)
                row[j] -= r * basis.mu[l * n + j];
            length += squared(rest) * basis.norm[l];
            largest = fmax(largest, fmax(fabs(creal(rest)), fabs(cimag(rest))));
        }
        if (largest < 0.5 - terms->tolerance && basis.length[k] > length * (1 + terms->tolerance))
            return false;
    }
    return true;
}

unsigned extra_conditions_met(const contract *terms, unsigned asked, gram_schmidt_data basis,
                              unsigned *undecided)
{
    static const unsigned searches[] = {BLOCK_REDUCED, KZ_REDUCED, MINKOWSKI_REDUCED};
    /* A search of a basis without full rank would never end. */
    for (int k = 0; k < terms->n; k++)
        if (!(basis.norm[k] > 0 && isfinite(basis.length[k])))
            return 0;
    hunt h = {.terms = terms, .basis = basis, .z = allocate(terms->n, sizeof *h.z)};
    unsigned met = 0;
    if ((asked & NO_LONGER_THAN_REDUCED) && no_column_shortens(terms, basis, h.z))
        met |= NO_LONGER_THAN_REDUCED;
    for (int i = 0; i < LENGTH(searches); i++)
        if ((asked & searches[i]) && no_search_finds(h, searches[i], undecided))
            met |= searches[i];
    free(h.z);
    return met;
}
