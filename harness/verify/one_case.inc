/* The conditions that branch too much for lanes. measure.inc includes this if ONE_CASE is set. */
#include "support/memory.h"

#include <stdlib.h>

static entry conjugate(entry x)
{
    return (entry){x.re, -x.im};
}

static entry scaled_by(entry x, real factor)
{
    return (entry){x.re * factor, x.im * factor};
}

static entry plus(entry x, entry y)
{
    return (entry){x.re + y.re, x.im + y.im};
}

static bool is_within(const survey *s, real x, real limit)
{
    return x <= limit * (1 + s->terms->tolerance);
}

static bool is_in_square(const survey *s, entry x)
{
    return is_within(s, larger(magnitude(x.re), magnitude(x.im)), 0.5);
}

/* mu_kj of a factorised matrix, for j <= k. */
static entry mu_in(const survey *s, const real *a, int k, int j)
{
    return j == k ? (entry){1, 0} : get(a, (ptrdiff_t)k * s->terms->m + j, s->terms->parts);
}

/* C = (A^H A)^-1 of a factorised matrix, to be freed. Each column x of the inverse of the unit
 * triangular factor adds x x^H / r_kk^2. */
static entry *inverse_gram(const survey *s, const real *a, const real *norm)
{
    int n = s->terms->n;
    entry *c = allocate((size_t)n * (n + 1), sizeof *c), *x = c + (ptrdiff_t)n * n;
    for (int k = 0; k < n; k++) {
        for (int j = 0; j <= k; j++)
            x[j] = (entry){j == k, 0};
        for (int j = k; j > 0; j--)
            for (int i = 0; i < j; i++)
                x[i] = plus(x[i], times(mu_in(s, a, j, i), scaled_by(x[j], -1), 2));
        for (int i = 0; i <= k; i++) {
            entry weighted = scaled_by(x[i], 1 / norm[k]);
            for (int j = 0; j <= k; j++)
                c[i * n + j] = plus(c[i * n + j], times(weighted, conjugate(x[j]), 2));
        }
    }
    return c;
}

static bool meets_seysen(const survey *s, const entry *c)
{
    int n = s->terms->n;
    for (int t = 0; t < n; t++) {
        for (int k = 0; k < n; k++) {
            entry g = {0, 0};
            for (int j = 0; j <= t && j <= k; j++)
                g = plus(g, scaled_by(times(conjugate(mu_in(s, s->product, t, j)),
                                            mu_in(s, s->product, k, j), 2),
                                      s->after[j]));
            entry x = plus(scaled_by(c[t * n + k], 0.5 / c[k * n + k].re),
                           scaled_by(g, -0.5 / s->length[t]));
            if (k != t && !is_in_square(s, x))
                return false;
        }
    }
    return true;
}

/* Among gains that tie for the largest, any may be the one that the kernel looked at. */
static unsigned survey_gains(const survey *s, const entry *c)
{
    int n = s->terms->n;
    entry *before = inverse_gram(s, s->b, s->before);
    unsigned met = GAINS_REDUCED | NO_GAIN_ROSE;
    real largest = 0, largest_settled = 0;
    for (int k = 0; k < n; k++) {
        bool settled = true;
        for (int i = 0; i < n; i++)
            settled &= i == k || is_in_square(s, scaled_by(c[i * n + k], 1 / c[i * n + i].re));
        largest = larger(largest, c[k * n + k].re);
        largest_settled = larger(largest_settled, settled ? c[k * n + k].re : 0);
        met &= settled ? ~0U : ~(unsigned)GAINS_REDUCED;
        met &= is_within(s, c[k * n + k].re, before[k * n + k].re) ? ~0U : ~(unsigned)NO_GAIN_ROSE;
    }
    free(before);
    return met | (is_within(s, largest, largest_settled) ? LARGEST_GAIN_REDUCED : 0);
}

static unsigned survey_inverse(const survey *s, unsigned asked)
{
    entry *c = inverse_gram(s, s->product, s->after);
    unsigned met = (asked & SEYSEN_REDUCED) && meets_seysen(s, c) ? SEYSEN_REDUCED : 0;
    if (asked & INVERSE_CONDITIONS & ~SEYSEN_REDUCED)
        met |= survey_gains(s, c);
    free(c);
    return met;
}

static entry transform_at(const survey *s, ptrdiff_t k, ptrdiff_t j)
{
    return gather_entry(s->transform, k * s->terms->n + j, s->terms->parts);
}

/* Whether b_k - [v_k / v_t] b_t is no shorter than b_k. A tie in the rounding lets it pass. */
static bool brun_step_fails(const survey *s, const entry *v, int k, int t)
{
    int m = s->terms->m, parts = s->terms->parts;
    entry x = scaled_by(times(v[k], conjugate(v[t]), 2), 1 / squared(v[t], 2));
    entry r = {nearest(x.re), nearest(x.im)};
    if (!(larger(magnitude(x.re - r.re), magnitude(x.im - r.im)) < 0.5 - s->terms->tolerance))
        return true;
    real length = 0;
    for (ptrdiff_t i = 0; i < m; i++) {
        entry y = {0, 0};
        for (ptrdiff_t j = 0; j < s->terms->n; j++) {
            entry u =
                plus(transform_at(s, k, j), times(scaled_by(r, -1), transform_at(s, t, j), 2));
            y = plus(y, times(get(s->b, j * m + i, parts), u, 2));
        }
        length += squared(y, 2);
    }
    return is_within(s, s->length[k], length);
}

/* v = b_1^H B U, from B before it is factorised. Any two columns whose |v| tie for the two largest
 * may be the pair. */
static unsigned survey_brun(const survey *s)
{
    int m = s->terms->m, n = s->terms->n, parts = s->terms->parts;
    entry *v = allocate(n, sizeof *v);
    bool stops = n == 1, grew = false;
    real first = 0, second = 0;
    for (ptrdiff_t j = 0; j < n; j++) {
        entry along = inner(s->b, s->b + j * m * parts, 0, m, parts);
        for (ptrdiff_t k = 0; k < n; k++)
            v[k] = plus(v[k], times(along, transform_at(s, k, j), 2));
    }
    for (ptrdiff_t k = 0; k < n; k++) {
        real weight = squared(v[k], 2);
        second = larger(second, weight < first ? weight : first);
        first = larger(first, weight);
        grew |= !is_within(s, s->length[k], squared_length(s->b + k * m * parts, 0, m, parts));
    }
    for (int k = 0; k < n; k++)
        for (int t = 0; !stops && is_within(s, first, squared(v[k], 2)) && t < n; t++)
            stops = t != k && is_within(s, second, squared(v[t], 2)) && brun_step_fails(s, v, k, t);
    free(v);
    return stops && !grew ? BRUN_REDUCED : 0;
}

static unsigned survey_extras(const survey *s, unsigned asked, measures *seen)
{
    int n = s->terms->n;
    double complex *mu = allocate((size_t)n * n, sizeof *mu);
    for (int k = 0; k < n; k++) {
        for (int j = 0; j < k; j++) {
            entry x = mu_in(s, s->product, k, j);
            mu[k * n + j] = (double)x.re + (double)x.im * I;
        }
    }
    unsigned met = extra_conditions_met(
        s->terms, asked, (gram_schmidt_data){.mu = mu, .norm = seen->after, .length = seen->length},
        &seen->undecided);
    free(mu);
    return met;
}
