#include "harness/jobs/measures/tail_limits.h"
#include "harness/jobs/measures/tails.h"
#include "results/fields.h"
#include "tests/unit/support.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum {
    SAMPLES = 3 * MOST_CELLS
};

static uint64_t sample(uint64_t i)
{
    return i * i / 7;
}

TEST(tails_stay_exact_and_bounded_when_the_histogram_is_coarse)
{
    distribution d = {0};
    for (int i = 0; i < SAMPLES; i++)
        distribution_add(&d, sample(i), i);
    assert_true(d.shift > 0);
    for (int points = 1; points <= 100000; points *= 10) {
        json_t *rows = json_array();
        int most_rows = tail_rows_for(points);
        add_tail(rows, most_rows, "flops", &d, 1, NULL);
        assert_in_range(json_array_size(rows), 4, most_rows);
        int above = SAMPLES;
        size_t r;
        json_t *row;
        json_array_foreach (rows, r, row) {
            above = 0;
            for (int i = 0; i < SAMPLES; i++)
                above += (double)sample(i) > get_real(row, "value");
            assert_true(get_real(row, "ccdf") == (double)above / SAMPLES);
        }
        assert_int_equal(above, 0);
        json_decref(rows);
    }
    distribution_clear(&d);
}

TEST(share_limits_leave_the_risk_of_the_exact_ones)
{
    for (unsigned n = 2; n < 100000; n = 3 * n + 1) {
        for (unsigned hits = 0; hits <= n; hits += hits < 20 || hits + 20 > n ? 1 : 1 + n / 50) {
            limits found = share_limits(hits, n, 1);
            double above = gsl_cdf_binomial_P(hits, found.upper, n);
            double below = hits > 0 ? gsl_cdf_binomial_Q(hits - 1, found.lower, n) : 0;
            assert_true(hits == n ? found.upper == 1 : above > 0.018 && above < 0.0255);
            assert_true(hits == 0 ? found.lower == 0 : below > 0.018 && below < 0.0255);
        }
    }
    limits bands = share_limits(300, 1000, 100), alone = share_limits(3, 10, 1);
    assert_true(bands.lower == alone.lower && bands.upper == alone.upper);
}

/* The largest values are consecutive, so each limit tells its rank. */
TEST(p99_limits_are_the_nearest_ranks_that_keep_the_risk)
{
    static const unsigned sizes[] = {2, 100, 367, 368, 1000, 15000, 50001, 400000};
    for (int s = 0; s < LENGTH(sizes); s++) {
        unsigned n = sizes[s], top = n < 5000 ? n : 5000;
        distribution d = {0};
        for (unsigned rank = 1; rank <= top; rank++)
            distribution_add(&d, top + 1 - rank, rank);
        if (n > top)
            distribution_add_run(&d, 0, top + 1, n - top);
        limits found = p99_limits(&d, 1);
        unsigned low = top + 1 - (unsigned)found.lower;
        unsigned high = isnan(found.upper) ? 0 : top + 1 - (unsigned)found.upper;
        assert_true((high > 0) == (n >= 368));
        assert_true(high == 0 || gsl_cdf_binomial_P(high - 1, 0.01, n) <= 0.025);
        assert_true(gsl_cdf_binomial_P(high, 0.01, n) > 0.025);
        assert_true(gsl_cdf_binomial_Q(low - 1, 0.01, n) <= 0.025);
        assert_true(low == 1 || gsl_cdf_binomial_Q(low - 2, 0.01, n) > 0.025);
        assert_true(isnan(p99_limits(&d, n / 300 + 1).upper));
        distribution_clear(&d);
    }
}
