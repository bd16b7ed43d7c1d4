/* The rivals of LLL: known answers, and what ties each to a definition or to another kernel. */
#include "results/fields.h"
#include "tests/unit/support.h"

static matrix reversed_dual(const matrix *basis)
{
    static number scratch[3 * LARGEST_SIZE];
    matrix dual = *basis;
    recipe_apply(&(recipe){.side = BASIS_DUAL}, (const number *)basis->entries, basis->size.m,
                 basis->size.n, dual.entries, scratch);
    return dual;
}

static bool same_up_to_units(const matrix *a, const matrix *b)
{
    for (int k = 0; k < a->size.n; k++) {
        number along = 0;
        for (int row = 0; row < a->size.m; row++)
            along += conj(entry_of(a, row, k)) * entry_of(b, row, k);
        double length = column_length(a, k);
        if (column_length(b, k) != length || fmax(fabs(creal(along)), fabs(cimag(along))) != length)
            return false;
    }
    return true;
}

static void expect_known_run(const isa *path, const matrix *basis, const json_t *run)
{
    clll_options options = {.algorithm = get_text(run, "algorithm"),
                            .delta = fmax(case_real(run, "delta"), 0),
                            .zeta = fmax(case_real(run, "zeta"), 0),
                            .block_size = (int)fmax(case_real(run, "block_size"), 0)};
    matrix input = json_is_true(json_object_get(run, "dual")) ? reversed_dual(basis) : *basis;
    matrix wanted = matrix_from_json(json_object_get(run, "transform"));
    outcome got = reduce_on(path, &input, options);
    bool searches = algorithm_find(options.algorithm)->takes & TAKES_NODE_LIMIT;
    EXPECT(got.status == CLLL_OK &&
               (searches ? same_up_to_units : same_matrix)(&got.transform, &wanted),
           "%s, n = %d: another transform", options.algorithm, basis->size.n);
    const json_t *counts = json_object_get(run, "counts");
    size_t compared = 0;
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        double count = case_real(counts, count_name(kind));
        compared += !isnan(count);
        /* The answers leave out the work of inserting a find, which lllbench counts. */
        bool has_insertions = searches && got.report.counts[COUNT_INSERTIONS] > 0 &&
                              (kind == COUNT_SWAPS || kind == COUNT_SIZE_REDUCTIONS);
        EXPECT(isnan(count) || has_insertions || count == (double)got.report.counts[kind],
               "%s, n = %d: other %s", options.algorithm, basis->size.n, count_name(kind));
    }
    assert_int_equal(compared, json_object_size(counts));
}

TEST(rivals_give_the_known_answers)
{
    json_t *cases = load_cases("rivals"), *one, *run;
    size_t i, r;
    json_array_foreach (cases, i, one) {
        matrix basis = matrix_from_json(json_object_get(one, "basis"));
        json_array_foreach (json_object_get(one, "runs"), r, run)
            for (int p = 0; test_isa(p); p++)
                expect_known_run(test_isa(p), &basis, run);
    }
    json_decref(cases);
}

/* From the manual of LLLplus.jl. */
TEST(rivals_agree_with_published_examples)
{
    matrix small = {{2, 2, 1}, {1, 3, 2, 4}};
    matrix by_seysen = {{2, 2, 1}, {-1, 1, 1, 1}}, by_brun = {{2, 2, 1}, {3, -2, -1, 1}};
    outcome seysen = reduce_with("seysen", 0, &small), brun = reduce_with("brun", 0, &small);
    assert_true(same_matrix(&seysen.reduced, &by_seysen) && same_matrix(&brun.transform, &by_brun));
    matrix knapsack = {{4, 4, 1}, {1, 0, 208, 651, 0, 1, 175, 479, 0, 0, 663, 0, 0, 0, 0, 663}};
    outcome kz = reduce_with("kz", 0, &knapsack);
    EXPECT_NEAR(column_length(&kz.reduced, 0), 16 * 16 + 19 * 19 + 3 * 3 + 11 * 11, 0);
}

enum {
    BOX = 2,
    SIDE = 2 * BOX + 1
};

/* The least squared length, away from the columns before `first`, of any combination in a box whose
 * entries from k on have no common factor. */
static double least_in_box(const matrix *basis, int first, int k)
{
    gram_schmidt g = lapack_gso(basis);
    double least = INFINITY;
    for (int code = 0; code < pow(SIDE * SIDE, g.n - first); code++) {
        number z[LARGEST_N] = {0};
        double length = 0;
        for (int j = first, rest = code; j < g.n; j++, rest /= SIDE * SIDE) {
            int re = rest % SIDE - BOX, im = rest / SIDE % SIDE - BOX;
            z[j] = number_of(re, im);
        }
        for (int i = first; i < g.n; i++) {
            number along = 0;
            for (int j = i; j < g.n; j++)
                along += z[j] * g.mu[j][i];
            length += creal(along * conj(along)) * g.norm[i];
        }
        least = length < least && is_primitive(z + k, g.n - k) ? length : least;
    }
    return least;
}

TEST(rivals_that_search_equal_brute_force)
{
    int beat_lll = 0;
    for (int t = 0; t < repeats(40); t++) {
        int n = 2 + t % 2;
        matrix basis = random_basis(t % 3 ? "gaussian" : "kronecker:0.9", n, n, FORM_COMPLEX, t);
        matrix kz = reduce_with("kz", 0, &basis).reduced,
               lll = reduce_with("lll", 0.51, &basis).reduced;
        matrix minkowski = reduce_with("minkowski", 0, &basis).reduced;
        double shortest = least_in_box(&lll, 0, 0);
        EXPECT_NEAR(column_length(&kz, 0) / shortest, 1, 1e-9);
        beat_lll += shortest < 0.999 * column_length(&lll, 0);
        for (int k = 0; k < n; k++) {
            EXPECT_NEAR(lapack_gso(&kz).norm[k] / least_in_box(&kz, k, k), 1, 1e-9);
            EXPECT_NEAR(column_length(&minkowski, k) / least_in_box(&minkowski, 0, k), 1, 1e-9);
        }
    }
    assert_true(beat_lll > 0);
}

TEST(rivals_that_search_beat_what_lll_leaves)
{
    matrix pair = {{2, 2, 2}, {1, 0, 0, 0, 0.5, 0.5, 0.51, 0}};
    outcome bkz = reduce_on(NULL, &pair, (clll_options){.algorithm = "bkz", .block_size = 2});
    assert_int_equal(reduce_with("lll", 0.75, &pair).report.counts[COUNT_SWAPS], 0);
    EXPECT_NEAR(column_length(&bkz.reduced, 0), 0.5202, 1e-12);
    /* The successive minima are 1, 1, 1, but those vectors are no basis. */
    matrix cube = {{3, 3, 2}, {1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5}};
    outcome minkowski = reduce_with("minkowski", 0, &cube);
    EXPECT_NEAR(column_length(&minkowski.reduced, 2), 1.5, 0);
}

TEST(rivals_with_the_swaps_of_lll_have_its_lengths)
{
    static const char *const names[] = {"diagonal", "boosted-lll"};
    for (int t = 0; t < repeats(200); t++) {
        int n = 2 + t % 15;
        matrix basis = random_basis(t % 3 ? "gaussian" : "kronecker:0.99", n, n, FORM_COMPLEX, t);
        outcome lll = reduce_with("lll", 0.99, &basis),
                got = reduce_with(names[t % 2], 0.99, &basis);
        gram_schmidt wanted = lapack_gso(&lll.reduced), found = lapack_gso(&got.reduced);
        assert_int_equal(got.report.counts[COUNT_SWAPS], lll.report.counts[COUNT_SWAPS]);
        for (int k = 0; k < n; k++)
            EXPECT_NEAR(found.norm[k] / wanted.norm[k], 1, 1e-6);
    }
}

TEST(rivals_reverse_siegel_is_siegel_on_the_reversed_dual)
{
    for (int t = 0; t < repeats(100); t++) {
        int n = 2 + t % 9;
        matrix basis = random_basis("gaussian", n + t % 2, n, FORM_COMPLEX, t),
               dual = reversed_dual(&basis);
        outcome reverse = reduce_with("reverse-siegel", 0, &basis),
                forward = reduce_with("siegel", 0, &dual);
        gram_schmidt one = lapack_gso(&reverse.reduced), other = lapack_gso(&forward.reduced);
        assert_int_equal(reverse.report.counts[COUNT_SWAPS], forward.report.counts[COUNT_SWAPS]);
        for (int k = 0; k < n; k++)
            EXPECT_NEAR(one.norm[k] * other.norm[n - 1 - k], 1, 1e-9);
    }
}

TEST(rivals_obey_their_budgets_and_limits)
{
    matrix basis = random_basis("gaussian", 10, 10, FORM_COMPLEX, 1);
    for (int a = 0; algorithm_at(a); a++) {
        const algorithm *row = algorithm_at(a);
        outcome got = reduce_on(
            NULL, &basis, (clll_options){.algorithm = row->name, .max_swaps = 2, .node_limit = 2});
        assert_int_equal(got.status, row->takes & TAKES_NODE_LIMIT ? CLLL_NODE_LIMIT : CLLL_OK);
        if (row->takes & TAKES_MAX_SWAPS)
            assert_int_equal(got.report.counts[COUNT_SWAPS], 2);
    }
    /* At the least zeta this pair is a tie, and below it would swap for ever. */
    matrix pair = {{2, 2, 2}, {1, 0, 0, 0, 0.5, 0.5, M_SQRT1_2, 0}};
    assert_int_equal(reduce_with("siegel", 0, &pair).report.counts[COUNT_SWAPS], 0);
}

/* Working out every candidate anew would cost 4 n (n - 1) flops for each update. */
TEST(rivals_update_what_they_know)
{
    matrix basis = random_basis("gaussian", 32, 32, FORM_COMPLEX, 0);
    count_record seysen = reduce_with("seysen", 0, &basis).report;
    count_record greedy = reduce_with("greedy-lll", 0, &basis).report;
    assert_true(seysen.counts[COUNT_UPDATES] > 20 && greedy.counts[COUNT_SWAPS] > 20);
    assert_true(seysen.counts[COUNT_FLOPS_LOVASZ] <=
                10 * (UINT64_C(32) * 31 + seysen.counts[COUNT_UPDATES] * 4 * 32));
    assert_true(greedy.counts[COUNT_LOVASZ_TESTS] <= 31 + 3 * greedy.counts[COUNT_SWAPS]);
}
