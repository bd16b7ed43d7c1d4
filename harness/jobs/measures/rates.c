/* With alpha = n / SNR, a stream that is decoded at the noise gain g carries log2 1 / (alpha g)
 * bits, and all n streams have the rate of the worst. A real form has twice the streams with half
 * the bits each, so the formulas hold for it with the same n. */
#include "harness/jobs/measures/rates.h"

#include "results/fields.h"

#include <math.h>

static double rate_at_gain(const point *at, double log_gain)
{
    double nats = -log(noise_to_signal(at->n, at->recipe.snr_db)) - log_gain;
    return nats <= 0 ? 0 : at->n * nats / M_LN2;
}

static bool is_dual(const batch *trials)
{
    return trials->at->recipe.side == BASIS_DUAL;
}

double integer_forcing_rate(const batch *trials, int i, int which)
{
    (void)which;
    return rate_at_gain(trials->at, trials->extras[i].conditioning[LOG_ZF_GAIN]);
}

/* The Gram-Schmidt lengths of a dual are the reciprocals of the channel's. */
double successive_rate(const batch *trials, int i, int which)
{
    (void)which;
    const finding *found = &trials->findings[i];
    return rate_at_gain(trials->at, is_dual(trials) ? 2 * found->log_longest_gs
                                                    : -2 * log(found->quality[SHORTEST_GS]));
}

/* log2 det(I + H^H H / alpha) is the rate of a basis whose Gram-Schmidt lengths are all equal. */
double channel_capacity(const batch *trials, int i, int which)
{
    (void)which;
    double log_length = trials->findings[i].log_mean_gs;
    return rate_at_gain(trials->at, is_dual(trials) ? 2 * log_length : -2 * log_length);
}

static const char *why_no_rates(const json_t *row, const point *at)
{
    if (!isnan(get_real(row, "rate_if_mean") + get_real(row, "rate_sif_mean")))
        return NULL;
    if (!at->recipe.extended)
        return "a rate needs --mmse-snr";
    if (get_real(row, "failures") == get_real(row, "trials"))
        return "every trial failed";
    if (get_real(row, "not_unimodular_share") > 0)
        return "clipping left some trials without a basis";
    return "some trials have none, as in a run that an earlier release began";
}

void put_rate_reason(json_t *row, const point *at)
{
    if (at->full_quality)
        put_text(row, "rate_reason", why_no_rates(row, at));
}
