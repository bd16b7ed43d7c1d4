#include "harness/engine/tally.h"
#include "harness/jobs/ber/link.h"
#include "harness/jobs/sweep/sweep_job.h"
#include "results/fields.h"
#include "tests/unit/support.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

enum {
    GROUP = 12,
    GROUPS = 50,
    TRIALS = GROUP * GROUPS,
    /* Within a group, and no multiple of a chunk. */
    INTERRUPTED_AT = 7 * GROUP + 5
};

static point lll_on(source *from)
{
    fault why;
    *from = (source){.seed = 1};
    assert_true(ensemble_parse(&from->ensemble, "gaussian", &why));
    point at = {.from = from,
                .rows = 3,
                .n = 3,
                .options = {.algorithm = algorithm_find("lll"), .delta = 0.75},
                .full_quality = true};
    point_settle(&at);
    return at;
}

static tally run_range(const job *task, int threads, uint64_t first, uint64_t end)
{
    tally sums;
    fault why;
    tally_init(&sums, task->tally);
    assert_true(run_trials(task, threads, first, end, &sums, &(writings){0}, &why));
    return sums;
}

static tally run_resumed(const job *task, int threads)
{
    tally before = run_range(task, threads, 0, INTERRUPTED_AT);
    tally after = run_range(task, threads, INTERRUPTED_AT, TRIALS);
    buffer bytes = {0};
    tally_save(&before, &bytes);
    byte_reader in = read_bytes(bytes.data, bytes.length);
    assert_true(tally_load(&after, &in));
    buffer_clear(&bytes);
    tally_clear(&before);
    return after;
}

static json_t *first_point(json_t *rows, tally *sums)
{
    json_t *row = json_incref(json_array_get(json_object_get(rows, "points"), 0));
    json_object_del(row, "time_ns");
    json_object_del(row, "time_ns_ci95");
    json_object_del(row, "time_ns_p50");
    json_object_del(row, "time_wait_share");
    json_decref(rows);
    tally_clear(sums);
    return row;
}

static double students_interval(const double *means)
{
    return gsl_cdf_tdist_Pinv(0.975, GROUPS - 1) * gsl_stats_sd(means, 1, GROUPS) / sqrt(GROUPS);
}

TEST(a_sweep_in_groups_has_the_interval_of_their_means)
{
    static const char *const names[] = {"swaps", "flops", "shortest_gs_length",
                                        "log_condition_number"};
    source from;
    point at = lll_on(&from);
    sweep_stage single = {.at = &at, .events = &(event_list){0}, .tail_rows = 5}, grouped = single;
    grouped.samples = sampling_in_groups(GROUP, TRIALS);
    job alone = sweep_job(&single), task = sweep_job(&grouped);
    double means[LENGTH(names)][GROUPS];
    for (uint64_t g = 0; g < GROUPS; g++) {
        tally sums = run_range(&alone, 1, g * GROUP, (g + 1) * GROUP);
        json_t *row = first_point(sweep_rows(&single, &sums, GROUP), &sums);
        for (int k = 0; k < LENGTH(names); k++)
            means[k][g] = get_statistic(row, names[k], "mean");
        json_decref(row);
    }
    tally whole = run_range(&task, 1, 0, TRIALS), resumed = run_resumed(&task, 3);
    json_t *row = first_point(sweep_rows(&grouped, &whole, TRIALS), &whole);
    json_t *again = first_point(sweep_rows(&grouped, &resumed, TRIALS), &resumed);
    for (int k = 0; k < LENGTH(names); k++)
        EXPECT_NEAR(get_statistic(row, names[k], "ci95") / students_interval(means[k]), 1, 1e-9);
    assert_true(json_equal(row, again));
    json_decref(row);
    json_decref(again);
    layout_clear(&alone.tally);
    layout_clear(&task.tally);
}

TEST(an_error_rate_in_groups_has_the_interval_of_their_rates)
{
    source from;
    point at = lll_on(&from);
    curve line = curve_of(at, detector_kind_at(0), SLICER_CONSTELLATION, 0);
    link_stage single = {.curves = &line, .count = 1, .alphabet = qam_of(16), .vectors = 2};
    link_set_snr(&single, 10);
    link_stage grouped = single;
    grouped.samples = sampling_in_groups(GROUP, TRIALS);
    job alone = link_job(&single), task = link_job(&grouped);
    double rates[GROUPS];
    for (uint64_t g = 0; g < GROUPS; g++) {
        tally sums = run_range(&alone, 1, g * GROUP, (g + 1) * GROUP);
        json_t *row = first_point(link_rows(&single, &sums, GROUP), &sums);
        rates[g] = get_real(row, "bit_errors") / get_real(row, "bits");
        json_decref(row);
    }
    tally whole = run_range(&task, 1, 0, TRIALS), resumed = run_resumed(&task, 3);
    json_t *row = first_point(link_rows(&grouped, &whole, TRIALS), &whole);
    json_t *again = first_point(link_rows(&grouped, &resumed, TRIALS), &resumed);
    EXPECT_NEAR(get_real(row, "ber_ci95") / students_interval(rates), 1, 1e-9);
    assert_true(json_equal(row, again));
    json_decref(row);
    json_decref(again);
    layout_clear(&alone.tally);
    layout_clear(&task.tally);
}

/* Four groups that are read twice. The third is a copy of the first, and the last has no mark. */
TEST(a_group_that_comes_again_is_the_same_sample)
{
    sample_mark marks[] = {{0, true}, {1, true}, {0, false}};
    sampling samples = {.group = 2, .period = 4, .surveyed = LENGTH(marks), .marks = marks};
    static const char expected[] = "0011003300110033", is_new[] = "xxxx..xx........";
    for (int trial = 0; expected[trial]; trial++) {
        assert_int_equal(sample_of(&samples, trial), expected[trial] - '0');
        assert_int_equal(is_first_use(&samples, trial), is_new[trial] == 'x');
        assert_int_equal(samples_among(&samples, trial + 1), "1122223333333333"[trial] - '0');
    }
}

/* Far more groups than blocks, of trials that are all alike: each trial taken for a sample would
 * give a variance GROUP times too small. The values are uniform on 0 to 99. */
TEST(blocks_give_the_variance_over_many_groups)
{
    enum {
        MANY = 20000
    };
    sampling samples = sampling_in_groups(GROUP, (uint64_t)GROUP * MANY);
    tally_layout layout = {0};
    blocks trials = declare_sample_blocks(&layout, SUM_SLOT, &samples, "trials");
    blocks values = declare_sample_blocks(&layout, REAL_SLOT, &samples, "values");
    tally sums;
    tally_init(&sums, layout);
    unsigned short seed[3] = {1, 2, 3};
    double value = 0;
    for (uint64_t trial = 0; trial < (uint64_t)GROUP * MANY; trial++) {
        value = trial % GROUP == 0 ? floor(100 * erand48(seed)) : value;
        blocks_add(&sums, trials, sample_of(&samples, trial), 1);
        blocks_add(&sums, values, sample_of(&samples, trial), value);
    }
    assert_in_range(blocks_used(&sums, trials), 1000, MANY / 10);
    /* From 1,024 blocks, a variance is known to 4.4%. */
    EXPECT_NEAR(blocks_covariance(&sums, trials, values, values) * MANY / (9999.0 / 12), 1, 0.15);
    tally_clear(&sums);
    layout_clear(&layout);
}
