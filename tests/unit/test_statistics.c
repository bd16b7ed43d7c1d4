#include "harness/channels/random.h"
#include "harness/engine/tally.h"
#include "tests/unit/support.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

enum {
    SAMPLES = 60000
};

static double sample(int i, int bits)
{
    uint32_t words[4];
    draw_bits(&(trial_key){.trial = i}, DRAW_SYMBOLS, 0, words);
    return 1e12 + (words[0] >> (32 - bits));
}

/* One slot of each kind for each letter. */
static tally_layout lettered(const char *names)
{
    tally_layout layout = {0};
    for (; *names; names++)
        for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
            declare_slot(&layout, kind, "%c", *names);
    return layout;
}

static void clear_with_layout(tally *t)
{
    tally_layout layout = t->layout;
    tally_clear(t);
    layout_clear(&layout);
}

/* The samples in `parts` interleaved shares, of which every other one travels as bytes. */
static tally gathered(int bits, int parts)
{
    tally total, share;
    tally_init(&total, lettered("a"));
    for (int part = parts - 1; part >= 0; part--) {
        tally_init(&share, total.layout);
        for (int i = part; i < SAMPLES; i += parts) {
            distribution_add(share.distributions, (uint64_t)sample(i, bits), i);
            exact_add(share.reals, sin(i) * exp(i % 50));
            if (i % 999 == 5)
                tally_fail(&share, (failure){i, 1});
        }
        buffer bytes = {0};
        tally_save(&share, &bytes);
        byte_reader in = read_bytes(bytes.data, bytes.length);
        if (part % 2)
            assert_true(tally_load(&total, &in));
        else
            tally_merge(&total, &share);
        buffer_clear(&bytes);
        tally_clear(&share);
    }
    return total;
}

TEST(statistics_match_a_sort_and_ignore_the_order)
{
    static double values[SAMPLES];
    for (int bits = 4; bits <= 28; bits += 8) {
        for (int i = 0; i < SAMPLES; i++)
            values[i] = sample(i, bits) - 1e12;
        uint64_t costliest = gsl_stats_max_index(values, 1, SAMPLES), error;
        gsl_sort(values, 1, SAMPLES);
        tally one = gathered(bits, 1), many = gathered(bits, 7);
        const distribution *d = many.distributions;
        EXPECT_NEAR(distribution_mean(d) - 1e12, gsl_stats_mean(values, 1, SAMPLES), 1e-3);
        EXPECT_NEAR(distribution_deviation(d) / gsl_stats_sd(values, 1, SAMPLES), 1, 1e-12);
        assert_true(d->largest == 1e12 + values[SAMPLES - 1] && d->largest_trial == costliest);
        for (int percent = 50; percent < 100; percent += 49) {
            uint64_t found = distribution_percentile(d, percent, &error);
            EXPECT_NEAR((double)found - 1e12, values[SAMPLES / 100 * percent - 1], (double)error);
            assert_int_equal(found, distribution_percentile(one.distributions, percent, &error));
        }
        assert_true(bits <= 14 ? error == 0 : error <= 1U << (bits - 14));
        assert_true(d->capacity <= 2 * MOST_CELLS);
        assert_true(exact_mean(one.reals, SAMPLES) == exact_mean(many.reals, SAMPLES));
        assert_int_equal(many.failures, 61);
        for (int i = 0; i < NAMED_FAILURES; i++)
            assert_int_equal(many.named[i].trial, 5 + 999 * i);
        clear_with_layout(&one);
        clear_with_layout(&many);
    }
}

TEST(a_saved_tally_is_taken_up_by_name)
{
    tally old, new, again;
    tally_init(&old, lettered("abc"));
    tally_init(&new, lettered("cxa"));
    tally_init(&again, lettered("cxa"));
    for (int i = 0; i < 3; i++) {
        old.sums[i] = 10 + i;
        exact_add(&old.reals[i], 20 + i);
        distribution_add(&old.distributions[i], 30 + i, 0);
    }
    /* The slot that was missing stays unmeasured when more trials come, and when it is saved. */
    tally *steps[] = {&old, &new, &again};
    for (int step = 0; step < 2; step++) {
        buffer bytes = {0};
        tally_save(steps[step], &bytes);
        byte_reader in = read_bytes(bytes.data, bytes.length);
        assert_true(tally_load(steps[step + 1], &in));
        distribution_add(&steps[step + 1]->distributions[1], 7, 1);
        buffer_clear(&bytes);
    }
    assert_true(tally_sum(&again, 0) == 12 && tally_sum(&again, 2) == 10);
    assert_true(tally_mean(&again, 0, 1) == 22 && tally_distribution(&again, 2)->largest == 30);
    assert_true(isnan(tally_sum(&again, 1)) && isnan(tally_mean(&again, 1, 1)));
    assert_int_equal(tally_distribution(&again, 1)->samples, 0);
    for (int step = 0; step < 3; step++)
        clear_with_layout(steps[step]);
}

TEST(exact_sums_lose_nothing)
{
    static const double small[] = {-0.1, 5e-324, 3, -1e-200};
    for (int i = 0; i < LENGTH(small); i++) {
        exact_sum sum = {0};
        exact_add(&sum, 1.7e308);
        exact_add(&sum, small[i]);
        exact_add(&sum, 1.7e308);
        assert_true(exact_mean(&sum, 2) == 1.7e308);
        exact_add(&sum, -1.7e308);
        exact_add(&sum, -1.7e308);
        assert_true(exact_mean(&sum, 1) == small[i]);
    }
}

TEST(the_interval_is_students)
{
    EXPECT_NEAR(half_interval(2, 4), 3.182446, 1e-6);
    EXPECT_NEAR(half_interval(1e6, 1000000000000), 1.95996, 1e-5);
    assert_true(isnan(half_interval(1, 1)));
}

TEST(a_chunk_of_values_is_tallied_as_they_are_one_by_one)
{
    enum {
        VALUES = 300
    };
    static const uint64_t ranges[] = {1, 7, 245, 256, 5000, UINT64_C(1) << 40};
    for (int r = 0; r < LENGTH(ranges); r++) {
        distribution at_once = {0}, singly = {0};
        uint64_t values[VALUES];
        for (uint64_t first = 0; first < (uint64_t)60 * VALUES; first += VALUES) {
            for (uint64_t i = 0; i < VALUES; i++) {
                values[i] = 10 + (first + i) * (first + i) * 2654435761U % ranges[r];
                distribution_add(&singly, values[i], first + i);
            }
            distribution_add_all(&at_once, values, first, VALUES);
        }
        assert_true(at_once.samples == singly.samples && at_once.sum == singly.sum &&
                    at_once.squares == singly.squares && at_once.largest == singly.largest &&
                    at_once.largest_trial == singly.largest_trial && at_once.used == singly.used);
        histogram_cell *one = distribution_sorted(&at_once), *other = distribution_sorted(&singly);
        assert_memory_equal(one, other, singly.used * sizeof *one);
        for (int i = 1; i < singly.used; i++)
            assert_true(one[i - 1].key < one[i].key);
        free(one);
        free(other);
        distribution_clear(&at_once);
        distribution_clear(&singly);
    }
}

TEST(many_values_at_once_have_the_same_exact_sum)
{
    static double values[2048];
    for (int spread = 0; spread <= 1000; spread += 250) {
        exact_sum each = {0}, all = {0}, difference = {0};
        for (int i = 0; i < LENGTH(values); i++) {
            /* Without a spread, each has the largest digits that a limb can get. */
            values[i] = spread ? ldexp(sin(i), i % spread - 2 * (i % 537)) : nextafter(-4, 0);
            exact_add(&each, -values[i]);
        }
        exact_add_all(&all, values, LENGTH(values));
        assert_true(spread || exact_mean(&all, LENGTH(values)) == values[0]);
        exact_merge(&difference, &each);
        exact_merge(&difference, &all);
        assert_true(exact_mean(&difference, 1) == 0 && exact_mean(&all, 1) != 0);
    }
}
