#include "harness/channels/tdl.h"
#include "tests/unit/support.h"

static double real_at(const json_t *object, const char *key, size_t index)
{
    return json_number_value(json_array_get(json_object_get(object, key), index));
}

TEST(delay_lines_have_the_published_correlations)
{
    json_auto_t *cases = json_load_file("tests/cases/tdl.json", 0, NULL);
    const json_t *known = json_object_get(cases, "correlation");
    assert_int_equal(json_array_size(known), 3);
    for (size_t c = 0; c < json_array_size(known); c++) {
        const json_t *one = json_array_get(known, c), *values = json_object_get(one, "correlation");
        char name[] = {'t', 'd', 'l', '-', (char)('a' + c), '\0'};
        delay_line line = delay_line_of(tdl_profile_named(name), case_real(one, "spread_ns"),
                                        case_real(one, "spacing_khz"));
        for (size_t i = 0; i < json_array_size(json_object_get(one, "lags")); i++) {
            number sum = 0;
            for (int l = 0; l < line.taps; l++)
                sum += pow(line.amplitude[l], 2) * cpow(line.step[l], real_at(one, "lags", i));
            EXPECT_NEAR(creal(sum), real_at(values, "re", i), 1e-8);
            EXPECT_NEAR(cimag(sum), real_at(values, "im", i), 1e-8);
        }
    }
}

TEST(a_subcarrier_is_the_same_whichever_others_are_drawn_with_it)
{
    enum {
        ENTRIES = 6,
        SUBCARRIERS = 100
    };
    static number whole[SUBCARRIERS * ENTRIES], part[SUBCARRIERS * ENTRIES], scratch[ENTRIES];
    delay_line line = delay_line_of(tdl_profile_named("tdl-c"), 300, 30);
    trial_key band = {.seed = 5, .trial = 2, .rows = 3, .n = 2};
    delay_line_draw(&line, band, 0, SUBCARRIERS, whole, scratch);
    for (ptrdiff_t first = 1; first < SUBCARRIERS; first += 7) {
        int count = 1 + (int)(first * first % (SUBCARRIERS - first));
        delay_line_draw(&line, band, first, count, part, scratch);
        assert_memory_equal(part, whole + first * ENTRIES, sizeof *part * count * ENTRIES);
    }
}
