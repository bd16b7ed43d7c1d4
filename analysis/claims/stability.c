/* What effective LLL gets wrong without the growth guard, and what the guard costs. */
#include "analysis/claims/questions.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

typedef struct {
    double bases, wrong;
} misses;

/* Adds the finding of another quantity of the same trials, and returns how many showed it. */
static double add_faults(const evidence *results, json_t *findings, const json_t *row,
                         const char *quantity)
{
    const json_t *share = add_share(findings, "stability", companion(results, row, quantity));
    return get_real(row, "trials") * get_real(share, "value");
}

/* Of the guarded runs alone, so that a basis counts whether or not the unguarded run survived. */
static const json_t *add_guard_cost(const evidence *results, json_t *findings, const json_t *row)
{
    const char *ensemble = get_text(row, "ensemble");
    add_finding(findings, "stability", "rescues", ensemble, row, NAN,
                probe_mean(companion(results, row, "rescues")));
    return add_finding(findings, "stability", "guard_share_of_flops", ensemble, row, NAN,
                       quotient(probe_mean(companion(results, row, "effective_guard_flops")),
                                probe_mean(companion(results, row, "effective_flops"))));
}

static const json_t *higher(const json_t *so_far, const json_t *finding)
{
    double value = get_real(finding, "value");
    return isnan(value) || value <= get_real(so_far, "value") ? so_far : finding;
}

static void append_peak(buffer *answer, const json_t *finding)
{
    double share = 100 * get_real(finding, "value"), lower = 100 * get_real(finding, "lower"),
           upper = 100 * get_real(finding, "upper"), half = (upper - lower) / 2;
    buffer_format(answer, "%s%% ", supported_digits(share, half).text);
    if (isnan(half))
        buffer_text(answer, "(no interval)");
    else
        buffer_format(answer, "[%s, %s]", supported_digits(lower, half).text,
                      supported_digits(upper, half).text);
    SCOPED(free_text) char *ensemble = ensemble_label(get_text(finding, "series"));
    buffer_format(answer, ", for %s at n = %g and δ = %g.", ensemble, get_real(finding, "n"),
                  get_real(finding, "delta"));
}

void measure_stability(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *worst = NULL, *dearest = NULL;
    misses iid = {0}, others = {0}, guarded = {0};
    double silent = 0;
    FOR_EACH_ROW (row, results->probes) {
        double count = get_real(row, "trials");
        if (!text_is(row, "experiment", "stability") || !(count > 0))
            continue;
        if (text_is(row, "quantity", "growth_past_bits"))
            add_share(findings, "stability", row);
        if (!text_is(row, "quantity", "unguarded_wrong"))
            continue;
        misses *unguarded = text_is(row, "ensemble", "gaussian") ? &iid : &others;
        unguarded->bases += count;
        unguarded->wrong += count * get_real(row, "mean");
        guarded.bases += count + probe_refusals(row);
        guarded.wrong += add_faults(results, findings, row, "guarded_wrong") + probe_refusals(row);
        silent += add_faults(results, findings, row, "unguarded_silently_wrong");
        worst = higher(worst, add_share(findings, "stability", row));
        dearest = higher(dearest, add_guard_cost(results, findings, row));
    }
    if (!worst)
        return;
    buffer_format(answer,
                  "Without the guard it returned a different basis from LLL's, or none, on %.0f of "
                  "%.0f i.i.d. bases and on %.0f of %.0f from other ensembles; %.0f of these gave "
                  "no sign, and the rest passed 2^53. The highest rate was ",
                  iid.wrong, iid.bases, others.wrong, others.bases, silent);
    append_peak(answer, worst);
    buffer_format(answer, " With the guard this happened on %.0f of %.0f.", guarded.wrong,
                  guarded.bases);
    if (dearest) {
        buffer_text(answer, " The guard's largest share of the flops of effective was ");
        append_peak(answer, dearest);
    }
}
