/* What ties one algorithm to another, or to a definition. */
#include "kernels/algorithms/worst_case.h"
#include "tests/unit/support.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_permutation.h>

static void extremes(const matrix *basis, double *least, double *most)
{
    gram_schmidt g = lapack_gso(basis);
    *least = *most = g.norm[0];
    for (int i = 1; i < g.n; i++) {
        *least = fmin(*least, g.norm[i]);
        *most = fmax(*most, g.norm[i]);
    }
}

TEST(orderings_are_optimal_among_all_orders)
{
    for (int t = 0; t < repeats(20); t++) {
        int n = 2 + t % 5;
        matrix basis = random_basis("gaussian", n + t % 2, n, FORM_COMPLEX, t), other = basis;
        outcome sorted = reduce_with("sorted-qr", 0, &basis),
                vblast = reduce_with("vblast", 0, &basis);
        double best_least = 0, best_most = INFINITY, least, most;
        size_t height = 2 * (size_t)basis.size.m;
        gsl_permutation *order = gsl_permutation_calloc(n);
        do {
            for (size_t k = 0; k < (size_t)n; k++)
                memcpy(other.entries + k * height, basis.entries + order->data[k] * height,
                       height * sizeof(double));
            extremes(&other, &least, &most);
            best_least = fmax(best_least, least);
            best_most = fmin(best_most, most);
        } while (gsl_permutation_next(order) == GSL_SUCCESS);
        gsl_permutation_free(order);
        extremes(&sorted.reduced, &least, &most);
        EXPECT_NEAR(most / best_most, 1, 1e-9);
        extremes(&vblast.reduced, &least, &most);
        EXPECT_NEAR(least / best_least, 1, 1e-9);
    }
}

static void expect_same_transform(const char *ensemble_name, int n, int trials, clll_options one,
                                  clll_options other)
{
    for (int t = 0; t < repeats(trials); t++) {
        matrix basis = random_basis(ensemble_name, n, n, FORM_COMPLEX, t);
        outcome a = reduce_on(NULL, &basis, one), b = reduce_on(NULL, &basis, other);
        EXPECT(a.status == CLLL_OK && same_matrix(&a.transform, &b.transform) &&
                   a.report.counts[COUNT_SWAPS] == b.report.counts[COUNT_SWAPS],
               "%s and %s differ on %s, n = %d, trial %d", one.algorithm, other.algorithm,
               ensemble_name, n, t);
    }
}

#define KERNEL(name) ((clll_options){.algorithm = (name), .delta = 0.99})

TEST(gram_kernels_give_the_bases_of_their_twins)
{
    static const char *const ensembles[] = {"gaussian", "kronecker:0.9", "conditioned:1e7"};
    for (int e = 0; e < LENGTH(ensembles); e++) {
        expect_same_transform(ensembles[e], 10, 100, KERNEL("gram-lll"), KERNEL("lll"));
        expect_same_transform(ensembles[e], 10, 100, KERNEL("parallel-deep-cholesky"),
                              KERNEL("parallel-deep"));
    }
}

TEST(joint_sorting_is_sorting_first)
{
    expect_same_transform("gaussian", 9, 200, KERNEL("joint-sort"), KERNEL("sorted-lll"));
}

/* Near and far users without fading: each short column must pass each long one. */
TEST(a_diagonal_of_two_lengths_takes_a_quarter_of_n_squared_swaps)
{
    for (int n = 2; n <= LARGEST_N; n += 2) {
        matrix basis = {.size = {.m = n, .n = n, .parts = 2}};
        for (ptrdiff_t k = 0; k < n; k++)
            basis.entries[2 * (k * n + k)] = k < n / 2 ? n : 1;
        outcome standard = reduce_with("lll", 0.75, &basis),
                effective = reduce_with("effective", 0.75, &basis),
                sorted = reduce_with("sorted-lll", 0.75, &basis);
        assert_int_equal(standard.report.counts[COUNT_SWAPS], n * n / 4);
        assert_int_equal(effective.report.counts[COUNT_SWAPS], n * n / 4);
        assert_int_equal(sorted.report.counts[COUNT_SWAPS], sorted.report.counts[COUNT_SORT_SWAPS]);
    }
}

TEST(deep_with_a_window_of_1_is_lll)
{
    expect_same_transform("gaussian", 9, 200,
                          (clll_options){.algorithm = "deep", .delta = 0.99, .window = 1},
                          KERNEL("lll"));
}

TEST(effective_full_is_lll_on_kronecker_bases)
{
    expect_same_transform("kronecker:0.9", 16, 5000, KERNEL("effective-full"), KERNEL("lll"));
}

/* Here the guard alone leaves errors of over 1e-6 in mu, and a coefficient comes out beyond 1/2. */
TEST(drift_after_growth_is_repaired)
{
    matrix basis = random_basis("kronecker:0.99", 24, 24, FORM_COMPLEX, 6041);
    outcome finished = reduce_with("effective-full", 0.99, &basis),
            standard = reduce_with("lll", 0.99, &basis);
    assert_true(same_matrix(&finished.transform, &standard.transform));
}

/* A fixed growth limit of 1024 fails on one of these in twenty. */
TEST(the_guard_tightens_on_ill_conditioned_bases)
{
    expect_same_transform("conditioned:1e7", 16, 200, KERNEL("effective-full"), KERNEL("lll"));
}

TEST(the_guard_leaves_unequal_lengths_alone)
{
    static const char *const ensembles[] = {"near-far:60", "near-far:80"};
    for (int e = 0; e < LENGTH(ensembles); e++) {
        clll_options guarded = {.algorithm = "effective-full"}, bare = guarded;
        bare.unguarded = 1;
        double flops = 0, bare_flops = 0;
        for (int t = 0; t < repeats(20); t++) {
            matrix basis = random_basis(ensembles[e], 32, 32, FORM_COMPLEX, t);
            flops += (double)reduce_on(NULL, &basis, guarded).report.counts[CLLL_FLOPS];
            bare_flops += (double)reduce_on(NULL, &basis, bare).report.counts[CLLL_FLOPS];
        }
        /* The odd basis is nearly singular, and is guarded at twice the cost. */
        EXPECT_NEAR(flops / bare_flops, 1, 0.15);
        expect_same_transform(ensembles[e], 32, 20, KERNEL("effective-full"), KERNEL("lll"));
    }
}

TEST(the_guard_still_sees_growth_among_unequal_lengths)
{
    clll_options bare = KERNEL("effective-full");
    bare.unguarded = 1;
    int n = 24, trials = repeats(60), wrong_without = 0;
    for (int t = 0; t < trials; t++) {
        matrix basis = random_basis("kronecker:0.99", n, n, FORM_COMPLEX, t);
        for (int i = 0; i < n * n; i++)
            basis.entries[i] *= pow(10, 3 + t % 3);
        outcome standard = reduce_with("lll", 0.99, &basis),
                guarded = reduce_with("effective-full", 0.99, &basis),
                unguarded = reduce_on(NULL, &basis, bare);
        EXPECT(guarded.status == CLLL_OK && same_matrix(&guarded.transform, &standard.transform),
               "trial %d", t);
        wrong_without += !same_matrix(&unguarded.transform, &standard.transform);
    }
    EXPECT(wrong_without > trials / 20, "only %d bases needed the guard", wrong_without);
}

TEST(without_the_guard_effective_lll_goes_wrong)
{
    int wrong = 0;
    for (int t = 0; t < 100; t++) {
        matrix basis = random_basis("kronecker:0.99", 32, 32, FORM_COMPLEX, t);
        outcome bare =
            reduce_on(NULL, &basis,
                      (clll_options){.algorithm = "effective-full", .delta = 0.99, .unguarded = 1});
        outcome standard = reduce_with("lll", 0.99, &basis);
        wrong += !same_matrix(&bare.transform, &standard.transform);
    }
    assert_in_range(wrong, 1, 30);
}

/* prod ||b_i|| <= alpha^(n(n-1)/4) det needs the size reductions that effective LLL skips. */
TEST(the_third_length_bound_does_not_hold_for_effective_lll)
{
    matrix basis = {{3, 3, 2}, {1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 100, 0, 0, 0, 1, 0}};
    outcome got = reduce_with("effective", 0.75, &basis);
    assert_true(same_matrix(&got.reduced, &basis));
    gram_schmidt g = lapack_gso(&got.reduced);
    double defect = 1, alpha = 1 / (0.75 - 0.5);
    for (ptrdiff_t k = 0; k < 3; k++)
        defect *= sqrt(sum_of_squares(got.reduced.entries + 6 * k, 6) / g.norm[k]);
    assert_true(defect > pow(alpha, 3 * 2 / 4.0));
}

/* Each Gram-Schmidt vector is far shorter than the last, and no coefficient is near an integer. */
TEST(the_worst_case_is_the_cost_of_taking_every_step)
{
    matrix basis = {{3, 3, 2},
                    {1, 0, 0, 0, 0, 0, 5.1, 0, 0.01, 0, 0, 0, 7.313, 0, 0.0713, 0, 1e-4, 0}};
    outcome got = reduce_on(
        NULL, &basis, (clll_options){.algorithm = "parallel-effective", .super_iterations = 1});
    assert_int_equal(got.report.counts[COUNT_FLOPS], 54 + (8 + 3 + 13) + (10 + 3 + 7));
    assert_int_equal(
        worst_parallel_effective((schedule_size){.m = 3, .n = 3, .parts = 2, .super_iterations = 1})
            .flops,
        got.report.counts[COUNT_FLOPS]);
    /* The paper's sum for the non-adjacent pairs, and the adjacent ones. */
    assert_int_equal(worst_size_reduction((schedule_size){.m = 9, .n = 9, .parts = 2}).flops,
                     4 * 9 * 8 * 7 / 3 + 8 * 2 * 9 + 9 * 8);
}

TEST(sort_swaps_and_loop_flops_part_the_sorting_from_the_loop)
{
    for (int t = 0; t < repeats(20); t++) {
        int n = 2 + t % 9, m = n + t % 2;
        matrix basis = random_basis("gaussian", m, n, FORM_COMPLEX, t);
        outcome sorted = reduce_with("sorted-qr", 0, &basis);
        count_record both = reduce_with("sorted-lll", 0, &basis).report;
        count_record after = reduce_with("lll", 0, &sorted.reduced).report;
        assert_int_equal(both.counts[COUNT_SORT_SWAPS], sorted.report.counts[COUNT_SWAPS]);
        assert_int_equal(both.counts[COUNT_SWAPS] - both.counts[COUNT_SORT_SWAPS],
                         after.counts[COUNT_SWAPS]);
        assert_int_equal(after.counts[COUNT_SORT_SWAPS], 0);
        assert_int_equal(after.counts[COUNT_LOOP_FLOPS],
                         after.counts[COUNT_FLOPS] - (uint64_t)(2 * m * n * n));
        assert_int_equal(both.counts[COUNT_LOOP_FLOPS], after.counts[COUNT_LOOP_FLOPS]);
        assert_int_equal(sorted.report.counts[COUNT_LOOP_FLOPS], 0);
        count_record deep = reduce_with("parallel-deep", 0, &basis).report;
        assert_int_equal(deep.counts[COUNT_FLOPS] - deep.counts[COUNT_LOOP_FLOPS],
                         sorted.report.counts[COUNT_FLOPS]);
    }
}

/* So large a multiplier makes the kernel check its result, which takes one more iteration. */
TEST(the_check_of_precision_does_not_spend_the_iteration_limit)
{
    matrix basis = {{2, 2, 2}, {1, 0, 0, 0, 100000000001, 0, 1, 0}};
    for (int a = 0; algorithm_at(a); a++) {
        clll_options options = {.algorithm = algorithm_at(a)->name};
        outcome unlimited = reduce_on(NULL, &basis, options);
        options.iteration_limit = unlimited.report.counts[COUNT_ITERATIONS];
        outcome limited = reduce_on(NULL, &basis, options);
        EXPECT(limited.status == CLLL_OK && same_outcome(&limited, &unlimited), "%s: %s",
               options.algorithm, clll_status_text(limited.status));
    }
}
