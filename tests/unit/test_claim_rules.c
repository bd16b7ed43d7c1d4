#include "analysis/claims/rules.h"
#include "results/fields.h"
#include "tests/unit/support.h"

static json_t *cases_of(const estimate *measured, int count)
{
    json_t *cases = json_array();
    for (int i = 0; i < count; i++)
        add_case(cases, measured[i], "case %d", i);
    return cases;
}

static void expect_controlled(const claim *rule, json_t *cases, json_t *controls,
                              const char *wanted)
{
    json_t *row = judge_claim(rule, cases, controls);
    assert_string_equal(get_text(row, "verdict"), wanted);
    json_decref(row);
    json_decref(cases);
    json_decref(controls);
}

/* With a control that fails both rules. */
static void expect_verdict(const claim *rule, const estimate *measured, int count,
                           const char *wanted)
{
    expect_controlled(rule, cases_of(measured, count), cases_of((estimate[]){{1, 0, 100}}, 1),
                      wanted);
}

TEST(the_range_rule_goes_all_three_ways)
{
    claim rule = {"c", "s", "t", .test.words = "m", .rule = RANGE, .least = 3, .most = 5};
    expect_verdict(&rule, (estimate[]){{4, 0.5, 100}, {3.2, 0.1, 100}}, 2, "reproduced");
    expect_verdict(&rule, (estimate[]){{4, 0.5, 100}, {2, 0.1, 100}}, 2, "refuted");
    expect_verdict(&rule, (estimate[]){{4, 0.5, 100}, {5, 0.1, 100}}, 2, "inconclusive");
    expect_verdict(&rule, (estimate[]){{9, 0.1, 5}}, 1, "inconclusive");
    expect_verdict(&rule, (estimate[]){{4, NAN, 100}}, 1, "inconclusive");
    expect_verdict(&rule, NULL, 0, "inconclusive");
    /* Just outside counts alone, but not as the worst of three. */
    expect_verdict(&rule, (estimate[]){{5.11, 0.1, 100}}, 1, "refuted");
    expect_verdict(&rule, (estimate[]){{5.11, 0.1, 100}, {4, 0.1, 100}, {4, 0.1, 100}}, 3,
                   "inconclusive");
}

TEST(the_always_rule_goes_all_three_ways)
{
    claim rule = {"c", "s", "t", .test.words = "m", .rule = ALWAYS};
    expect_verdict(&rule, (estimate[]){{0, 0, 1000}}, 1, "reproduced");
    expect_verdict(&rule, (estimate[]){{0, 0, 999}}, 1, "inconclusive");
    expect_verdict(&rule, (estimate[]){{0, 0, 1e6}, {1e-6, 0, 1e6}}, 2, "refuted");
}

TEST(a_verdict_is_withheld_unless_the_control_of_a_case_fails)
{
    claim rule = {"c", "s", "t", .test.words = "m", .rule = RANGE, .least = 3, .most = 5};
    const estimate inside = {4, 0.1, 100}, outside = {9, 0.1, 100}, unsure = {5, 0.1, 100};
    const estimate second_fails[] = {inside, outside}, both_hold[] = {inside, inside};
    expect_controlled(&rule, cases_of(&inside, 1), cases_of(NULL, 0), "withheld");
    expect_controlled(&rule, cases_of(&inside, 1), cases_of(&inside, 1), "withheld");
    expect_controlled(&rule, cases_of(&inside, 1), cases_of(&unsure, 1), "withheld");
    /* The control of another case does not count. */
    expect_controlled(&rule, cases_of(&inside, 1), cases_of(second_fails, 2), "withheld");
    expect_controlled(&rule, cases_of(both_hold, 2), cases_of(second_fails, 2), "reproduced");
    /* What has failed needs no proof that it can. */
    expect_controlled(&rule, cases_of(&outside, 1), cases_of(NULL, 0), "refuted");
}

TEST(only_a_tested_claim_is_reproduced_or_refuted)
{
    claim rule = {"c", "s", "t", .test.words = "m", .rule = RANGE, .least = 3, .most = 5};
    const estimate inside = {4, 0.1, 100}, outside = {9, 0.1, 100};
    for (rule.kind = MEASUREMENT; rule.kind <= TRUE_BY_MODEL; rule.kind++) {
        expect_verdict(&rule, &inside, 1, rule.kind == MEASUREMENT ? "measured" : "holds");
        expect_verdict(&rule, &outside, 1, rule.kind == MEASUREMENT ? "measured" : "fails");
        expect_verdict(&rule, NULL, 0, "inconclusive");
    }
}

TEST(every_tested_claim_has_a_control)
{
    const claim *one;
    for (int i = 0; (one = claim_at(i)); i++)
        assert_true(one->kind != TESTED || (one->control.gather && one->control.words));
}

TEST(shares_get_the_exact_binomial_interval)
{
    double lower, upper;
    share_interval(0, 1000, &lower, &upper);
    EXPECT_NEAR(upper, 1 - pow(0.025, 1e-3), 1e-9);
    share_interval(0.5, 10, &lower, &upper);
    EXPECT_NEAR(lower, 0.187086, 1e-6);
}
