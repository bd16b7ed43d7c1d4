#include "support/json.h"
#include "support/text.h"
#include "tests/unit/support.h"

#include <stdio.h>

static void expect_as_printf(double value)
{
    char wanted[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(wanted, sizeof wanted, "%.*g", digits, value);
        if (strtod(wanted, NULL) == value)
            break;
    }
    assert_string_equal(shortest(value).text, wanted);
}

TEST(short_decimals_are_written_as_printf_writes_them)
{
    static const double edges[] = {0, 1e-4, 9.9e-5, 1.01e-4,          0.1, 0.99,
                                   1, 10,   100.5,  999999999.999999, 1e9};
    for (int i = 0; i < LENGTH(edges); i++) {
        expect_as_printf(edges[i]);
        expect_as_printf(-edges[i]);
        expect_as_printf(nextafter(edges[i], 2));
    }
    for (uint64_t i = 1; i < 3000; i++)
        for (int decimals = 0; decimals <= 8; decimals++)
            expect_as_printf((double)(i * i * i * i % 1000000000039) / pow(10, decimals));
}

TEST(shared_members_are_written_first_in_each_row)
{
    json_t *keys = json_pack("{sssi}", "name", "a\"b", "n", 4), *shared = json_shared_members(keys);
    json_t *rows = json_pack("[{si}{}{si}]", "value", 1, "value", 3);
    put_shared_members(json_array_get(rows, 0), shared);
    put_shared_members(json_array_get(rows, 1), shared);
    put_integer(json_array_get(rows, 0), "later", 2);
    buffer text = {0};
    json_append(&text, rows);
    assert_string_equal(text.data, "[{\"name\": \"a\\\"b\", \"n\": 4, \"value\": 1, \"later\": 2}, "
                                   "{\"name\": \"a\\\"b\", \"n\": 4}, {\"value\": 3}]");
    buffer_clear(&text);
    json_decref(rows);
    json_decref(shared);
    json_decref(keys);
}

TEST(a_mean_has_the_digits_that_its_interval_supports)
{
    static const struct {
        double mean, interval;
        const char *wanted;
    } cases[] = {{0.05883, 0.01967, "0.06 +- 0.02"},
                 {275.66, 5.04, "276 +- 5"},
                 {275.66, 1.44, "275.7 +- 1.4"},
                 {275.66, 0.97, "275.7 +- 1.0"},
                 {-12345, 678, "-12300 +- 700"},
                 {-0.001, 0.3, "0.0 +- 0.3"},
                 {0.3, 4200, "0 +- 4000"},
                 {9.996, 0.03, "10.00 +- 0.03"},
                 {1.2345e-7, 4.1e-9, "(1.23 +- 0.04)e-7"},
                 {6.789e12, 2.2e11, "(6.8 +- 0.2)e12"},
                 {1, 3e200, "(0 +- 3)e200"},
                 {0, 2e-9, "(0 +- 2)e-9"},
                 {1.5, 1e-17, "1.5"},
                 {1234567, 0, "1234567"},
                 {1.0 / 3, 0, "0.333333"},
                 {0, 0, "0"},
                 {275.66, NAN, "275.7"},
                 {275.66, INFINITY, "275.7"},
                 {NAN, 1, "-"}};
    for (int i = 0; i < LENGTH(cases); i++)
        assert_string_equal(with_interval(cases[i].mean, cases[i].interval, " +- ").text,
                            cases[i].wanted);
}
