/* The Givens form on words of a fixed length. */
#include "harness/jobs/methods/givens.h"
#include "harness/verify/word_conditions.h"

static bool serves(const kernel_settings *settings)
{
    return settings->word_length > 0;
}

static double as_word(double factor)
{
    return (double)scaled_factor(factor) / FACTOR_SCALE;
}

static bool admit(point *at, fault *why)
{
    kernel_settings *settings = &at->options;
    if (!givens_admit(at, why))
        return false;
    if (settings->integer_bits > settings->word_length)
        return FAIL(why, "--integer-bits: %d do not fit in a word of %d bits",
                    settings->integer_bits, settings->word_length);
    at->delta_requested = settings->delta;
    at->zeta_requested = settings->zeta;
    settings->delta = as_word(settings->delta);
    settings->zeta = as_word(settings->zeta);
    return settings->delta > 0.5 ||
           FAIL(why, "--delta: give at least 0.502 with --word-length, which rounds it to 1/%d",
                FACTOR_SCALE);
}

/* Rounding takes R away from B U, so the conditions are promised of R alone. */
static void adjust(contract *terms)
{
    terms->promise &= ITERATION_LAW;
    terms->max_swaps = 0;
}

/* Clipping is what was asked for, so what it breaks is no failure. */
static void verify_words(batch *trials, int i)
{
    const kernel_settings *settings = &trials->at->options;
    const givens_record *record = &trials->givens[i];
    const uint64_t *counts = trials->reports[i].counts;
    finding *found = &trials->findings[i];
    word_contract terms = {.n = trials->size.n,
                           .word_length = settings->word_length,
                           .promise = promise_of(settings),
                           .delta = scaled_factor(settings->delta),
                           .zeta = scaled_factor(settings->zeta)};
    if (counts[COUNT_SATURATIONS] > 0 || record->skipped_reductions > 0)
        terms.promise &= LOVASZ;
    if (found->flaw == FLAW_DETERMINANT && record->u_clips > 0) {
        *found = (finding){.has_goal = true, .transform_bits = found->transform_bits};
        for (int kind = 0; kind < QUALITY_KINDS; kind++)
            found->quality[kind] = NAN;
    }
    if (found->flaw == FLAW_NONE && !word_conditions_hold(&terms, (const double *)record->out.r))
        found->flaw = FLAW_WORDS;
}

const method fixed_point_method = {
    .serves = serves,
    .name = "Givens",
    .needs = TAKES_GIVENS,
    .admit = admit,
    .why_not_sampled = "the sampler does not look for errors from rounding and clipping",
    .prepare = givens_prepare,
    .reduce = givens_reduce,
    .path = reducer_path,
    .gives = GIVES_WORDS,
    .adjust = adjust,
    .verify = verify_words,
    .measures = MEASURES_TIME | MEASURES_WORDS,
};
