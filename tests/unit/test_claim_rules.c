#include "analysis/claims/rules.h"
#include "tests/unit/support.h"

static void expect_verdict(const claim *rule, const estimate *measured, int count,
                           const char *wanted)
{
    json_t *cases = json_array();
    for (int i = 0; i < count; i++)
        add_case(cases, measured[i], "case %d", i);
    json_t *row = judge_claim(rule, cases);
    assert_string_equal(get_text(row, "verdict"), wanted);
    json_decref(row);
    json_decref(cases);
}

TEST(the_range_rule_goes_all_three_ways)
{
    claim rule = {"c", "s", "t", "m", RANGE, .least = 3, .most = 5};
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
    claim rule = {"c", "s", "t", "m", .rule = ALWAYS};
    expect_verdict(&rule, (estimate[]){{0, 0, 1000}}, 1, "reproduced");
    expect_verdict(&rule, (estimate[]){{0, 0, 999}}, 1, "inconclusive");
    expect_verdict(&rule, (estimate[]){{0, 0, 1e6}, {1e-6, 0, 1e6}}, 2, "refuted");
}

TEST(shares_get_the_exact_binomial_interval)
{
    double lower, upper;
    share_interval(0, 1000, &lower, &upper);
    EXPECT_NEAR(upper, 1 - pow(0.025, 1e-3), 1e-9);
    share_interval(0.5, 10, &lower, &upper);
    EXPECT_NEAR(lower, 0.187086, 1e-6);
}
