/* A fast path must leave a basis that it cannot keep before it has spent much on it. The paths are
 * called directly, because after a fall-back the record has the counts of the steps. */
#include "harness/channels/ensemble.h"
#include "tests/unit/support.h"

typedef enum {
    AS_DRAWN,
    GRADED, /* the Gram-Schmidt lengths fall evenly, by `ratio` in all */
    STEPPED /* they fall by `ratio` at once, in the middle */
} profile;

typedef struct {
    const char *ensemble;
    profile lengths;
    double ratio;
} family;

/* With a profile the basis is triangular, and its coefficients are about 1/20. The entries are
 * floats, so that both precisions get the same basis. */
static void draw_basis(const family *from, int n, int trial, double *basis)
{
    number *h = allocate((size_t)n * n + ensemble_scratch(n, n), sizeof *h);
    ensemble kind;
    fault why;
    assert_true(ensemble_parse(&kind, from->ensemble, &why));
    ensemble_draw(&kind, &(trial_key){5, trial, n, n}, h, h + (ptrdiff_t)n * n);
    memcpy(basis, h, (size_t)n * n * sizeof *h);
    free(h);
    for (int i = 0; i < 2 * n * n; i++) {
        int row = i / 2 % n, k = i / 2 / n;
        double height = from->lengths == GRADED ? 1 - row / (n - 1.0) : row < n / 2;
        if (from->lengths != AS_DRAWN)
            basis[i] =
                pow(from->ratio, height) * (row < k ? basis[i] / 20 : row == k && i % 2 == 0);
        basis[i] = (float)basis[i];
    }
}

typedef struct {
    const family *from;
    int n, count;
    clll_options options;
    double *bases;
    count_record reference[MOST_LANES];
} trial_set;

/* A super-iteration is one iteration, however many tests it makes. */
static uint64_t work_in(const count_record *record)
{
    uint64_t tests = record->counts[COUNT_LOVASZ_TESTS];
    return tests > record->counts[COUNT_ITERATIONS] ? tests : record->counts[COUNT_ITERATIONS];
}

static void expect_little_work(const trial_set *set, int i, const count_record *record,
                               const char *path, const isa *on)
{
    uint64_t spent = work_in(record), needed = work_in(&set->reference[i]);
    /* Between two checks lie 8 n + 32 tests, or four passes of a kernel that may make none. */
    uint64_t slack = set->reference[i].counts[COUNT_LOVASZ_TESTS] ? 8 * set->n + 32 : 4;
    EXPECT(spent <= 2 * needed + slack,
           "%s, %s of %s, n = %d, %s with ratio %g, basis %d: %g iterations for %g",
           set->options.algorithm, path, on->name, set->n, set->from->ensemble, set->from->ratio, i,
           (double)spent, (double)needed);
}

/* These two return how many bases were left. */
static int try_lanes(const trial_set *set, clll_reducer *reducer, bool in_floats)
{
    const lane_path *path = in_floats ? reducer->isa->floats : reducer->isa->doubles;
    size_t size = 2 * (size_t)set->n * set->n;
    count_record records[MOST_LANES];
    int left = 0;
    for (int at = 0; at < set->count; at += path->lanes) {
        lane_group group = {.count = set->count - at < path->lanes ? set->count - at : path->lanes,
                            .bases = set->bases + at * size,
                            .records = records,
                            .scratch = reducer->lane_scratch};
        for (size_t i = 0; in_floats && i < group.count * size; i++)
            reducer->floats[i] = (float)set->bases[at * size + i];
        group.bases = in_floats ? reducer->floats : group.bases;
        memset(records, 0xff, sizeof records);
        left += group.count - __builtin_popcount(path->run(&reducer->plan, &group));
        for (int i = 0; i < group.count; i++)
            expect_little_work(set, at + i, &records[i], in_floats ? "floats" : "lanes",
                               reducer->isa);
    }
    return left;
}

static int try_walk(const trial_set *set, clll_reducer *reducer)
{
    int left = 0;
    for (int i = 0; i < set->count; i++) {
        count_record record = {.counts[COUNT_ITERATIONS] = UINT64_MAX};
        left += !reducer->isa->walk(&reducer->walk, set->bases + 2 * (ptrdiff_t)i * set->n * set->n,
                                    &(destination){.record = &record});
        expect_little_work(set, i, &record, "walk", reducer->isa);
    }
    return left;
}

/* Returns how many times a path left a basis. */
static int try_every_path(trial_set *set)
{
    void *workspace;
    clll_reducer *reducer =
        reducer_on(isa_find("reference"), (shape){set->n, set->n, 2}, set->options, &workspace);
    int left = 0;
    if (reducer->takes_doubles || reducer->takes_floats || is_walked(&reducer->plan))
        reducer_run(reducer, set->count, set->bases, (destination){.record = set->reference}, NULL);
    for (int i = 1; test_isa(i); i++) {
        reducer_use_isa(reducer, test_isa(i));
        left += reducer->path == PATH_LANES ? try_lanes(set, reducer, false) : 0;
        left += reducer->takes_floats ? try_lanes(set, reducer, true) : 0;
        left += reducer->lone_path == PATH_WALK ? try_walk(set, reducer) : 0;
    }
    free(workspace);
    return left;
}

TEST(no_path_takes_many_times_the_iterations_of_the_reference)
{
    static const family families[] = {
        {"gaussian", AS_DRAWN, 1},        {"conditioned:1e3", AS_DRAWN, 1},
        {"conditioned:1e5", AS_DRAWN, 1}, {"gaussian", GRADED, 100},
        {"gaussian", GRADED, 1e4},        {"gaussian", STEPPED, 100},
        {"gaussian", STEPPED, 1e4}};
    static const int sizes[] = {4, 8, 12, 16, 24, 48};
    int left = 0;
    for (int round = 0; round < repeats(1) * LENGTH(families) * LENGTH(sizes); round++) {
        int n = sizes[round % LENGTH(sizes)];
        trial_set set = {.from = &families[round / LENGTH(sizes) % LENGTH(families)],
                         .n = n,
                         .count = n <= 12 ? 3 : 1};
        set.bases = allocate(2 * (size_t)set.count * n * n, sizeof *set.bases);
        for (int i = 0; i < set.count; i++)
            draw_basis(set.from, n, round * MOST_LANES + i, set.bases + 2 * (ptrdiff_t)i * n * n);
        for (int a = 0; algorithm_at(a); a++) {
            set.options =
                (clll_options){.algorithm = algorithm_at(a)->name,
                               .delta = (round / LENGTH(sizes) + round) % 2 ? 0.99 : 0.75};
            left += algorithm_at(a)->stages[0] != NO_STAGE ? try_every_path(&set) : 0;
        }
        free(set.bases);
    }
    EXPECT(left > 100, "only %d bases were left", left);
}

/* These are well conditioned, but without the guard the coefficients of most overflow. */
TEST(the_walk_leaves_large_stepped_bases_at_once)
{
    trial_set set = {.from = &(family){"gaussian", STEPPED, 96},
                     .n = 96,
                     .count = 1,
                     .options = {.algorithm = "effective", .iteration_limit = 100000},
                     .bases = allocate((size_t)2 * 96 * 96, sizeof(double))};
    for (int trial = 0; trial < 5; trial++) {
        draw_basis(set.from, set.n, trial, set.bases);
        EXPECT(try_every_path(&set) > 0 || !isa_find("auto")->walk, "the walk kept basis %d",
               trial);
    }
    free(set.bases);
}
