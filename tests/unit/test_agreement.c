/* The tuned paths against the reference, bit for bit. `make agreement` runs many more bases. */
#include "harness/channels/ensemble.h"
#include "tests/unit/support.h"

#include <stdio.h>

enum {
    GROUP = 8
};

typedef struct {
    const algorithm *row;
    const char *ensemble;
    recipe how;
    int n;
} workload;

/* lll takes every fast path, so it gets the most. */
static int bases_for(const workload *work)
{
    const char *text = getenv("LLLBENCH_AGREEMENT_BASES");
    int n = recipe_shape(&work->how, work->n, work->n).n;
    bool is_lll = work->row == algorithm_find("lll");
    if (!text)
        return 2 * GROUP + (is_lll ? 16384 : 2048) / (n * n);
    return (int)strtol(text, NULL, 10) / (is_lll ? 1 : n <= 16 ? 10 : 100);
}

static void draw_group(const workload *work, int first, double *bases)
{
    int n = work->n;
    number *h = allocate((size_t)n * n + ensemble_scratch(n, n) + recipe_scratch(n, n), sizeof *h);
    ensemble kind;
    fault why;
    assert_true(ensemble_parse(&kind, work->ensemble, &why));
    for (int i = 0; i < GROUP; i++) {
        ensemble_draw(&kind, &(trial_key){3, first + i, n, n}, h, h + (ptrdiff_t)n * n);
        recipe_apply(&work->how, h, n, n, bases + i * basis_doubles(recipe_shape(&work->how, n, n)),
                     h + (ptrdiff_t)n * n);
    }
    free(h);
}

/* Every set of x86 vectors that this CPU has, or else the portable one. NULL past the end. */
static const isa *tuned_isa(int index)
{
    const char *name = runnable_isa_at(index + (isa_find("avx2") ? 2 : 1));
    return name ? isa_find(name) : NULL;
}

/* Returns the share of the bases that fell back. */
static double expect_agreement(workload work)
{
    shape size = recipe_shape(&work.how, work.n, work.n);
    size_t entries = GROUP * basis_doubles(size), both = entries + GROUP * transform_doubles(size);
    double *bases = allocate(entries + 2 * both, sizeof *bases);
    double *results[2] = {bases + entries, bases + entries + both};
    count_record records[2][GROUP];
    clll_status statuses[2][GROUP];
    void *workspaces[2];
    clll_reducer *reducers[2];
    for (int i = 0; i < 2; i++)
        reducers[i] = reducer_on(NULL, size,
                                 (clll_options){.algorithm = work.row->name,
                                                .delta = i == 0 ? 0.75 : 0.99,
                                                .super_iterations = i == 0 ? size.n : 0},
                                 &workspaces[i]);
    int first = 0, runs = 0, fell_back = 0;
    for (; first < bases_for(&work); first += GROUP) {
        clll_reducer *reducer = reducers[first / GROUP % 2];
        draw_group(&work, first, bases);
        /* The reference takes most of the time, so it runs once for all the sets. */
        for (int set = -1; set < 0 || tuned_isa(set); set++) {
            bool tuned = set >= 0, same = true;
            reducer_use_isa(reducer, tuned ? tuned_isa(set) : isa_find("reference"));
            reducer_run(reducer, GROUP, bases,
                        (destination){.reduced = results[tuned],
                                      .transform = results[tuned] + entries,
                                      .record = records[tuned]},
                        statuses[tuned]);
            for (size_t i = 0; tuned && i < both; i++) {
                same &= results[0][i] == results[1][i];
                results[1][i] = 0;
            }
            for (int i = 0; tuned && i < GROUP; i++, runs++) {
                same &= statuses[0][i] == statuses[1][i] &&
                        memcmp(records[0][i].counts, records[1][i].counts,
                               sizeof records[0][i].counts) == 0;
                fell_back += records[1][i].fell_back || statuses[1][i] != CLLL_OK;
            }
            EXPECT(same, "%s with %s on %s, %d x %d, from trial %d", work.row->name,
                   reducer->isa->name, work.ensemble, size.m, size.n, first);
        }
        memset(results[0], 0, both * sizeof *bases);
    }
    for (int i = 0; i < 2; i++)
        free(workspaces[i]);
    free(bases);
    if (getenv("LLLBENCH_AGREEMENT_BASES"))
        printf("%-23s %-15s %-7s %-6s n = %3d: %d agree, %.2f%% fell back\n", work.row->name,
               work.ensemble, form_names[work.how.form], side_names[work.how.side], work.n, first,
               100.0 * fell_back / runs);
    return (double)fell_back / runs;
}

static bool has_fast_path(const algorithm *row, int n)
{
    const char *path = reducer_path(n, n, &(kernel_settings){.algorithm = row}, GROUP);
    return strcmp(path, "lanes") == 0 || strcmp(path, "walk") == 0;
}

static void expect_few_fallbacks(workload work)
{
    double share = expect_agreement(work);
    EXPECT(share < 0.5, "%s, n = %d: %g fell back", work.row->name, work.n, share);
}

TEST(agreement_of_lll_on_gaussian_bases)
{
    for (int n = 2; n <= 128; n *= 2)
        expect_few_fallbacks((workload){algorithm_find("lll"), "gaussian", {0}, n});
}

/* Past its fast paths, a kernel still runs the steps over the tuned inner loops. */
TEST(agreement_of_the_others_on_gaussian_bases)
{
    for (int a = 0; algorithm_at(a); a++) {
        const algorithm *row = algorithm_at(a);
        int largest = row->takes & TAKES_NODE_LIMIT ? 8 : has_fast_path(row, 128) ? 128 : 32;
        for (int n = 2; row != algorithm_find("lll") && n <= largest; n *= 2)
            expect_few_fallbacks((workload){row, "gaussian", {0}, n});
    }
}

TEST(agreement_on_other_forms)
{
    static const recipe forms[] = {
        {.form = FORM_REAL}, {.side = BASIS_DUAL}, {.extended = true, .snr_db = 20}};
    for (int a = 0; algorithm_at(a); a++)
        for (int f = 0; f < LENGTH(forms) && has_fast_path(algorithm_at(a), 4); f++)
            for (int n = 2; n <= 8; n += 3)
                expect_few_fallbacks((workload){algorithm_at(a), "gaussian", forms[f], n});
}

/* These span the range in which the fast paths give up, so each must take some and leave some. */
TEST(agreement_on_ill_conditioned_bases)
{
    static const char *const ensembles[] = {"kronecker:0.9", "conditioned:1e3", "conditioned:3e4",
                                            "conditioned:1e8", "near-far:55"};
    for (int a = 0; algorithm_at(a); a++) {
        const algorithm *row = algorithm_at(a);
        double most = 0, least = 1;
        for (int e = 0; e < LENGTH(ensembles); e++) {
            for (int n = 4; n <= 16 && has_fast_path(row, n); n *= 2) {
                double share = expect_agreement((workload){row, ensembles[e], {0}, n});
                most = fmax(most, share);
                least = fmin(least, share);
            }
        }
        EXPECT(!has_fast_path(row, 4) || (most > 0.5 && least < 0.5), "%s: from %g to %g fell back",
               row->name, least, most);
    }
}

/* The walk of a large basis, which the lanes keep from the test above. */
TEST(agreement_of_the_walk_on_ill_conditioned_bases)
{
    static const char *const ensembles[] = {"kronecker:0.7", "conditioned:300", "conditioned:3e3"};
    for (int a = 0; algorithm_at(a); a++)
        for (int e = 0; e < LENGTH(ensembles) && has_fast_path(algorithm_at(a), 128); e++)
            expect_agreement((workload){algorithm_at(a), ensembles[e], {0}, 17});
}
