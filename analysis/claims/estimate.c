#include "analysis/claims/estimate.h"

#include "analysis/rows/results.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

estimate exactly(double value)
{
    return (estimate){value, 0, INFINITY};
}

estimate quotient(estimate x, estimate y)
{
    double value = x.value / y.value;
    return (estimate){value, hypot(x.half, value * y.half) / fabs(y.value),
                      fmin(x.samples, y.samples)};
}

estimate difference(estimate x, estimate y)
{
    return (estimate){x.value - y.value, hypot(x.half, y.half), fmin(x.samples, y.samples)};
}

estimate scaled(estimate x, double factor)
{
    return (estimate){x.value * factor, x.half * fabs(factor), x.samples};
}

/* By bisection, because GSL's own inverse does not converge for rare events. */
static double beta_quantile(double p, double a, double b)
{
    double low = 0, high = 1;
    for (int step = 0; step < 80; step++)
        *(gsl_cdf_beta_P((low + high) / 2, a, b) < p ? &low : &high) = (low + high) / 2;
    return high;
}

void share_interval(double share, double samples, double *lower, double *upper)
{
    double hits = round(share * samples), misses = samples - hits;
    if (isinf(samples)) {
        *lower = *upper = share;
    } else if (fmin(hits, misses) > 1000) {
        /* The normal interval is the same by now. */
        double half = Z_95 * sqrt(share * (1 - share) / samples);
        *lower = share - half;
        *upper = share + half;
    } else {
        *lower = hits > 0 ? beta_quantile(0.025, hits, misses + 1) : 0;
        *upper = misses > 0 ? beta_quantile(0.975, hits + 1, misses) : 1;
    }
}
