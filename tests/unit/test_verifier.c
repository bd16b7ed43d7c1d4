#include "harness/verify/measure.h"
#include "harness/verify/verify.h"
#include "tests/unit/support.h"

enum {
    COPIES = 5
};

static contract contract_for(shape size, unsigned promise)
{
    return (contract){.m = size.m,
                      .n = size.n,
                      .parts = size.parts,
                      .promise = promise,
                      .finished = LLL_REDUCED,
                      .delta = 0.75,
                      .zeta = 2,
                      .block_size = 4,
                      .node_limit = DEFAULT_NODE_LIMIT,
                      .tolerance = DOUBLE_TOLERANCE};
}

/* Several copies take the path with lanes, and the last the path without; all must agree. */
static finding judge_by(contract terms, const matrix *basis, const outcome *got)
{
    pool memory = {0};
    verifier *checker = verifier_new(&terms, &memory);
    finding found[COPIES];
    kernel_result cases[COPIES];
    for (int i = 0; i < COPIES; i++)
        cases[i] = (kernel_result){.basis = basis->entries,
                                   .reduced = got->reduced.entries,
                                   .transform = got->transform.entries,
                                   .record = &got->report,
                                   .finding = &found[i]};
    verify(checker, cases, COPIES);
    pool_clear(&memory);
    assert_int_equal(found[0].flaw, found[COPIES - 1].flaw);
    if (found[0].flaw == FLAW_NONE)
        assert_memory_equal(found[0].quality, found[COPIES - 1].quality, sizeof found[0].quality);
    return found[0];
}

static finding judge(const matrix *basis, const outcome *got, unsigned promise)
{
    return judge_by(contract_for(basis->size, promise), basis, got);
}

static outcome untouched(const matrix *basis)
{
    shape size = basis->size;
    outcome same = {.reduced = *basis, .transform.size = {size.n, size.n, size.parts}};
    for (ptrdiff_t k = 0; k < size.n; k++)
        same.transform.entries[k * (size.n + 1) * size.parts] = 1;
    return same;
}

/* Every condition that a row promises of a basis, on the results of every row. */
TEST(the_verifier_agrees_with_the_oracles_on_every_condition)
{
    unsigned promised = 0, held = 0, failed = 0;
    for (int a = 0; algorithm_at(a); a++)
        promised |= algorithm_at(a)->always | algorithm_at(a)->finished;
    promised &= ~(PERMUTATION | LLL_LAWS | INSERTION_LAW);
    for (int t = 0; t < repeats(6 * algorithm_count()); t++) {
        matrix basis = random_basis("gaussian", 5, 2 + t % 4, (basis_form)(t % 6 == 3), t);
        outcome got = reduce_on(
            NULL, &basis,
            (clll_options){.algorithm = algorithm_in_turn(t / 6)->name, .super_iterations = 1});
        unsigned met =
            conditions_met(&basis, &got.reduced, promised,
                           &(kernel_settings){.delta = 0.75, .zeta = 2, .block_size = 4});
        for (unsigned condition = 1; condition <= promised; condition *= 2)
            EXPECT(!(promised & condition) || (judge(&basis, &got, condition).flaw !=
                                               FLAW_CONDITION) == !!(met & condition),
                   "trial %d, condition %#x", t, condition);
        held |= met;
        failed |= promised & ~met;
    }
    assert_int_equal(held, promised);
    assert_int_equal(failed, promised);
}

/* LLL at 0.75 meets Siegel's condition only for zeta = 4, and is a diagonal reduction. */
TEST(the_verifier_rejects_an_lll_basis_for_each_rival)
{
    for (int a = 0; algorithm_at(a); a++) {
        const algorithm *row = algorithm_at(a);
        int rejected = 0;
        for (int t = 0; t < 12 && !row->section; t++) {
            matrix basis = random_basis("gaussian", 8, 8, FORM_COMPLEX, t);
            outcome own = reduce_with(row->name, 0.99, &basis),
                    lll = reduce_with("lll", 0.75, &basis);
            contract terms = contract_for(basis.size, row->finished);
            terms.delta = row->takes & TAKES_DELTA ? 0.99 : 0.75;
            assert_int_equal(judge_by(terms, &basis, &own).flaw, FLAW_NONE);
            /* Without the conditions of LLL, so that it is the rival's own that rejects. */
            terms.promise =
                row->finished == LLL_REDUCED ? LLL_REDUCED : row->finished & ~LLL_REDUCED;
            rejected += judge_by(terms, &basis, &lll).flaw == FLAW_CONDITION;
        }
        EXPECT(row->section || rejected > 0, "%s: every LLL basis passed", row->name);
    }
}

TEST(a_budget_of_swaps_excuses_only_a_run_that_spent_it)
{
    matrix basis = random_basis("gaussian", 10, 10, FORM_COMPLEX, 1);
    outcome got =
        reduce_on(NULL, &basis, (clll_options){.algorithm = "greedy-lll", .max_swaps = 2});
    contract terms = contract_for(basis.size, SIZE_REDUCED);
    static const flaw by_budget[] = {FLAW_BUDGET, FLAW_NONE, FLAW_CONDITION};
    for (terms.max_swaps = 1; terms.max_swaps <= 3; terms.max_swaps++)
        assert_int_equal(judge_by(terms, &basis, &got).flaw, by_budget[terms.max_swaps - 1]);
}

TEST(the_verifier_rejects_each_kind_of_fault)
{
    unsigned promise = promise_of(&(kernel_settings){.algorithm = algorithm_find("lll")});
    matrix basis = random_basis("gaussian", 6, 6, FORM_COMPLEX, 0);
    outcome right = reduce_with("lll", 0.75, &basis), wrong = untouched(&basis);
    assert_int_equal(judge(&basis, &right, promise).flaw, FLAW_NONE);
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_CONDITION);
    assert_false(judge(&basis, &wrong, 0).finished);
    assert_int_equal(judge(&basis, &right, PERMUTATION).flaw, FLAW_CONDITION);

    static const struct {
        double factor;
        flaw kind;
    } scalings[] = {{2, FLAW_DETERMINANT},
                    {0, FLAW_DETERMINANT},
                    {1 + 1e-9, FLAW_NOT_INTEGRAL},
                    {NAN, FLAW_NOT_INTEGRAL}};
    for (int s = 0; s < LENGTH(scalings); s++) {
        wrong = right;
        for (int i = 60; i < 72; i++) {
            wrong.transform.entries[i] *= scalings[s].factor;
            wrong.reduced.entries[i] *= scalings[s].factor;
        }
        assert_int_equal(judge(&basis, &wrong, promise).flaw, scalings[s].kind);
    }

    wrong = right;
    wrong.reduced.entries[5] += 1e-4;
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_PRODUCT);
    wrong = right;
    wrong.report.counts[COUNT_LOVASZ_TESTS] = 2 * wrong.report.counts[COUNT_SWAPS] + 6;
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_ITERATIONS);
    /* Only a restart earns another walk, and a rescue of the growth guard is none. */
    wrong.report.counts[COUNT_RESCUES] = 1;
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_ITERATIONS);
    wrong.report.restarts = 1;
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_NONE);
    wrong = right;
    wrong.report.counts[COUNT_SWAPS] += 1000;
    assert_int_equal(judge(&basis, &wrong, promise).flaw, FLAW_POTENTIAL);
}

/* Exchanging columns 1 and 2 lowers the potential, and exchanging 3 and 4 raises A. */
TEST(the_verifier_rejects_lengths_that_spread)
{
    matrix basis = {{4, 4, 1}, {1.9, 0, 0, 0, 0, 0.1, 0, 0, 0, 0, 2, 0, 0, 0, 1, 2}};
    outcome wrong = {.transform = {{4, 4, 1}, {0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0}}};
    wrong.reduced = exact_product(&basis, &wrong.transform);
    assert_int_equal(judge(&basis, &wrong, POTENTIAL_LAW).flaw, FLAW_SPREAD);
}

TEST(quality_matches_its_closed_form_at_any_scale)
{
    for (int decade = -200; decade <= 200; decade += 200) {
        double s = pow(10, decade);
        matrix basis = {{3, 3, 1}, {2 * s, 0, 0, s, 3 * s, 0, 0, 0, 4 * s}};
        outcome same = untouched(&basis);
        finding found = judge(&basis, &same, 0);
        EXPECT_NEAR(found.quality[LOG_DEFECT], log(sqrt(10) / 3), 1e-12);
        EXPECT_NEAR(found.quality[ROOT_HERMITE], cbrt(2 / cbrt(24)), 1e-12);
        EXPECT_NEAR(found.quality[LOG_POTENTIAL], log(16 * 9) + 6 * log(s), 1e-9);
        EXPECT_NEAR(found.quality[SHORTEST_GS] / s, 2, 1e-12);
        assert_true(found.finished && found.b1_bound && found.transform_bits == 1);
    }
}

/* At delta = 3/4 and n = 2 the bound is (64/9)^(1/4) / sqrt(3/4) det^(1/2) = 1.886 det^(1/2). */
TEST(the_bound_on_b1_is_the_papers)
{
    for (int i = 0; i < 2; i++) {
        double length = i ? 1.89 : 1.88;
        matrix basis = {{2, 2, 2}, {length, 0, 0, 0, 0, 0, 1 / length, 0}};
        outcome same = untouched(&basis);
        assert_int_equal(judge(&basis, &same, 0).b1_bound, !i);
    }
}

/* mu = 10 passes the Lovasz test however short the second Gram-Schmidt vector is. */
TEST(the_verifier_rejects_a_first_vector_that_is_too_long)
{
    matrix basis = {{2, 2, 1}, {1, 0, 10, 0.01}};
    outcome same = untouched(&basis);
    assert_int_equal(judge(&basis, &same, LOVASZ).flaw, FLAW_LENGTHS);
}

TEST(the_tolerance_is_that_of_the_contract)
{
    matrix basis = {{2, 2, 1}, {1, 0, 0.5001, 1}};
    outcome same = untouched(&basis);
    contract terms = contract_for(basis.size, SIZE_REDUCED);
    assert_int_equal(judge_by(terms, &basis, &same).flaw, FLAW_CONDITION);
    terms.tolerance = 1e-3;
    assert_int_equal(judge_by(terms, &basis, &same).flaw, FLAW_NONE);
}

/* Only the first of the two comparisons of lengths is NaN, and the second must not hide it. */
TEST(a_running_maximum_keeps_a_nan)
{
    measure_function *ways[] = {measure_double, measure_quad, measure_double, measure_double};
#ifdef __x86_64__
    ways[2] = isa_find("avx2") ? measure_avx2 : ways[2];
    ways[3] = isa_find("avx512") ? measure_avx512 : ways[3];
#endif
    matrix basis = {{3, 3, 1}, {1, 0, 0, 0, 2, 0, 0, 0, 3}};
    contract terms = contract_for(basis.size, LENGTH_ORDER);
    void *scratch = allocate(measure_scratch(&terms), MOST_MEASURE_LANES * sizeof(double));
    for (int spoilt = 0; spoilt < 2; spoilt++) {
        outcome got = untouched(&basis);
        double lengths[3];
        kernel_result cases[MOST_MEASURE_LANES];
        measures seen[MOST_MEASURE_LANES];
        got.transform.entries[0] = spoilt ? NAN : 1;
        for (int l = 0; l < MOST_MEASURE_LANES; l++) {
            cases[l] = (kernel_result){.basis = basis.entries,
                                       .reduced = basis.entries,
                                       .transform = got.transform.entries};
            seen[l] = (measures){.before = lengths, .after = lengths, .length = lengths};
        }
        for (int way = 0; way < LENGTH(ways); way++) {
            ways[way](&terms, cases, &(measure_room){.numbers = scratch}, seen);
            assert_int_equal(!(seen->met & LENGTH_ORDER), spoilt);
        }
    }
    free(scratch);
}
