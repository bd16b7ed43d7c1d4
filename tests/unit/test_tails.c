#include "harness/jobs/measures/tails.h"
#include "results/fields.h"
#include "tests/unit/support.h"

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
        add_tail(rows, most_rows, "flops", &d, NULL);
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
