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
    if (stage_has_one_channel(stage))
        return channels > 0;
    if (stage->samples.distinct == 0)
        return (double)channels;
    return tally_sum(sums, link_slots_of(sums)->distinct_channels);
}

bool channels_repeat(const link_stage *stage, const tally *sums, uint64_t channels)
{
    double distinct = distinct_channels(stage, sums, channels);
    return distinct != (double)channels && distinct != 1;
}

bool has_too_few_bursts(const link_stage *stage, const tally *sums, int c)
{
    const curve_slots *own = curve_slots_of(sums, c);
    uint64_t bands = stage_has_bands(stage) ? stage->samples.distinct : 0;
    return sums->sums[own->error_channels] < FEWEST_BURSTS ||
           blocks_used(sums, own->by_sample[IN_BITS]) <
               (bands < FEWEST_BURSTS ? bands : FEWEST_BURSTS);
}

double effective_errors(const link_stage *stage, const tally *sums, int c)
{
    const curve_slots *own = curve_slots_of(sums, c);
    double errors = stage->importance ? tally_mean(sums, own->weighted[IN_BITS].errors, 1)
                                      : tally_sum(sums, own->counted[IN_BITS].errors);
    double squares = stage->importance ? tally_mean(sums, own->weighted[IN_BITS].squares, 1)
                                       : tally_sum(sums, own->counted[IN_BITS].squares);
    if (stage_has_bands(stage)) {
        squares = 0;
        for (int block = 0; block < own->by_sample[IN_BITS].count; block++)
            squares += pow(block_sum(sums, own->by_sample[IN_BITS], block), 2);
    }
    return squares > 0 ? errors * (errors / squares) : 0;
}

static double weighted_rate(const link_stage *stage, const tally *sums, uint64_t channels, int c)
{
    return tally_mean(sums, curve_slots_of(sums, c)->weighted[IN_BITS].errors, 1) /
           ((double)channels * (double)units_per_channel(stage, IN_BITS));
}

bool floor_is_in_doubt(const link_stage *stage, const tally *sums, uint64_t channels, int c)
{
    return stage->importance && is_screened(&stage->curves[c]) &&
           !(weighted_rate(stage, sums, channels, c) >=
             unscreened_rate(stage, tally_mean(sums, link_slots_of(sums)->screened_trials, 1)));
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
    moment_slots own = curve_slots_of(sums, c)->counted[unit];
    wide errors = sums->sums[own.errors];
    wide reference = sums->sums[curve_slots_of(sums, stage->reference)->counted[unit].errors];
    double count = (double)channels;
    return (sample_mean){
        .mean = tally_sum(sums, own.errors) / count,
        .variance = covariance(errors, errors, sums->sums[own.squares], channels) / count,
        .covariance =
            covariance(errors, reference, sums->sums[own.times_reference], channels) / count,
        .samples = channels};
}

static sample_mean over_weights(const link_stage *stage, const tally *sums, uint64_t channels,
                                int c, error_unit unit)
{
    moment_slots own = curve_slots_of(sums, c)->weighted[unit];
    moment_slots other = curve_slots_of(sums, stage->reference)->weighted[unit];
    double mean = tally_mean(sums, own.errors, channels), freedom = (double)channels - 1;
    double product = tally_mean(sums, own.times_reference, channels);
    return (sample_mean){
        .mean = mean,
        .variance = (tally_mean(sums, own.squares, channels) - mean * mean) / freedom,
        .covariance = (product - mean * tally_mean(sums, other.errors, channels)) / freedom,
        .samples = channels};
}

static sample_mean over_groups(const link_stage *stage, const tally *sums, uint64_t channels, int c,
                               error_unit unit)
{
    const curve_slots *own = curve_slots_of(sums, c);
    blocks trials = link_slots_of(sums)->by_sample, errors = own->by_sample[unit];
    blocks reference = curve_slots_of(sums, stage->reference)->by_sample[unit];
    return (sample_mean){.mean = tally_sum(sums, own->counted[unit].errors) / (double)channels,
                         .variance = blocks_covariance(sums, trials, errors, errors),
                         .covariance = blocks_covariance(sums, trials, errors, reference),
                         .samples = blocks_used(sums, trials)};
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
    const curve_slots *own = curve_slots_of(sums, c);
    if (!stage->importance)
        return has_too_few_bursts(stage, sums, c) ? "too few errors" : NULL;
    if (why_not_covered(&stage->curves[c]))
        return why_not_covered(&stage->curves[c]);
    if (sums->sums[own->cut_short] > 0)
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
    bool grouped = stage_has_bands(stage) || channels_repeat(stage, sums, channels);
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
    /* The chance that a sample has any error is still bounded, and the rate is no larger. */
    if (found.rate == 0) {
        double samples = grouped ? distinct_channels(stage, sums, channels) : (double)channels;
        if (stage_has_bands(stage))
            samples = errors.samples > 1 ? ceil(samples / (double)stage->samples.group) : NAN;
        found.lower = isnan(samples) && stage_has_bands(stage) ? NAN : 0;
        found.upper = -expm1(log(2 * TAIL) / samples);
    }
    found.doubt = doubt_of(stage, sums, channels, c);
    /* The heavy trials that such a run has not met are missing from its variance too. */
    if (stage->importance && found.doubt)
        found.half = found.lower = found.upper = NAN;
    return found;
}
