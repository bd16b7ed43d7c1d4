/* The verifier's arithmetic: every instruction set against LAPACK, and against each other. */
#include "harness/verify/measure.h"
#include "harness/verify/verify.h"
#include "tests/unit/support.h"

typedef struct {
    measure_function *measure;
    const panel_routines *panels;
} way;

typedef struct {
    double before[LARGEST_N], after[LARGEST_N], length[LARGEST_N];
} lengths;

static int ways_here(way *ways, bool in_panels)
{
    int count = 0;
    ways[count++] = (way){measure_double, in_panels ? &plain_panels : NULL};
#ifdef __x86_64__
    if (isa_find("avx2"))
        ways[count++] = in_panels ? (way){measure_double, &avx2_panels} : (way){measure_avx2, NULL};
    if (isa_find("avx512"))
        ways[count++] =
            in_panels ? (way){measure_double, &avx512_panels} : (way){measure_avx512, NULL};
#endif
    return count;
}

static contract lll_contract(shape size)
{
    return (contract){.m = size.m,
                      .n = size.n,
                      .parts = size.parts,
                      .promise = LLL_REDUCED | LLL_LAWS,
                      .delta = 0.75,
                      .zeta = 2,
                      .tolerance = DOUBLE_TOLERANCE};
}

static kernel_result evidence_of(const matrix *basis, const outcome *got, finding *found)
{
    return (kernel_result){.basis = basis->entries,
                           .reduced = got->reduced.entries,
                           .transform = got->transform.entries,
                           .record = &got->report,
                           .finding = found};
}

static lengths measured(way how, const matrix *basis, const outcome *got)
{
    contract terms = lll_contract(basis->size);
    measure_room room = {.numbers =
                             allocate(measure_scratch(&terms), MOST_MEASURE_LANES * sizeof(double)),
                         .for_panels = allocate(panel_scratch(&terms), 1),
                         .panels = how.panels};
    lengths found = {0};
    kernel_result cases[MOST_MEASURE_LANES];
    measures seen[MOST_MEASURE_LANES];
    for (int l = 0; l < MOST_MEASURE_LANES; l++) {
        cases[l] = evidence_of(basis, got, NULL);
        seen[l] = (measures){.before = found.before, .after = found.after, .length = found.length};
    }
    how.measure(&terms, cases, &room, seen);
    assert_true(seen->integral && seen->product_agrees && (seen->met & LLL_REDUCED) == LLL_REDUCED);
    free(room.numbers);
    free(room.for_panels);
    return found;
}

TEST(every_instruction_set_measures_the_same_bits_and_those_of_lapack)
{
    for (int t = 0; t < repeats(40); t++) {
        bool real = t % 5 == 4;
        int n = real ? 1 + t % 17 : 1 + t % 37;
        matrix basis = random_basis("gaussian", n + t % 3, n, real ? FORM_REAL : FORM_COMPLEX, t);
        outcome got = reduce_with("lll", 0.75, &basis);
        gram_schmidt before = lapack_gso(&basis), after = lapack_gso(&got.reduced);
        for (int in_panels = 0; in_panels < 2; in_panels++) {
            way ways[3];
            int count = ways_here(ways, in_panels);
            lengths first = measured(ways[0], &basis, &got);
            for (int k = 0; k < basis.size.n; k++) {
                EXPECT_NEAR(first.before[k] / before.norm[k], 1, 1e-9);
                EXPECT_NEAR(first.after[k] / after.norm[k], 1, 1e-9);
                EXPECT_NEAR(first.length[k] / column_length(&got.reduced, k), 1, 1e-9);
            }
            for (int w = 1; w < count; w++) {
                lengths other = measured(ways[w], &basis, &got);
                assert_memory_equal(&first, &other, sizeof first);
            }
        }
    }
}

/* The zeros of an MMSE basis are skipped, and one entry among them must not be. */
TEST(a_diagonal_block_is_measured_as_any_other)
{
    for (int t = 0; t < repeats(60); t++) {
        int n = 1 + t % 9, m = 2 * n + t % 4 / 3;
        matrix basis = random_basis("gaussian", m, n, FORM_COMPLEX, t);
        for (int k = 0; k < n; k++)
            for (int i = 0; i < 2 * n; i++)
                if (i / 2 != k && (t % 2 || 2 * k * n + i != 7 * t / 2 % (2 * n * n)))
                    basis.entries[2 * (k * m + m - n) + i] = 0;
        outcome got = reduce_with("lll", 0.75, &basis);
        gram_schmidt before = lapack_gso(&basis), after = lapack_gso(&got.reduced);
        way ways[3];
        for (int w = ways_here(ways, false) - 1; w >= 0; w--) {
            lengths seen = measured(ways[w], &basis, &got);
            for (int k = 0; k < n; k++) {
                EXPECT_NEAR(seen.before[k] / before.norm[k], 1, 1e-9);
                EXPECT_NEAR(seen.after[k] / after.norm[k], 1, 1e-9);
            }
        }
    }
}

static flaw flaw_of(verifier *checker, const matrix *basis, const outcome *got, double *remembered)
{
    finding found;
    kernel_result one = evidence_of(basis, got, &found);
    one.remembered = remembered;
    verify(checker, &one, 1);
    return found.flaw;
}

/* One wrong number anywhere must be seen, in lanes and in panels, with B's lengths known or not. */
TEST(a_single_fault_is_found_in_every_place)
{
    for (int t = 0; t < repeats(12); t++) {
        int n = t % 2 ? 27 + t % 9 : 3 + t % 9, k = t * 7 % n, row = t * 5 % n;
        matrix basis = random_basis("gaussian", n, n, FORM_COMPLEX, t);
        outcome right = reduce_with("lll", 0.75, &basis), wrong = right;
        contract terms = lll_contract(basis.size);
        pool memory = {0};
        verifier *checker = verifier_new(&terms, &memory);
        double lengths_of_b[LARGEST_N] = {0}, *remembered = t % 4 < 2 ? lengths_of_b : NULL;
        ptrdiff_t at = 2 * ((ptrdiff_t)k * n + row) + t / 2 % 2;
        assert_int_equal(is_for_panels(&terms), t % 2);
        assert_int_equal(flaw_of(checker, &basis, &right, remembered), FLAW_NONE);
        assert_int_equal(lengths_of_b[n - 1] > 0, remembered != NULL);
        assert_int_equal(flaw_of(checker, &basis, &right, remembered), FLAW_NONE);

        wrong.reduced.entries[at] += 1e-4;
        assert_int_equal(flaw_of(checker, &basis, &wrong, remembered), FLAW_PRODUCT);
        wrong = right;
        wrong.transform.entries[at] += 1e-9;
        assert_int_equal(flaw_of(checker, &basis, &wrong, remembered), FLAW_NOT_INTEGRAL);
        wrong.transform.entries[at] = NAN;
        assert_int_equal(flaw_of(checker, &basis, &wrong, remembered), FLAW_NOT_INTEGRAL);
        wrong = right;
        for (ptrdiff_t i = 0; i < 2 * (ptrdiff_t)n; i++)
            wrong.transform.entries[2 * (ptrdiff_t)k * n + i] *= 2;
        wrong.reduced = exact_product(&basis, &wrong.transform);
        assert_int_equal(flaw_of(checker, &basis, &wrong, remembered), FLAW_DETERMINANT);
        wrong = right;
        for (ptrdiff_t i = 0; i < 2 * (ptrdiff_t)n; i++)
            wrong.transform.entries[2 * (ptrdiff_t)(k ? k : 1) * n + i] +=
                2 * right.transform.entries[i];
        wrong.reduced = exact_product(&basis, &wrong.transform);
        assert_int_equal(flaw_of(checker, &basis, &wrong, remembered), FLAW_CONDITION);
        pool_clear(&memory);
    }
}
