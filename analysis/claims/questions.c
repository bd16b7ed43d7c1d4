#include "analysis/claims/questions.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <regex.h>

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

json_t *add_share(json_t *findings, const char *question, const json_t *probe)
{
    double lower, upper;
    estimate share = probe_mean(probe);
    json_t *row = add_finding(findings, question, get_text(probe, "quantity"),
                              get_text(probe, "ensemble"), probe, get_real(probe, "x"), share);
    share_interval(share.value, get_real(probe, "trials"), &lower, &upper);
    put_real(row, "lower", lower);
    put_real(row, "upper", upper);
    return row;
}

static void add_cdf(const evidence *results, json_t *findings)
{
    FOR_EACH_ROW (row, results->probes)
        if (text_is(row, "quantity", "a_cdf") && text_is(row, "ensemble", "gaussian") &&
            get_real(row, "trials") > 0)
            put_real(add_share(findings, "smallest-length", row), "model",
                     smallest_length_cdf(get_real(row, "n"), get_real(row, "x")));
}

/* One trial has no variance, so the interval that a sentence would print is NaN. */
static void name_missing_intervals(buffer *answer)
{
    regex_t missing;
    regmatch_t found;
    buffer clean = {0};
    const char *rest = answer->length ? answer->data : "";
    regcomp(&missing, "\\[-?nan, -?nan]|± -?nan%?", REG_EXTENDED);
    for (; regexec(&missing, rest, 1, &found, 0) == 0; rest += found.rm_eo)
        buffer_format(&clean, "%.*s(no interval)", (int)found.rm_so, rest);
    buffer_text(&clean, rest);
    regfree(&missing);
    buffer_clear(answer);
    *answer = clean;
}

void answer_questions(json_t *claims, const evidence *results)
{
    static const struct {
        const char *text;
        answerer *measure;
    } questions[] = {
        {"How loose is the bound on the swaps?", fit_swap_law},
        {"Is effective LLL stable?", measure_stability},
        {"Do the truncated kernels keep full diversity?", measure_diversity},
        {"How do the super-iterations of parallel LLL-deep grow?", measure_passes},
        {"What share of the flops of LLL is its first Gram-Schmidt pass?", measure_first_gso},
        {"How do the swaps grow at δ = 1?", measure_delta_one},
        {"Does effective LLL keep to C₁ on ill-conditioned bases?", measure_hard_bases},
        {"What budget fails once in 10⁹ channels?", measure_far_tail},
    };
    json_t *answers = json_array(), *findings = json_array();
    for (int i = 0; i < LENGTH(questions); i++) {
        SCOPED(buffer_clear) buffer answer = {0};
        json_t *row = add_row(answers);
        questions[i].measure(results, findings, &answer);
        name_missing_intervals(&answer);
        put_text(row, "question", questions[i].text);
        put_text(row, "answer",
                 answer.length ? answer.data : "The results hold too little to say.");
    }
    add_cdf(results, findings);
    json_object_set_new(claims, "answers", answers);
    json_object_set_new(claims, "findings", findings);
}
