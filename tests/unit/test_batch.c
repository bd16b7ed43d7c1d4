#include "kernels/tuned/isa.h"
#include "tests/unit/support.h"

enum {
    BATCH = 27
};

/* Mostly ordinary bases, among which the odd ones must not disturb their neighbours. */
static matrix mixed_basis(int m, int n, basis_form form, int round_number, int i)
{
    static const char *const ensembles[] = {"kronecker:0.95", "conditioned:1e10",
                                            "conditioned:1e4"};
    matrix basis = random_basis(i % 4 == 3 ? ensembles[i % 3] : "gaussian", m, n, form,
                                round_number * BATCH + i);
    /* A real basis need not be a real form, and so may have odd sides. */
    if (form == FORM_REAL)
        basis.size = (shape){m, n, 1};
    size_t count = basis_doubles(basis.size), height = count / basis.size.n;
    for (size_t e = 0; e < count; e++) {
        double *x = &basis.entries[e];
        *x = i == 2 ? *x * 1e200 : i == 5 || i == 6 ? round(2 * *x) : i == 9 && e < height ? 0 : *x;
    }
    if (i == 13)
        basis.entries[count - 1] = NAN;
    if (i == 17)
        memmove(basis.entries + count - height, basis.entries, height * sizeof(double));
    return basis;
}

/* Outside the lanes, as clll_reduce has it. */
static void expect_one_by_one(clll_reducer *reducer, const matrix *bases, const outcome *singles)
{
    for (int i = 0; i < BATCH; i++) {
        outcome got = {.reduced.size = bases[i].size, .transform.size = singles[i].transform.size};
        got.status = reducer_run(reducer, 1, bases[i].entries,
                                 (destination){.reduced = got.reduced.entries,
                                               .transform = got.transform.entries,
                                               .record = &got.report},
                                 NULL);
        EXPECT(same_outcome(&got, &singles[i]), "%s on %s alone, n = %d, basis %d",
               reducer->settings.algorithm->name, reducer->isa->name, bases[i].size.n, i);
    }
}

static void expect_batch(const isa *path, const matrix *bases, const outcome *singles,
                         clll_options options)
{
    static double in[BATCH * LARGEST_SIZE], reduced[BATCH * LARGEST_SIZE],
        transforms[BATCH * LARGEST_SIZE];
    count_record reports[BATCH];
    clll_status statuses[BATCH];
    shape size = bases->size;
    size_t b = basis_doubles(size), u = transform_doubles(size);
    void *workspace;
    for (size_t i = 0; i < BATCH; i++)
        memcpy(in + i * b, bases[i].entries, b * sizeof(double));
    memset(reduced, 0, BATCH * b * sizeof(double));
    memset(transforms, 0, BATCH * u * sizeof(double));
    clll_reducer *reducer = reducer_on(path, size, options, &workspace);
    assert_int_not_equal(
        reducer_run(reducer, BATCH, in,
                    (destination){.reduced = reduced, .transform = transforms, .record = reports},
                    statuses),
        CLLL_OK);
    /* In place, and with nothing else asked for. */
    clll_reduce_batch(reducer, BATCH, in, in, NULL, NULL, NULL);
    expect_one_by_one(reducer, bases, singles);
    free(workspace);
    for (size_t i = 0; i < BATCH; i++) {
        outcome got = {
            statuses[i], reports[i], {.size = size}, {.size = singles[i].transform.size}};
        memcpy(got.reduced.entries, reduced + i * b, b * sizeof(double));
        memcpy(got.transform.entries, transforms + i * u, u * sizeof(double));
        EXPECT(same_outcome(&got, &singles[i]), "%s on %s, %d x %d, basis %zu", options.algorithm,
               path->name, size.m, size.n, i);
        assert_memory_equal(in + i * b,
                            got.status == CLLL_OK ? got.reduced.entries : bases[i].entries,
                            b * sizeof(double));
    }
}

TEST(a_batch_gives_the_bits_of_single_reference_runs)
{
    static const int sizes[] = {4, 2, 8, 3, 1, 5, 16, 7, 13, 19};
    static matrix bases[BATCH];
    static outcome singles[BATCH];
#ifdef __SANITIZE_ADDRESS__
    const int rounds = 1;
#else
    const int rounds = 2;
#endif
    for (int t = 0; t < repeats(rounds * LENGTH(sizes)); t++) {
        int n = sizes[t % 10];
        for (int i = 0; i < BATCH; i++)
            bases[i] = mixed_basis(n + (t % 3 == 2 ? n : 0), n,
                                   t % 3 == 0 && t > 0 && n < 19 ? FORM_REAL : FORM_COMPLEX, t, i);
        for (int a = 0; algorithm_at(a); a++) {
            /* Without a fast path a batch is a plain loop, and those rows take turns. */
            if (algorithm_at(a)->stages[0] == NO_STAGE && (a + t) % 7 != 0)
                continue;
            clll_options options = {.algorithm = algorithm_at(a)->name,
                                    .delta = t % 3 ? 1 : 0.75,
                                    .super_iterations = (t + t / 10) % 2 ? 0 : 1 + t % 7,
                                    .node_limit = 1000,
                                    .iteration_limit = t % 7 == 5 ? 6 : 0};
            for (int i = 0; i < BATCH; i++)
                singles[i] = reduce_on(test_isa(0), &bases[i], options);
            for (int p = 1; test_isa(p); p++)
                expect_batch(test_isa(p), bases, singles, options);
        }
    }
}
