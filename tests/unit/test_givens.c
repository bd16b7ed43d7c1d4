/* The Givens form: in words against known answers, and in doubles against the Gram-Schmidt form. */
#include "kernels/givens/givens.h"
#include "results/fields.h"
#include "tests/unit/support.h"

#include <gsl/gsl_rng.h>

enum {
    MOST = 12
};

typedef struct {
    scalar room[4][2 * MOST * MOST];
    givens_record record;
    void *workspace;
    clll_reducer *reducer;
} bench;

static void bench_init(bench *b, int m, int n, kernel_settings settings)
{
    settings.arithmetic = ARITHMETIC_GIVENS;
    size_t size = reducer_size(m, n, &settings);
    memset(b, 0, sizeof *b);
    b->record = (givens_record){.in = {b->room[0], b->room[1]}, .out = {b->room[2], b->room[3]}};
    b->workspace = malloc(size);
    assert_int_equal(reducer_init(&b->reducer, b->workspace, size, m, n, &settings), CLLL_OK);
}

/* Runs the schedule on the words in record.in, whatever basis they may have come from. */
static lattice *run_on_words(bench *b)
{
    lattice *lat = &b->reducer->lattice;
    scalar identity[MOST * MOST] = {{0, 0}};
    for (int k = 0; k < lat->n; k++)
        identity[k * lat->m + k].re = 1;
    lattice_load(lat, (const double *)identity);
    lat->scratch = &b->record;
    givens_schedule(lat);
    return lat;
}

static void take_words(const json_t *rows, scalar *to)
{
    for (size_t i = 0, n = json_array_size(rows); i < n; i++) {
        for (size_t k = 0; k < json_array_size(json_array_get(rows, i)); k++) {
            const json_t *entry = json_array_get(json_array_get(rows, i), k);
            to[k * n + i] = (scalar){json_number_value(json_array_get(entry, 0)),
                                     json_number_value(json_array_get(entry, 1))};
        }
    }
}

static void expect_words(const json_t *one, const char *key, const scalar *got, int count)
{
    scalar wanted[MOST * MOST] = {{0, 0}};
    take_words(json_object_get(json_object_get(one, "out"), key), wanted);
    for (int i = 0; i < count; i++)
        EXPECT(got[i].re == wanted[i].re && got[i].im == wanted[i].im, "%s: word %d of %s differs",
               get_text(one, "name"), i, key);
}

static void check_case(const json_t *one)
{
    static bench b;
    const json_t *given = json_object_get(one, "settings"), *in = json_object_get(one, "in");
    const json_t *qh = json_object_get(in, "QH");
    int n = (int)json_array_size(json_object_get(in, "R"));
    int p = (int)json_array_size(json_array_get(qh, 0));
    bench_init(
        &b, max_int(n, p), n,
        (kernel_settings){.algorithm = algorithm_find(get_text(given, "algorithm")),
                          .delta = case_real(given, "D") / 256,
                          .super_iterations = (int)json_integer_value(json_object_get(given, "S")),
                          .word_length = (int)case_real(given, "W"),
                          .qh_columns = p});
    take_words(json_object_get(in, "R"), b.record.in.r);
    take_words(qh, b.record.in.qh);
    const lattice *lat = run_on_words(&b);
    scalar u[MOST * MOST];
    lattice_store(lat, NULL, (double *)u);
    expect_words(one, "R", b.record.out.r, n * n);
    expect_words(one, "QH", b.record.out.qh, n * p);
    expect_words(one, "U", u, n * n);
    const uint64_t *counts = lat->counts;
    json_t *got =
        json_pack("{sIsIsIsIsIsIsIsIsI}", "lovasz_tests", counts[COUNT_LOVASZ_TESTS], "swaps",
                  counts[COUNT_SWAPS], "size_reductions", counts[COUNT_SIZE_REDUCTIONS], "mults",
                  counts[COUNT_REAL_MULTS], "adds", counts[COUNT_REAL_ADDS], "divs",
                  counts[COUNT_REAL_DIVS], "sqrts", counts[COUNT_REAL_SQRTS], "saturations",
                  counts[COUNT_SATURATIONS], "zero_diagonals", b.record.zero_diagonals);
    EXPECT(json_equal(got, json_object_get(json_object_get(one, "out"), "counts")),
           "%s: other counts", get_text(one, "name"));
    json_decref(got);
    free(b.workspace);
}

TEST(givens_words_match_the_known_answers_bit_for_bit)
{
    json_t *all = json_load_file("tests/cases/word-length.json", 0, NULL), *one;
    size_t i;
    json_array_foreach (json_object_get(all, "quantise"), i, one) {
        uint64_t clips = 0;
        double word = quantise(case_real(one, "x"), (int)case_real(one, "F"),
                               (int)case_real(one, "W"), &clips);
        EXPECT(word == case_real(one, "word") && (double)clips == case_real(one, "clipped"),
               "input %zu gives %g", i, word);
    }
    assert_int_equal(i, 9);
    json_array_foreach (json_object_get(all, "cases"), i, one)
        check_case(one);
    assert_int_equal(i, 14);
    json_decref(all);
}

static const algorithm *givens_row(int index)
{
    for (int a = 0;; a++)
        if ((algorithm_in_turn(a)->takes & TAKES_GIVENS) && index-- == 0)
            return algorithm_in_turn(a);
}

/* Of any size, and often the largest or the least. */
static double random_word(gsl_rng *random, int word_length)
{
    int kind = (int)gsl_rng_uniform_int(random, 8);
    double range =
        ldexp(1, kind < 5 ? word_length : 1 + (int)gsl_rng_uniform_int(random, word_length));
    double share = kind < 2 ? kind * (1 - 1 / range) : gsl_rng_uniform(random);
    return floor(share * range) - range / 2;
}

static bool is_word(scalar x, int word_length)
{
    double half = ldexp(1, word_length - 1);
    return x.re >= -half && x.re < half && x.im >= -half && x.im < half;
}

static void expect_end_in_range(gsl_rng *random, kernel_settings settings, int n, uint64_t *seen)
{
    static bench b;
    int bits = settings.word_length;
    bench_init(&b, n, n, settings);
    for (int i = 0; i < n * n; i++) {
        scalar x = {random_word(random, bits), random_word(random, bits)};
        if (i % n <= i / n)
            b.record.in.r[i] = i % n < i / n ? x : (scalar){x.re < 0 ? -x.re - 1 : x.re, 0};
        b.record.in.qh[i] = (scalar){random_word(random, bits), random_word(random, bits)};
    }
    const lattice *lat = run_on_words(&b);
    EXPECT(lat->status == CLLL_OK, "%s did not end at W = %d", settings.algorithm->name, bits);
    for (int i = 0; i < n * n; i++)
        assert_true(is_word(b.record.out.r[i], bits) && is_word(b.record.out.qh[i], bits) &&
                    is_word(scalar_get(transform_of(lat, i / n), i % n, 2), bits) &&
                    (i % n != i / n || b.record.out.r[i].re > 0));
    assert_int_equal(settings.skips_overflow ? b.record.u_clips : b.record.skipped_reductions, 0);
    seen[0] += lat->counts[COUNT_SWAPS];
    seen[1] += lat->counts[COUNT_SATURATIONS];
    seen[2] += b.record.skipped_reductions;
    free(b.workspace);
}

/* At delta = 1 and zeta = 2 only the guard on progress ends the loop. */
TEST(givens_words_end_for_every_word_length)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int bits = SHORTEST_WORD; bits <= LONGEST_WORD; bits++) {
        uint64_t seen[3] = {0};
        for (int t = 0; t < repeats(420); t++)
            expect_end_in_range(random,
                                (kernel_settings){.algorithm = givens_row(t % 6),
                                                  .delta = t % 7 ? 1 : 0.75,
                                                  .word_length = bits,
                                                  .skips_overflow = t / 6 % 2,
                                                  .qh_columns = 2},
                                2 + t % 5, seen);
        assert_true(seen[0] > 0 && seen[1] > 0 && seen[2] > 0);
    }
    gsl_rng_free(random);
}

/* Q^H B U = R */
static void expect_factors_of(const bench *b, const matrix *reduced)
{
    int m = reduced->size.m, n = reduced->size.n;
    for (int i = 0; i < n * n; i++) {
        number sum = -number_of(b->record.out.r[i].re, b->record.out.r[i].im);
        for (int j = 0; j < m; j++) {
            scalar q = b->record.out.qh[j * n + i % n];
            sum += number_of(q.re, q.im) * entry_of(reduced, j, i / n);
        }
        EXPECT_NEAR(cabs(sum), 0, 1e-8);
    }
}

TEST(givens_in_doubles_gives_the_transforms_of_gram_schmidt)
{
    static bench b;
    static outcome got;
    for (int t = 0; t < repeats(900); t++) {
        const algorithm *row = givens_row(t % 6);
        int n = 1 + t % 11, m = n + t % 7 % 3, budget = t % 5;
        double delta = t / 6 % 2 ? 0.99 : 0.75;
        matrix basis = random_basis(t % 13 ? "gaussian" : "kronecker:0.9", m, n, FORM_COMPLEX, t);
        outcome wanted = reduce_on(
            NULL, &basis,
            (clll_options){.algorithm = row->name, .delta = delta, .super_iterations = budget});
        kernel_settings settings = {.algorithm = row,
                                    .delta = delta,
                                    .super_iterations = budget,
                                    .arithmetic = ARITHMETIC_GIVENS,
                                    .qh_columns = m};
        bench_init(&b, m, n, settings);
        got.reduced.size = basis.size;
        got.transform.size = wanted.transform.size;
        destination target = {.reduced = got.reduced.entries,
                              .transform = got.transform.entries,
                              .record = &got.report};
        assert_int_equal(reducer_run_givens(b.reducer, basis.entries, target, &b.record), CLLL_OK);
        EXPECT(same_matrix(&got.transform, &wanted.transform), "%s, trial %d", row->name, t);
        assert_memory_equal(got.report.counts, wanted.report.counts,
                            COUNT_FLOPS * sizeof(uint64_t));
        expect_factors_of(&b, &got.reduced);
        operations worst;
        if (worst_case_of(&settings, m, n, &worst))
            assert_true(got.report.counts[COUNT_REAL_MULTS] <= worst.mults &&
                        got.report.counts[COUNT_FLOPS] <= worst.flops);
        free(b.workspace);
    }
}
