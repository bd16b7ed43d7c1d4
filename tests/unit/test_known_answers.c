#include "kernels/tuned/isa.h"
#include "results/fields.h"
#include "tests/unit/support.h"

static void expect_run(const isa *path, const matrix *basis, const json_t *run)
{
    const json_t *expected = json_object_get(run, "expect");
    clll_options options = {.algorithm = get_text(run, "algorithm"),
                            .delta = case_real(run, "delta"),
                            .super_iterations =
                                (int)json_integer_value(json_object_get(run, "super_iterations"))};
    outcome got = reduce_on(path, basis, options);
    matrix transform = matrix_from_json(json_object_get(expected, "transform"));
    size_t compared = 1;
    EXPECT(got.status == CLLL_OK && same_matrix(&got.transform, &transform),
           "%s on %s, n = %d: another transform", options.algorithm, path->name, basis->size.n);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        if (json_object_get(expected, count_name(kind))) {
            assert_int_equal(got.report.counts[kind], case_real(expected, count_name(kind)));
            compared++;
        }
    }
    assert_int_equal(compared, json_object_size(expected));
}

TEST(known_answers_match_on_every_isa)
{
    json_t *cases = load_cases("known-answers"), *one, *run;
    size_t i, r;
    json_array_foreach (cases, i, one) {
        matrix basis = matrix_from_json(json_object_get(one, "basis"));
        json_array_foreach (json_object_get(one, "runs"), r, run)
            for (int p = 0; test_isa(p); p++)
                expect_run(test_isa(p), &basis, run);
    }
    json_decref(cases);
}
