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
