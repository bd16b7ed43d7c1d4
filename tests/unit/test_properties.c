/* These run over the whole table, so a new row is tested by being there. */
#include "kernels/tuned/isa.h"
#include "tests/unit/support.h"

static double log_potential(const matrix *basis)
{
    gram_schmidt g = lapack_gso(basis);
    double sum = 0;
    for (int i = 0; i < g.n; i++)
        sum += (g.n - 1 - i) * log(g.norm[i]);
    return sum;
}

/* The conditions that speak of the run, and not of its result alone. */
static unsigned laws_kept(const matrix *basis, const matrix *product, const outcome *got,
                          double delta)
{
    const uint64_t *counts = got->report.counts;
    uint64_t swaps = counts[COUNT_SWAPS], walks = 1 + (uint64_t)got->report.restarts;
    double weight = 0, fall = log_potential(basis) - log_potential(product);
    for (size_t i = 0; i < basis_doubles(got->transform.size); i++)
        weight += fabs(got->transform.entries[i]);
    return (weight == basis->size.n ? PERMUTATION : 0) |
           (counts[COUNT_LOVASZ_TESTS] <= 2 * swaps + walks * (basis->size.n - 1) ? ITERATION_LAW
                                                                                  : 0) |
           ((double)swaps * -log(delta) <= fall + 1e-3 ? POTENTIAL_LAW : 0) |
           ((double)counts[COUNT_INSERTIONS] * -log(delta) <= fall + 1e-3 ? INSERTION_LAW : 0);
}

/* A run that spends all the flops of the worst case has taken every step. */
static void expect_within_worst_case(const kernel_settings *settings, shape size,
                                     const uint64_t *counts)
{
    operations worst;
    if (!worst_case_of(settings, size.m, size.n, &worst) || counts[COUNT_RESCUES])
        return;
    uint64_t most[] = {worst.mults, worst.adds, worst.divs, worst.sqrts};
    assert_true(counts[COUNT_FLOPS] <= worst.flops);
    for (int type = 0; type < LENGTH(most); type++)
        assert_in_range(counts[COUNT_REAL_MULTS + type],
                        counts[COUNT_FLOPS] == worst.flops ? most[type] : 0, most[type]);
}

static void expect_promise(const algorithm *row, const matrix *basis, clll_options options)
{
    options.algorithm = row->name;
    void *workspace;
    clll_reducer *reducer = reducer_on(NULL, basis->size, options, &workspace);
    kernel_settings settings = reducer->settings;
    outcome got = reduce_by(reducer, basis);
    free(workspace);
    EXPECT(got.status == CLLL_OK, "%s: %s", row->name, clll_status_text(got.status));
    EXPECT(is_unimodular(&got.transform), "%s: U is not unimodular", row->name);

    matrix product = exact_product(basis, &got.transform);
    double error = 0, size = 0;
    for (size_t i = 0; i < basis_doubles(basis->size); i++) {
        error = fmax(error, fabs(product.entries[i] - got.reduced.entries[i]));
        size = fmax(size, fabs(product.entries[i]));
    }
    EXPECT(error <= 1e-7 * size, "%s: the reduced basis is off B U by %g", row->name, error / size);

    unsigned promise = promise_of(&settings);
    unsigned met = conditions_met(basis, &product, promise, &settings) |
                   laws_kept(basis, &product, &got, settings.delta);
    EXPECT((promise & ~met) == 0, "%s, n = %d: breaks conditions %#x", row->name, basis->size.n,
           promise & ~met);

    settings.real_entries = basis->size.parts == 1;
    expect_within_worst_case(&settings, basis->size, got.report.counts);
    if (options.super_iterations && (row->takes & TAKES_BUDGET))
        assert_int_equal(got.report.counts[COUNT_ITERATIONS], options.super_iterations);
}

/* Trial t walks through sizes, forms, deltas, budgets and windows at different paces. */
static matrix varied_basis(const char *ensemble_name, int t)
{
    int n = 1 + t % 11;
    return random_basis(ensemble_name, n + (t % 7 == 0 ? 3 : 0), n, (basis_form)(t % 3), t);
}

static clll_options varied_options(int t)
{
    static const double deltas[] = {0.51, 0.75, 0.99, 1};
    return (clll_options){.delta = t % 3 && t % 4 == 0 ? 0.26 : deltas[t % 4],
                          .super_iterations = t % 5 < 3 ? 0 : t % 5 - 2,
                          .window = t % 13 < 3 ? t % 13 + 1 : 0,
                          .zeta = t % 3 && t % 2 ? 4.0 / 3 : 2 + t % 5 % 2,
                          .block_size = 2 + t % 5,
                          .max_swaps = t % 7 == 3 ? 1 + t % 4 : 0};
}

TEST(every_kernel_keeps_its_promise)
{
    for (int t = 0; t < repeats(66); t++) {
        matrix basis = varied_basis(t % 2 ? "gaussian" : "kronecker:0.9", t);
        for (int a = 0; algorithm_at(a); a++)
            expect_promise(algorithm_at(a), &basis, varied_options(t));
    }
}

TEST(every_kernel_survives_ill_conditioned_bases)
{
    static const char *const ensembles[] = {"kronecker:0.99", "conditioned:1e5", "conditioned:1e7",
                                            "conditioned:1e12", "near-far:110"};
    for (int t = 0; t < repeats(20); t++) {
        matrix basis = random_basis(ensembles[t % LENGTH(ensembles)], 12, 12, FORM_COMPLEX, t);
        for (int a = 0; algorithm_at(a); a++)
            if (!(algorithm_at(a)->always & PERMUTATION) &&
                !(algorithm_at(a)->finished & VBLAST_ORDER))
                expect_promise(algorithm_at(a), &basis, (clll_options){.delta = 0.99});
    }
}

/* Small integers make exact ties everywhere, and every real form has them too. */
TEST(every_kernel_ends_on_ties_at_delta_1)
{
    int trials = repeats(60), singular = 0;
    for (int t = 0; t < trials; t++) {
        int n = 2 + t % 4;
        matrix basis = random_basis("gaussian", n, n, (basis_form)(t % 3), t);
        for (size_t i = 0; t % 5 != 0 && i < basis_doubles(basis.size); i++)
            basis.entries[i] = round(1.5 * basis.entries[i]);
        clll_status status = reduce_on(NULL, &basis, (clll_options){0}).status;
        if (status != CLLL_OK) {
            assert_true(status == CLLL_DEPENDENT || status == CLLL_ZERO_COLUMN);
            singular++;
            continue;
        }
        for (int a = 0; algorithm_at(a); a++)
            expect_promise(algorithm_at(a), &basis,
                           (clll_options){.delta = 1, .iteration_limit = 1000});
    }
    assert_true(singular <= trials / 10);
}

TEST(scale_changes_nothing)
{
    static const double scales[] = {0x1p-900, 0x1p-40, 0x1p33, 0x1p900, 1e-300, 1e-5, 3, 1e300};
    for (int t = 0; t < repeats(32); t++) {
        matrix basis = varied_basis("gaussian", t), scaled = basis;
        double scale = scales[t % 8];
        for (size_t i = 0; i < basis_doubles(basis.size); i++) {
            basis.entries[i] = t % 16 < 8 ? basis.entries[i] : round(8 * basis.entries[i]);
            scaled.entries[i] = basis.entries[i] * scale;
        }
        for (int a = 0; algorithm_at(a); a++) {
            clll_options options = varied_options(t);
            options.algorithm = algorithm_at(a)->name;
            outcome plain = reduce_on(NULL, &basis, options),
                    got = reduce_on(NULL, &scaled, options);
            /* A power of two changes no bit, and any other scale only the rounding. */
            double slack = t % 8 < 4 ? 0 : 1e-7;
            for (size_t i = 0; i < basis_doubles(basis.size); i++)
                EXPECT_NEAR(got.reduced.entries[i] / scale, plain.reduced.entries[i], slack);
            got.reduced = plain.reduced;
            EXPECT(got.status == CLLL_OK && same_outcome(&plain, &got), "%s differs at scale %g",
                   options.algorithm, scale);
        }
    }
}

TEST(every_isa_gives_the_bits_of_the_reference)
{
    static const char *const ensembles[] = {"gaussian", "kronecker:0.99", "conditioned:1e13",
                                            "gaussian"};
    for (int t = 0; t < repeats(48); t++) {
        matrix basis = t % 8 == 7 ? random_basis("gaussian", 39, 17 + t % 23, FORM_COMPLEX, t)
                                  : varied_basis(ensembles[t % 4], t);
        for (int a = 0; algorithm_at(a); a++) {
            clll_options options = varied_options(t + 1);
            options.algorithm = algorithm_at(a)->name;
            options.delta = fmax(options.delta, 0.51);
            options.zeta = fmax(options.zeta, 2);
            options.node_limit = 3000;
            outcome wanted = reduce_on(test_isa(0), &basis, options);
            for (int p = 1; test_isa(p); p++) {
                outcome got = reduce_on(test_isa(p), &basis, options);
                EXPECT(same_outcome(&wanted, &got), "%s on %s, trial %d", options.algorithm,
                       test_isa(p)->name, t);
            }
        }
    }
}
