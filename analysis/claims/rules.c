#include "analysis/claims/rules.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A claim takes the last of these that one of its cases has. */
typedef enum {
    UNCONTROLLED, /* holds, but so does its control */
    HOLDS,
    UNDECIDED,
    FAILS,
    OUTCOMES
} outcome;

static const struct {
    const char *name, *verdicts[OUTCOMES], *reason;
} kinds[] = {
    [TESTED] = {"tested", {"withheld", "reproduced", "inconclusive", "refuted"}, NULL},
    [MEASUREMENT] = {"measurement",
                     {"measured", "measured", "measured", "measured"},
                     "a verdict would rest on our threshold for a word, or on a time"},
    [CORRECTION] = {"correction",
                    {"holds", "holds", "inconclusive", "fails"},
                    "it is our own corrected statement"},
    [TRUE_BY_MODEL] = {"true-by-model",
                       {"holds", "holds", "inconclusive", "fails"},
                       "it follows from the cost model or from algebra, so no run could break it"},
};

typedef struct {
    outcome found;
    double lower, upper;
    double danger; /* grows as a case comes nearer to breaking the claim */
} judgement;

void add_case(json_t *cases, estimate measured, const char *label, ...)
{
    if (!isfinite(measured.value))
        return;
    char text[160];
    va_list values;
    va_start(values, label);
    vsnprintf(text, sizeof text, label, values);
    va_end(values);
    json_t *row = add_row(cases);
    put_text(row, "case", text);
    put_real(row, "measured", measured.value);
    put_real(row, "ci95", measured.half);
    json_object_set_new(row, "paired", json_null());
    put_real(row, "samples", isnan(measured.samples) ? 0 : measured.samples);
}

static judgement apply_rule(const claim *self, const json_t *row, size_t cases)
{
    double value = get_real(row, "measured"), half = get_real(row, "ci95");
    double samples = isnan(get_real(row, "samples")) ? INFINITY : get_real(row, "samples");
    judgement j = {.found = UNDECIDED, .lower = value - half, .upper = value + half};
    if (self->rule != RANGE)
        share_interval(value, samples, &j.lower, &j.upper);
    if (self->kind == MEASUREMENT) {
        j.danger = value;
    } else if (self->rule == ALWAYS) {
        j.found = value > 0 ? FAILS : samples >= FEWEST_FOR_ALWAYS ? HOLDS : UNDECIDED;
        j.danger = j.upper;
    } else {
        double widening = gsl_cdf_ugaussian_Qinv(0.025 / (double)cases) / Z_95;
        bool inside = j.lower >= self->least && j.upper <= self->most;
        bool outside = value - widening * (value - j.lower) > self->most ||
                       value + widening * (j.upper - value) < self->least;
        if (samples >= FEWEST_FOR_RANGE)
            j.found = inside ? HOLDS : outside ? FAILS : UNDECIDED;
        j.danger = fmax(j.upper - self->most, self->least - j.lower);
    }
    return j;
}

/* The controls by the name of their case, each with "control_fails". Of several, one that fails. */
static json_t *judge_controls(const claim *self, const json_t *controls)
{
    json_t *by_case = json_object();
    FOR_EACH_ROW (control, controls) {
        if (get_flag(json_object_get(by_case, get_text(control, "case")), "control_fails"))
            continue;
        json_t *judged = json_copy(control);
        put_flag(judged, "control_fails",
                 apply_rule(self, control, json_array_size(controls)).found == FAILS);
        json_object_set_new(by_case, get_text(control, "case"), judged);
    }
    return by_case;
}

/* Copies the case's control into it, and returns whether that fails. */
static bool attach_control(const claim *self, json_t *row, const json_t *by_case)
{
    const json_t *own = json_object_get(by_case, get_text(row, "case"));
    bool fails = get_flag(own, "control_fails");
    put_real(row, "control_measured", get_real(own, "measured"));
    json_object_set_new(row, "control_fails",
                        own && self->kind == TESTED ? json_boolean(fails) : json_null());
    return fails;
}

static judgement judge_case(const claim *self, json_t *row, size_t cases, const json_t *by_case)
{
    judgement j = apply_rule(self, row, cases);
    if (!attach_control(self, row, by_case) && j.found == HOLDS)
        j.found = UNCONTROLLED;
    put_text(row, "claim", self->name);
    put_real(row, "lower", j.lower);
    put_real(row, "upper", j.upper);
    put_text(row, "verdict", kinds[self->kind].verdicts[j.found]);
    return j;
}

static char *rule_text(const claim *self)
{
    const char *measure = self->test.words;
    if (self->kind == MEASUREMENT)
        return format_text("%s", measure);
    if (self->rule == ALWAYS)
        return format_text("share of %s: none, in at least %d trials a case", measure,
                           FEWEST_FOR_ALWAYS);
    if (isinf(self->least) || isinf(self->most))
        return format_text("%s: at %s %g", measure, isinf(self->most) ? "least" : "most",
                           isinf(self->most) ? self->least : self->most);
    return format_text("%s: from %g to %g", measure, self->least, self->most);
}

static const char *reason_text(const claim *self, outcome found, const json_t *telling,
                               const json_t *controls)
{
    if (!telling)
        return "the results hold no data for it";
    if (self->kind != TESTED)
        return kinds[self->kind].reason;
    if (found == UNDECIDED)
        return "too few trials, trials that gave no result, or an interval that spans the limit";
    if (found != UNCONTROLLED)
        return NULL;
    return json_array_size(controls) ? "it holds, but no control fails, so this test could not fail"
                                     : "it holds, but the results have no control for it";
}

/* What the cases have between them. */
static void put_span(json_t *row, const claim *self, const json_t *cases)
{
    const json_t *lowest = NULL, *highest = NULL;
    size_t controlled = 0;
    FOR_EACH_ROW (one, cases) {
        lowest = get_real(one, "measured") >= get_real(lowest, "measured") ? lowest : one;
        highest = get_real(one, "measured") <= get_real(highest, "measured") ? highest : one;
        controlled += get_flag(one, "control_fails");
    }
    put_integer(row, "cases", json_array_size(cases));
    json_object_set_new(row, "controlled_cases",
                        self->kind == TESTED ? json_integer((json_int_t)controlled) : json_null());
    put_real(row, "lowest", get_real(lowest, "measured"));
    put_text(row, "lowest_case", lowest ? get_text(lowest, "case") : NULL);
    put_real(row, "highest", get_real(highest, "measured"));
    put_text(row, "highest_case", highest ? get_text(highest, "case") : NULL);
}

json_t *judge_claim(const claim *self, json_t *cases, const json_t *controls)
{
    static const char *const shown[] = {"measured",         "lower", "upper", "case",
                                        "control_measured", NULL};
    const json_t *telling = NULL;
    judgement worst = {.found = UNDECIDED};
    json_t *row = json_object();
    json_auto_t *by_case = judge_controls(self, controls);
    FOR_EACH_ROW (one, cases) {
        judgement j = judge_case(self, one, json_array_size(cases), by_case);
        if (!telling || j.found > worst.found ||
            (j.found == worst.found && j.danger > worst.danger)) {
            telling = one;
            worst = j;
        }
    }
    SCOPED(free_text) char *rule = rule_text(self);
    put_text(row, "claim", self->name);
    put_text(row, "kind", kinds[self->kind].name);
    put_text(row, "section", self->section);
    put_text(row, "statement", self->statement);
    put_text(row, "rule", rule);
    put_text(row, "control", self->control.words);
    copy_keys(row, telling, shown);
    put_span(row, self, cases);
    put_text(row, "verdict", kinds[telling ? self->kind : TESTED].verdicts[worst.found]);
    put_text(row, "reason", reason_text(self, worst.found, telling, controls));
    return row;
}
