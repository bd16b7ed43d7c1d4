#include "harness/jobs/ber/error_rate.h"

#include "harness/jobs/ber/coverage.h"
#include "harness/jobs/ber/importance.h"

#include <float.h>
#include <gsl/gsl_cdf.h>

/* From this shape on, Wilson and Hilferty's cube of a normal variable is right to five digits. */
#define LARGE_SHAPE 300

#define TAIL 0.025

/* The most that channels beyond the sampler's reach may add to a rate, as a share of it. */
#define TOLERATED_OMISSION 0.01

double distinct_channels(const link_stage *stage, const tally *sums, uint64_t channels)
{
    if (group_count(stage) <= 1)
        return group_count(stage) == 1 ? channels > 0 : (double)channels;
    return tally_sum(sums, distinct_channels_slot(stage));
}

bool channels_repeat(const link_stage *stage, const tally *sums, uint64_t channels)
{
    double distinct = distinct_channels(stage, sums, channels);
    return distinct != (double)channels && distinct != 1;
}

static double moment_sum(const link_stage *stage, const tally *sums, int c, moment kind)
{
    return stage->importance ? tally_mean(sums, weighted_slot(c, IN_BITS, kind), 1)
                             : tally_sum(sums, moment_slot(c, IN_BITS, kind));
}

double effective_errors(const link_stage *stage, const tally *sums, int c)
{
    double errors = moment_sum(stage, sums, c, ERRORS);
    double squares = moment_sum(stage, sums, c, SQUARED_ERRORS);
    return squares > 0 ? errors * (errors / squares) : 0;
}

static double weighted_rate(const link_stage *stage, const tally *sums, uint64_t channels, int c)
{
    return moment_sum(stage, sums, c, ERRORS) /
           ((double)channels * (double)units_per_channel(stage, IN_BITS));
}

bool floor_is_in_doubt(const link_stage *stage, const tally *sums, uint64_t channels, int c)
{
    return stage->importance && is_screened(&stage->curves[c]) &&
           !(weighted_rate(stage, sums, channels, c) >=
             unscreened_rate(stage, tally_mean(sums, screened_trials_slot(stage), 1)));
}

uint64_t units_per_channel(const link_stage *stage, error_unit unit)
{
    uint64_t symbols = (uint64_t)stage->vectors * stage_channel(stage)->n;
    return unit == IN_BITS ? symbols * stage->alphabet.bits : symbols;
}

/* The mean errors of a channel, and the variance and covariance of that mean. */
typedef struct {
    double mean, variance, covariance;
    uint64_t samples;
} sample_mean;

static sample_mean over_channels(const link_stage *stage, const tally *sums, uint64_t channels,
                                 int c, error_unit unit)
{
    const wide *own = sums->sums + moment_slot(c, unit, ERRORS);
    wide reference = sums->sums[moment_slot(stage->reference, unit, ERRORS)];
    double count = (double)channels;
    return (sample_mean){
        .mean = tally_sum(sums, moment_slot(c, unit, ERRORS)) / count,
        .variance = covariance(own[ERRORS], own[ERRORS], own[SQUARED_ERRORS], channels) / count,
        .covariance =
            covariance(own[ERRORS], reference, own[ERRORS_TIMES_REFERENCE], channels) / count,
        .samples = channels};
}

static sample_mean over_weights(const link_stage *stage, const tally *sums, uint64_t channels,
                                int c, error_unit unit)
{
    double mean = tally_mean(sums, weighted_slot(c, unit, ERRORS), channels);
    double square = tally_mean(sums, weighted_slot(c, unit, SQUARED_ERRORS), channels);
    double product = tally_mean(sums, weighted_slot(c, unit, ERRORS_TIMES_REFERENCE), channels);
    double reference = tally_mean(sums, weighted_slot(stage->reference, unit, ERRORS), channels);
    double freedom = (double)channels - 1;
    return (sample_mean){.mean = mean,
                         .variance = (square - mean * mean) / freedom,
                         .covariance = (product - mean * reference) / freedom,
                         .samples = channels};
}

/* How far the errors of a group are from what its share of the trials would give. */
static double group_excess(const link_stage *stage, const tally *sums, uint64_t channels, int group,
                           int c, error_unit unit)
{
    double share = tally_sum(sums, group_uses_slot(stage, group)) / (double)channels;
    return tally_sum(sums, group_errors_slot(stage, group, c, unit)) -
           share * tally_sum(sums, moment_slot(c, unit, ERRORS));
}

/* The variance of a ratio of sums, as in cluster sampling. */
static sample_mean over_groups(const link_stage *stage, const tally *sums, uint64_t channels, int c,
                               error_unit unit)
{
    double count = (double)channels;
    sample_mean found = {.mean = tally_sum(sums, moment_slot(c, unit, ERRORS)) / count};
    for (int group = 0; group < group_count(stage); group++) {
        double excess = group_excess(stage, sums, channels, group, c, unit);
        found.variance += excess * excess;
        found.covariance +=
            excess * group_excess(stage, sums, channels, group, stage->reference, unit);
        found.samples += sums->sums[group_uses_slot(stage, group)] > 0;
    }
    double groups = (double)found.samples, factor = groups / (groups - 1) / (count * count);
    found.variance *= factor;
    found.covariance *= factor;
    return found;
}

/* Of the gamma law with scale 1. GSL's own quantile fails for small shapes and for large ones, so
 * this halves an interval of log x. */
static double gamma_quantile(double chance, double shape)
{
    if (shape < LARGE_SHAPE) {
        double low = log(DBL_MIN), high = log(2 * LARGE_SHAPE);
        for (int step = 0; step < DBL_MANT_DIG; step++) {
            double middle = (low + high) / 2;
            *(gsl_cdf_gamma_P(exp(middle), shape, 1) < chance ? &low : &high) = middle;
        }
        return low > log(DBL_MIN) ? exp(low) : 0;
    }
    double spread = 1 / (9 * shape);
    return shape * pow(1 - spread + gsl_cdf_ugaussian_Pinv(chance) * sqrt(spread), 3);
}

/* Few bursts make the mean skewed, so the limits are those of a gamma law with its mean and
 * variance, and with one more burst for the upper one. */
static void set_limits(error_rate *found, double variance)
{
    double scale = variance / found->rate, bursts = found->rate / scale;
    found->lower = found->rate - found->half;
    found->upper = found->rate + found->half;
    if (isfinite(bursts)) {
        found->lower = scale * gamma_quantile(TAIL, bursts);
        found->upper = fmin(scale * gamma_quantile(1 - TAIL, bursts + 1), 1);
    }
}

static const char *doubt_of(const link_stage *stage, const tally *sums, uint64_t channels, int c)
{
    if (!stage->importance)
        return sums->sums[curve_slot(c, ERROR_CHANNELS)] < FEWEST_BURSTS ? "too few errors" : NULL;
    if (why_not_covered(&stage->curves[c]))
        return why_not_covered(&stage->curves[c]);
    if (sums->sums[curve_slot(c, CUT_SHORT)] > 0)
        return "the sampler does not look for errors from the node limit";
    if (effective_errors(stage, sums, c) < FEWEST_WEIGHTED_BURSTS)
        return "too few effective errors";
    if (floor_is_in_doubt(stage, sums, channels, c))
        return "channels too rare for this many trials could cause as many errors again";
    if (unsampled_rate(stage) > TOLERATED_OMISSION * weighted_rate(stage, sums, channels, c))
        return "channels more singular than any that is drawn could add to the rate";
    return NULL;
}

error_rate error_rate_of(const link_stage *stage, const tally *sums, uint64_t channels, int c,
                         error_unit unit)
{
    bool grouped = channels_repeat(stage, sums, channels);
    sample_mean errors = (stage->importance ? over_weights
                          : grouped         ? over_groups
                                            : over_channels)(stage, sums, channels, c, unit);
    double units = (double)units_per_channel(stage, unit);
    /* A few heavy weights can add up to more than every bit. */
    error_rate found = {.rate = errors.mean > units ? 1 : errors.mean / units,
                        .variance = errors.variance / (units * units),
                        .covariance = errors.covariance / (units * units)};
    found.half = half_interval(sqrt(found.variance * (double)errors.samples), errors.samples);
    /* Few groups leave the variance itself uncertain, which Student's half-width allows for. */
    set_limits(&found,
               grouped ? pow(found.half / gsl_cdf_ugaussian_Qinv(TAIL), 2) : found.variance);
    /* The chance that a channel has any error is still bounded, and the rate is no larger. */
    if (found.rate == 0) {
        double samples = grouped ? distinct_channels(stage, sums, channels) : (double)channels;
        found.lower = 0;
        found.upper = -expm1(log(2 * TAIL) / samples);
    }
    found.doubt = doubt_of(stage, sums, channels, c);
    /* The heavy trials that such a run has not met are missing from its variance too. */
    if (stage->importance && found.doubt)
        found.half = found.lower = found.upper = NAN;
    return found;
}
