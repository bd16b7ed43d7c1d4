#include "harness/engine/tally.h"
#include "harness/jobs/probe/probe.h"
#include "tests/unit/support.h"

enum {
    TRIALS = 6
};

/* From the second trial on, holds LLL to a promise that it does not make. */
static void look_and_tighten(specimen *s, double *values)
{
    contract terms = {.m = s->key.n,
                      .n = s->key.n,
                      .parts = 2,
                      .promise = PERMUTATION,
                      .delta = 1,
                      .tolerance = DOUBLE_TOLERANCE};
    values[0] = s->runs->causes[0] != 0;
    s->runs->checker = verifier_new(&terms, s->runs->memory);
}

static void save_and_resume(tally *sums, tally_layout layout)
{
    buffer bytes = {0};
    tally_save(sums, &bytes);
    tally_clear(sums);
    tally_init(sums, layout);
    byte_reader in = read_bytes(bytes.data, bytes.length);
    assert_true(tally_load(sums, &in));
    buffer_clear(&bytes);
}

/* It begins from a checkpoint without sums, as format 1 is, and is resumed again at its end. */
static json_t *probe_with_limit(uint64_t iteration_limit)
{
    static const experiment kind = {.name = "tightened",
                                    .look = look_and_tighten,
                                    .kernels = {{.algorithm = "lll"}},
                                    .quantities = {{.name = "rejected"}}};
    source from = {.seed = 1};
    fault why;
    assert_true(ensemble_parse(&from.ensemble, "gaussian", &why));
    probe_stage stage = {.kind = &kind,
                         .at = {.from = &from,
                                .rows = 8,
                                .n = 8,
                                .options = {.algorithm = algorithm_find("lll"),
                                            .delta = 0.75,
                                            .iteration_limit = iteration_limit}}};
    job task = probe_job(&stage);
    tally sums;
    tally_layout earlier = task.tally;
    earlier.count[SUM_SLOT] = 0;
    earlier.names[SUM_SLOT] = NULL;
    tally_init(&sums, earlier);
    save_and_resume(&sums, task.tally);
    pool memory = {0};
    void *worker = task.open(task.context, &memory);
    assert_true(task.work(worker, 0, TRIALS, &sums, NULL, &why));
    pool_clear(&memory);
    save_and_resume(&sums, task.tally);
    json_t *rows = probe_rows(&stage, &sums, TRIALS);
    json_t *row = json_incref(json_array_get(json_object_get(rows, "points"), 0));
    json_decref(rows);
    tally_clear(&sums);
    layout_clear(&task.tally);
    return row;
}

TEST(a_probe_counts_a_trial_that_fails_verification)
{
    json_t *row = probe_with_limit(1000);
    EXPECT_NEAR(get_real(row, "trials"), TRIALS, 0);
    EXPECT_NEAR(get_real(row, "failures"), TRIALS - 1, 0);
    EXPECT_NEAR(get_real(row, "unverified"), TRIALS - 1, 0);
    EXPECT_NEAR(get_real(row, "mean"), (TRIALS - 1.0) / TRIALS, 1e-15);
    json_decref(row);
}

TEST(a_probe_leaves_out_a_refused_trial)
{
    json_t *row = probe_with_limit(1);
    EXPECT_NEAR(get_real(row, "trials"), 0, 0);
    EXPECT_NEAR(get_real(row, "failures"), TRIALS, 0);
    EXPECT_NEAR(get_real(row, "unverified"), 0, 0);
    json_decref(row);
}
