#include "analysis/claims/questions.h"

#include "analysis/results.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

double smallest_length_cdf(double n, double x)
{
    double all_above = 1;
    for (int i = 1; i <= fmin(n, 1024); i++)
        all_above *= gsl_cdf_gamma_Q(x, i, 1);
    return 1 - all_above;
}

json_t *add_finding(json_t *findings, const char *question, const char *quantity,
                    const char *series, const json_t *at, double x, estimate measured)
{
    json_t *row = add_row(findings);
    put_text(row, "question", question);
    put_text(row, "quantity", quantity);
    put_text(row, "series", series);
    put_real(row, "n", get_real(at, "n"));
    put_real(row, "delta", get_real(at, "delta"));
    put_real(row, "x", x);
    put_real(row, "value", measured.value);
    put_real(row, "lower", measured.value - measured.half);
    put_real(row, "upper", measured.value + measured.half);
    put_real(row, "model", NAN);
    return row;
}

static json_t *add_share(json_t *findings, const char *question, const json_t *probe)
{
    double lower, upper;
    estimate share = probe_mean(probe);
    json_t *row = add_finding(findings, question, get_text(probe, "quantity"),
                              get_text(probe, "ensemble"), probe, get_real(probe, "x"), share);
    share_interval(share.value, share.samples, &lower, &upper);
    put_real(row, "lower", lower);
    put_real(row, "upper", upper);
    return row;
}

static void add_cdf(const evidence *results, json_t *findings)
{
    const json_t *row;
    FOR_EACH_ROW (row, results->probes)
        if (text_is(row, "quantity", "a_cdf") && text_is(row, "ensemble", "gaussian") &&
            get_real(row, "trials") > 0)
            put_real(add_share(findings, "smallest-length", row), "model",
                     smallest_length_cdf(get_real(row, "n"), get_real(row, "x")));
}

static void measure_stability(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *row, *worst = NULL;
    double trials = 0, guarded = 0, wrong[2] = {0, 0}, of[2] = {0, 0}, silent = 0, dearest = 0;
    FOR_EACH_ROW (row, results->probes) {
        double count = get_real(row, "trials");
        if (!text_is(row, "experiment", "stability") || !(count > 0))
            continue;
        if (text_is(row, "quantity", "growth_past_bits"))
            add_share(findings, "stability", row);
        if (!text_is(row, "quantity", "unguarded_wrong"))
            continue;
        estimate cost = quotient(probe_mean(companion(results, row, "guard_extra_flops")),
                                 probe_mean(companion(results, row, "guarded_flops")));
        const json_t *share = add_share(findings, "stability", row);
        guarded += count * get_real(add_share(findings, "stability",
                                              companion(results, row, "guarded_wrong")),
                                    "value");
        silent += count * get_real(add_share(findings, "stability",
                                             companion(results, row, "unguarded_silently_wrong")),
                                   "value");
        add_finding(findings, "stability", "guard_share_of_flops", get_text(row, "ensemble"), row,
                    NAN, cost);
        add_finding(findings, "stability", "rescues", get_text(row, "ensemble"), row, NAN,
                    probe_mean(companion(results, row, "rescues")));
        bool iid = text_is(row, "ensemble", "gaussian");
        wrong[iid] += count * get_real(row, "mean");
        of[iid] += count;
        trials += count + get_real(row, "failures");
        guarded += get_real(row, "failures");
        dearest = fmax(dearest, cost.value);
        worst = get_real(share, "value") <= get_real(worst, "value") ? worst : share;
    }
    if (!worst)
        return;
    buffer_format(
        answer,
        "Without the guard it missed the transform of LLL on %.0f of %.0f i.i.d. bases and on %.0f "
        "of %.0f from other ensembles; %.0f of these gave no sign, and the rest passed 2^53. The "
        "highest rate was %.2g [%.2g, %.2g], for %s at n = %g and δ = %g. With the guard it missed "
        "on %.0f of %.0f, and the guard took at most %.1f%% of the flops.",
        wrong[1], of[1], wrong[0], of[0], silent, get_real(worst, "value"),
        get_real(worst, "lower"), get_real(worst, "upper"), get_text(worst, "series"),
        get_real(worst, "n"), get_real(worst, "delta"), guarded, trials, 100 * dearest);
}

static void measure_slopes(const json_t *link, const char *algorithm, json_t *findings,
                           buffer *answer)
{
    const json_t *curve, *point = json_array_get(table_of(link, "points"), 0);
    double loses = 0, keeps = INFINITY, measured = 0;
    FOR_EACH_ROW (curve, table_of(link, "curves")) {
        double passes = get_real(curve, "super_iterations");
        estimate slope = relative_slope(link, curve);
        if (!text_is(curve, "algorithm", algorithm) || !text_is(curve, "detector", "sic") ||
            isnan(passes) || isnan(slope.half))
            continue;
        put_real(
            add_finding(findings, "diversity", "slope_over_lll", algorithm, point, passes, slope),
            "delta", get_real(curve, "delta"));
        loses = slope.value + slope.half < FULL_SLOPE ? fmax(loses, passes) : loses;
        keeps = slope.value - slope.half >= FULL_SLOPE ? fmin(keeps, passes) : keeps;
        measured++;
    }
    if (measured == 0)
        return;
    buffer_format(answer, "At n = %g, %s ", get_real(point, "n"), algorithm);
    if (loses > 0)
        buffer_format(answer, "loses slope up to S = %g and ", loses);
    if (isinf(keeps))
        buffer_text(answer, "is not shown to keep it at any S tried. ");
    else
        buffer_format(answer, "keeps it from S = %g. ", keeps);
}

static void measure_diversity(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *link;
    FOR_EACH_ROW (link, results->links) {
        measure_slopes(link, "parallel-effective", findings, answer);
        measure_slopes(link, "parallel-deep", findings, answer);
    }
    if (answer->length > 0)
        buffer_format(answer,
                      "To keep is to have at least %g of the BER slope of LLL with SIC, between "
                      "the two highest SNRs measured; it says nothing of higher ones.",
                      FULL_SLOPE);
}

static void measure_passes(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *row, *largest = NULL;
    FOR_EACH_ROW (row, results->sweeps) {
        if (!is_plain(row, "parallel-deep", ""))
            continue;
        add_finding(findings, "super-iterations", "mean", "parallel-deep", row, NAN,
                    mean_count(row, "iterations"));
        add_finding(findings, "super-iterations", "p99", "parallel-deep", row, NAN,
                    (estimate){get_real(row, "iterations_p99"), NAN, 0});
        largest = get_real(row, "n") <= get_real(largest, "n") ? largest : row;
    }
    FOR_EACH_ROW (row, table_of(results->check, "fits")) {
        estimate exponent = {get_real(row, "exponent"), get_real(row, "exponent_ci95"), 0};
        if (!is_plain(row, "parallel-deep", "") || !text_is(row, "count", "iterations") ||
            isnan(exponent.half))
            continue;
        add_finding(findings, "super-iterations", "exponent", "parallel-deep", NULL, NAN, exponent);
        buffer_format(answer,
                      "From n = %g to %g the mean grows as n to the power %.2f ± %.2f. At n = %g "
                      "it is %.1f ± %.1f, and the 99th percentile is %g.",
                      get_real(row, "n_min"), get_real(row, "n_max"), exponent.value, exponent.half,
                      get_real(largest, "n"), get_real(largest, "iterations_mean"),
                      get_real(largest, "iterations_ci95"), get_real(largest, "iterations_p99"));
    }
}

void answer_questions(json_t *claims, const evidence *results)
{
    static const struct {
        const char *text;
        void (*measure)(const evidence *, json_t *, buffer *);
    } questions[] = {
        {"How loose is the bound on the swaps?", fit_swap_law},
        {"Is effective LLL stable?", measure_stability},
        {"Do the truncated kernels keep full diversity?", measure_diversity},
        {"How do the super-iterations of parallel LLL-deep grow?", measure_passes},
    };
    json_t *answers = json_array(), *findings = json_array();
    for (int i = 0; i < LENGTH(questions); i++) {
        buffer answer = {0};
        json_t *row = add_row(answers);
        questions[i].measure(results, findings, &answer);
        put_text(row, "question", questions[i].text);
        put_text(row, "answer",
                 answer.length ? answer.data : "The results hold too little to say.");
        buffer_clear(&answer);
    }
    add_cdf(results, findings);
    json_object_set_new(claims, "answers", answers);
    json_object_set_new(claims, "findings", findings);
}
