#include "harness/jobs/measures/tail_limits.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

/* The chance that a limit is passed, on each side. */
#define RISK 0.025
#define BEYOND_P99 0.01
/* 0.99 to this power is still a double, and the binomial law is close to the normal one by then. */
#define MOST_SUMMED 50000

static double samples_in(uint64_t trials, uint64_t group)
{
    return group > 1 ? ceil((double)trials / (double)group) : (double)trials;
}

/* Clopper and Pearson's upper limit after x hits in n. A table has tens of thousands, so it is
 * Pratt's closed form but at the ends, where the exact one is as short. */
static double upper_share(double x, double n)
{
    if (x >= n - 1)
        return x >= n ? 1 : pow(1 - RISK, 1 / n);
    if (x == 0)
        return -expm1(log(RISK) / n);
    double a = x + 1, b = n - x, z2 = Z_95 * Z_95;
    double root = (81 * a * b - 9 * n - 8 - 3 * Z_95 * sqrt(9 * a * b * (9 * n + 5 - z2) + n + 1)) /
                  (81 * a * a - 9 * a * (2 + z2) + 1);
    return 1 / (1 + (a / b) * (a / b) * root * root * root);
}

limits share_limits(uint64_t hits, uint64_t trials, uint64_t group)
{
    double n = samples_in(trials, group);
    if (group > 1 && n < 2)
        return (limits){NAN, NAN};
    double x = group > 1 ? (double)hits * n / (double)trials : (double)hits;
    double lower = 1 - upper_share(n - floor(x), n), upper = upper_share(ceil(x), n);
    /* To the fourth digit of the width, which keeps the file small. */
    double scale = pow(10, 3 - floor(log10(upper - lower)));
    return (limits){floor(lower * scale) / scale, ceil(upper * scale) / scale};
}

/* The least k for which at most k of n samples are beyond the percentile with that probability. */
static double beyond_quantile(double n, double probability)
{
    double p = BEYOND_P99, z = probability > 0.5 ? Z_95 : -Z_95;
    if (n > MOST_SUMMED)
        return ceil(n * p + z * sqrt(n * p * (1 - p)) + (z * z - 1) * (1 - 2 * p) / 6 - 0.5);
    int k = 0;
    for (double term = pow(1 - p, n), sum = term; sum < probability; k++)
        sum += term *= (n - k) / (k + 1) * p / (1 - p);
    return k;
}

/* The cell of the value that is `rank`-th from the top; NULL if there is none. */
static const histogram_cell *from_top(const histogram_cell *sorted, int cells, double rank)
{
    for (double passed = 0; rank >= 1 && cells-- > 0;)
        if ((passed += (double)sorted[cells].weight) >= rank)
            return &sorted[cells];
    return NULL;
}

/* The k-th largest of the samples is above the percentile if at least k of them are. */
limits p99_limits(const distribution *d, uint64_t group)
{
    if (samples_in(d->samples, group) < 2)
        return (limits){NAN, NAN};
    SCOPED(free_array) histogram_cell *sorted = distribution_sorted(d);
    double n = samples_in(d->samples, group), each = (double)d->samples / n;
    const histogram_cell *low =
        from_top(sorted, d->used, floor((beyond_quantile(n, 1 - RISK) + 1) * each));
    const histogram_cell *high =
        from_top(sorted, d->used, floor((beyond_quantile(n, RISK) - 1) * each) + 1);
    return (limits){low ? (double)(low->key << d->shift) : NAN,
                    high ? fmin((double)(((high->key + 1) << d->shift) - 1), (double)d->largest)
                         : NAN};
}
