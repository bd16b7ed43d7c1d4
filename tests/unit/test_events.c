#include "counters/events.h"
#include "tests/unit/support.h"

#include <papi.h>

#ifdef HAVE_SDE
TEST(our_counts_are_read_back_through_papi)
{
    event_list list = {.count = 2, .name = {"sde:::lllbench::swaps", "NO_SUCH_EVENT"}};
    events_probe(&list, 1);
    assert_string_equal(list.reason[0], "");
    assert_string_not_equal(list.reason[1], "");

    int set = PAPI_NULL;
    long long before[COUNT_KINDS], values[COUNT_KINDS];
    assert_int_equal(PAPI_create_eventset(&set), PAPI_OK);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        char *name = format_text("sde:::lllbench::%s", count_name(kind));
        assert_int_equal(PAPI_add_named_event(set, name), PAPI_OK);
        free(name);
    }
    matrix basis = random_basis("gaussian", 8, 8, FORM_COMPLEX, 0);
    count_record reports[] = {reduce_with("deep", 0, &basis).report,
                              reduce_with("lll", 0, &basis).report};
    events_export(reports[0].counts);
    assert_int_equal(PAPI_start(set), PAPI_OK);
    assert_int_equal(PAPI_read(set, before), PAPI_OK);
    events_export(reports[0].counts);
    events_export(reports[1].counts);
    assert_int_equal(PAPI_stop(set, values), PAPI_OK);
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        assert_int_equal(values[kind] - before[kind],
                         reports[0].counts[kind] + reports[1].counts[kind]);
    assert_true(values[CLLL_FLOPS] > 0);
    PAPI_cleanup_eventset(set);
    PAPI_destroy_eventset(&set);
}
#endif
