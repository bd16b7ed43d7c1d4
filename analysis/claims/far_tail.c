/* The budget of LLL that is seldom passed, and how fast the chance of more swaps falls. */
#include "analysis/claims/questions.h"
#include "analysis/rows/budgets.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

#define QUESTION "far-tail"
/* The slope is taken between the shares nearest to these, from within. */
#define SLOPE_FROM 1e-4
#define SLOPE_TO 1e-12
/* And only if they are this far apart. */
#define LEAST_FALL 1e4

static const double shares[] = {1e-3, 1e-6, 1e-9};

/* Returns whether any was found. */
static bool add_budgets(const json_t *point, const char *count, json_t *findings, buffer *text)
{
    bool found = false;
    for (int i = 0; i < LENGTH(shares); i++) {
        tail_budget budget = budget_for(get_field(point, "tails"), count, shares[i]);
        buffer_text(text, joint(i, LENGTH(shares)));
        if (isnan(budget.value + budget.lower + budget.upper)) {
            buffer_text(text, "(too few trials)");
            continue;
        }
        json_t *row = add_finding(findings, QUESTION, count, "budget", point, shares[i],
                                  exactly(budget.value));
        put_real(row, "lower", budget.lower);
        put_real(row, "upper", budget.upper);
        buffer_format(text, "%.0f", budget.value);
        if (budget.lower < budget.upper)
            buffer_format(text, " [%.0f, %.0f]", budget.lower, budget.upper);
        found = true;
    }
    buffer_format(text, " %s", count);
    return found;
}

static estimate log_share(const json_t *row)
{
    double share = get_real(row, "ccdf");
    return (estimate){log(share),
                      log(fmax(get_real(row, "upper") / share, share / get_real(row, "lower"))), 0};
}

/* The potential gives swaps <= n (n - 1) / 2 log(A / a) to the base 1 / delta. P(a < x) falls as x,
 * and A is seldom large, so ln P(swaps > k) falls by at least this much for each swap. */
static double slope_of_bound(const json_t *point)
{
    double n = get_real(point, "n");
    return -2 * log(get_real(point, "delta")) / (n * (n - 1));
}

static void add_slope(const json_t *point, json_t *findings, buffer *text)
{
    const json_t *first = NULL, *last = NULL;
    FOR_EACH_ROW (row, get_field(point, "tails")) {
        double share = get_real(row, "ccdf");
        if (text_is(row, "count", "swaps") && get_flag(row, "reliable") && share <= SLOPE_FROM &&
            share >= SLOPE_TO) {
            first = first ? first : row;
            last = row;
        }
    }
    if (!(get_real(first, "ccdf") >= LEAST_FALL * get_real(last, "ccdf")))
        return;
    double from = get_real(first, "value"), to = get_real(last, "value");
    double least = slope_of_bound(point);
    estimate slope = scaled(difference(log_share(first), log_share(last)), 1 / (to - from));
    put_real(add_finding(findings, QUESTION, "slope", "measured", point, NAN, slope), "model",
             least);
    for (int end = 0; end < 2; end++)
        add_finding(findings, QUESTION, "ccdf", "slope of the bound", point, end ? to : from,
                    exactly(get_real(first, "ccdf") * exp(-least * (to - from) * end)));
    buffer_format(text, "; from %.0f to %.0f swaps, ln P falls by %s for each", from, to,
                  with_interval(slope.value, slope.half, " ± ").text);
    if (least > 0)
        buffer_format(text, ", where the potential bound allows as little as %.2g", least);
}

void measure_far_tail(const evidence *results, json_t *findings, buffer *answer)
{
    FOR_EACH_ROW (point, results->far_tails) {
        if (!is_plain(point, "lll", "") || get_real(point, "n") < 2)
            continue;
        SCOPED(buffer_clear) buffer text = {0};
        bool found = add_budgets(point, "swaps", findings, &text);
        buffer_text(&text, ", or ");
        found |= add_budgets(point, "flops", findings, &text);
        if (!found)
            continue;
        add_slope(point, findings, &text);
        if (answer->length == 0)
            buffer_text(answer, "These suffice for LLL on all but 1e-3, 1e-6 and 1e-9 of the "
                                "channels, with 95% limits where they differ.");
        buffer_format(answer, " At n = %g and δ = %g: %s.", get_real(point, "n"),
                      get_real(point, "delta"), text.data);
    }
}
