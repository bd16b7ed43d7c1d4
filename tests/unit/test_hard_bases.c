#include "results/fields.h"
#include "tests/unit/support.h"

static matrix hard_basis(const char *name)
{
    json_t *cases = load_cases("hard-bases"), *one;
    matrix basis = {0};
    size_t i;
    json_array_foreach (cases, i, one)
        if (text_is(one, "name", name))
            basis = matrix_from_json(json_object_get(one, "basis"));
    json_decref(cases);
    EXPECT(basis.size.n > 0, "no case '%s'", name);
    return basis;
}

static void expect_refusal(const matrix *basis, clll_status cause, int column, bool orderings_too)
{
    for (int a = 0; algorithm_at(a); a++) {
        if (!orderings_too && (algorithm_at(a)->always & PERMUTATION))
            continue;
        outcome got = reduce_on(NULL, basis, (clll_options){.algorithm = algorithm_at(a)->name});
        EXPECT(got.status == cause && got.report.column == column, "%s: %s, column %d",
               algorithm_at(a)->name, clll_status_text(got.status), got.report.column);
        assert_true(got.transform.entries[0] == 0 && got.reduced.entries[0] == 0);
    }
}

TEST(ties_at_delta_1_change_nothing)
{
    static const char *const names[] = {"identity at delta 1", "hexagonal tie",
                                        "mu exactly (1+j)/2", "mu in the corner of the square"};
    matrix identity = {{2, 2, 2}, {1, 0, 0, 0, 0, 0, 1, 0}};
    for (int c = 0; c < LENGTH(names); c++) {
        matrix basis = hard_basis(names[c]);
        for (int a = 0; algorithm_at(a); a++) {
            outcome got = reduce_with(algorithm_at(a)->name, 1, &basis);
            EXPECT(same_matrix(&got.transform, &identity), "%s on '%s'", algorithm_at(a)->name,
                   names[c]);
            assert_int_equal(
                got.report.counts[COUNT_SWAPS] + got.report.counts[COUNT_SIZE_REDUCTIONS], 0);
        }
    }
}

TEST(tiny_entries_give_the_unscaled_transform)
{
    matrix tiny = hard_basis("tiny entries"), plain = {{2, 2, 2}, {3, 0, 0, 1, 5, 1, 2, 0}};
    for (int a = 0; algorithm_at(a); a++) {
        outcome got = reduce_with(algorithm_at(a)->name, 0, &tiny),
                wanted = reduce_with(algorithm_at(a)->name, 0, &plain);
        assert_true(same_matrix(&got.transform, &wanted.transform));
    }
}

TEST(dependent_columns_are_named)
{
    matrix basis = hard_basis("dependent columns");
    expect_refusal(&basis, CLLL_DEPENDENT, 2, true);
    /* To rounding only, and at any scale. */
    for (int t = 0; t < repeats(30); t++) {
        basis = random_basis("gaussian", 5, 4, FORM_COMPLEX, t);
        for (int i = 0; i < 10; i++)
            basis.entries[20 + i] = 0.3 * basis.entries[i] - M_PI * basis.entries[10 + i];
        for (int i = 0; i < 40; i++)
            basis.entries[i] *= pow(10, 280 * (t % 3 - 1));
        expect_refusal(&basis, CLLL_DEPENDENT, 3, true);
    }
    /* Exactly, as a large multiple of the difference of two close columns. */
    basis = (matrix){{3, 3, 1}, {1e8, 2e8, 3e8, 1e8 + 1, 2e8 - 1, 3e8 + 2, 1, -1, 2}};
    expect_refusal(&basis, CLLL_DEPENDENT, 3, true);
}

TEST(zeros_and_non_finite_entries_are_named)
{
    const double bad[] = {NAN, INFINITY, -INFINITY};
    for (int i = 0; i < LENGTH(bad); i++)
        expect_refusal(&(matrix){{2, 2, 2}, {1, 0, 0, 0, 0, 0, 1, bad[i]}}, CLLL_NOT_FINITE, 2,
                       true);
    expect_refusal(&(matrix){{2, 2, 2}, {0, 0, 0, 0, 0, 0, 1, 0}}, CLLL_ZERO_COLUMN, 1, true);
    expect_refusal(&(matrix){{2, 2, 1}, {1, 0, 0, 1e-200}}, CLLL_BEYOND_PRECISION, 2, true);
}

TEST(a_wide_matrix_has_no_workspace)
{
    shape size = hard_basis("more columns than rows").size;
    clll_reducer *reducer;
    assert_int_equal(clll_workspace_size(size.m, size.n, NULL), 0);
    assert_int_equal(clll_init(&reducer, NULL, 0, size.m, size.n, NULL), CLLL_BAD_SHAPE);
}

TEST(a_transform_past_2_to_53_is_refused_and_one_below_is_exact)
{
    matrix basis = hard_basis("multiplier past 2^53");
    expect_refusal(&basis, CLLL_BEYOND_PRECISION, 0, false);
    basis.entries[4] = 0x1p52 + 1;
    assert_true(reduce_with("lll", 0, &basis).transform.entries[4] == -(0x1p52 + 1));
    /* No one multiplier is large here, but their product is. */
    basis = (matrix){{3, 3, 1}, {1, 0, 0, 1e9, 1, 0, 0, 1e9, 1}};
    assert_int_equal(reduce_on(NULL, &basis, (clll_options){0}).status, CLLL_BEYOND_PRECISION);
}

TEST(coefficient_growth_is_guarded)
{
    matrix basis = hard_basis("coefficient growth");
    outcome standard = reduce_with("lll", 0.99, &basis),
            effective = reduce_with("effective", 0.99, &basis);
    outcome finished = reduce_with("effective-full", 0.99, &basis);
    for (const outcome *got = &standard; got; got = got == &standard ? &effective : NULL) {
        assert_int_equal(got->report.counts[COUNT_SWAPS], 280);
        assert_int_equal(got->report.counts[COUNT_LOVASZ_TESTS], 570);
    }
    assert_true(effective.report.counts[COUNT_RESCUES] > 0);
    assert_true(same_matrix(&finished.transform, &standard.transform));
    clll_options bare = {.algorithm = "effective", .delta = 0.99, .unguarded = 1};
    assert_int_equal(reduce_on(NULL, &basis, bare).status, CLLL_BEYOND_PRECISION);
}

TEST(the_iteration_limit_gives_a_status_and_no_result)
{
    matrix basis = hard_basis("coefficient growth");
    for (int a = 0; algorithm_at(a); a++) {
        if (!algorithm_at(a)->takes)
            continue;
        outcome got = reduce_on(
            NULL, &basis, (clll_options){.algorithm = algorithm_at(a)->name, .iteration_limit = 2});
        assert_int_equal(got.status, CLLL_ITERATION_LIMIT);
        assert_true(got.reduced.entries[0] == 0);
    }
}
