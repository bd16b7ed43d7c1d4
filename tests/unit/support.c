#include "tests/unit/support.h"

#include "harness/channels/ensemble.h"
#include "kernels/tuned/isa.h"

enum {
    MOST_TESTS = 256
};

static struct CMUnitTest tests[MOST_TESTS];
static size_t test_count;

void register_test(const char *name, CMUnitTestFunction function)
{
    if (test_count == MOST_TESTS)
        abort();
    tests[test_count++] = (struct CMUnitTest){.name = name, .test_func = function};
}

/* An argument is a pattern of the tests to run. */
int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return _cmocka_run_group_tests("unit", tests, test_count, NULL, NULL) != 0;
}

int repeats(int count)
{
    const char *text = getenv("LLLBENCH_TEST_MULTIPLIER");
    return (int)ceil(count * (text ? strtod(text, NULL) : 1));
}

matrix random_basis(const char *ensemble_name, int rows, int n, basis_form form, int trial)
{
    static number channel[LARGEST_SIZE], scratch[3 * LARGEST_SIZE];
    ensemble kind;
    fault why;
    recipe how = {.form = form};
    matrix basis = {.size = recipe_shape(&how, rows, n)};
    assert_true(basis_doubles(basis.size) <= LARGEST_SIZE && basis.size.n <= LARGEST_N);
    assert_true(ensemble_parse(&kind, ensemble_name, &why));
    ensemble_draw(&kind, &(trial_key){1, trial, rows, n}, channel, scratch);
    recipe_apply(&how, channel, rows, n, basis.entries, scratch);
    return basis;
}

matrix matrix_from_json(const json_t *value)
{
    const json_t *parts[] = {json_object_get(value, "re"), json_object_get(value, "im")};
    matrix a = {.size = {(int)json_array_size(parts[0]),
                         (int)json_array_size(json_array_get(parts[0], 0)), 2}};
    for (int i = 0; i < 2 * a.size.m * a.size.n; i++)
        a.entries[i] = json_number_value(
            json_array_get(json_array_get(parts[i % 2], i / 2 % a.size.m), i / 2 / a.size.m));
    return a;
}

json_t *load_cases(const char *name)
{
    char *path = format_text("tests/cases/%s.json", name);
    json_t *cases = json_load_file(path, 0, NULL);
    EXPECT(json_array_size(cases) > 0, "cannot read %s", path);
    free(path);
    return cases;
}

number entry_of(const matrix *a, int row, int k)
{
    const double *at = a->entries + (ptrdiff_t)(k * a->size.m + row) * a->size.parts;
    return number_of(at[0], a->size.parts == 2 ? at[1] : 0);
}

bool same_matrix(const matrix *a, const matrix *b)
{
    bool same = a->size.m == b->size.m && a->size.n == b->size.n && a->size.parts == b->size.parts;
    for (size_t i = 0; same && i < basis_doubles(a->size); i++)
        same = a->entries[i] == b->entries[i];
    return same;
}

bool same_outcome(const outcome *a, const outcome *b)
{
    return a->status == b->status && a->report.column == b->report.column &&
           memcmp(a->report.counts, b->report.counts, sizeof a->report.counts) == 0 &&
           same_matrix(&a->reduced, &b->reduced) && same_matrix(&a->transform, &b->transform);
}

extern const isa isa_emulated_avx512;

const isa *test_isa(int index)
{
    const isa *paths[8] = {&isa_reference};
    int count = 1;
    for (int i = 0; isa_at(i); i++)
        if (isa_at(i) != &isa_reference)
            paths[count++] = isa_at(i);
#ifdef __x86_64__
    if (isa_find("avx2") && !isa_find("avx512"))
        paths[count++] = &isa_emulated_avx512;
#endif
    return index < count ? paths[index] : NULL;
}

clll_reducer *reducer_on(const isa *path, shape size, clll_options options, void **workspace)
{
    clll_reducer *reducer;
    options.real_entries = size.parts == 1;
    size_t bytes = clll_workspace_size(size.m, size.n, &options);
    *workspace = malloc(bytes);
    EXPECT(clll_init(&reducer, *workspace, bytes, size.m, size.n, &options) == CLLL_OK,
           "clll_init failed");
    if (path)
        reducer_use_isa(reducer, path);
    return reducer;
}

outcome reduce_by(clll_reducer *reducer, const matrix *basis)
{
    shape size = basis->size;
    outcome out = {.reduced.size = size, .transform.size = {size.n, size.n, size.parts}};
    destination target = {
        .reduced = out.reduced.entries, .transform = out.transform.entries, .record = &out.report};
    /* The basis takes the path of a batch, so that every test reaches the lanes. */
    path_kind lone_path = reducer->lone_path;
    reducer->lone_path = reducer->path;
    out.status = reducer_run(reducer, 1, basis->entries, target, NULL);
    reducer->lone_path = lone_path;
    return out;
}

outcome reduce_on(const isa *path, const matrix *basis, clll_options options)
{
    void *workspace;
    outcome out = reduce_by(reducer_on(path, basis->size, options, &workspace), basis);
    free(workspace);
    return out;
}

outcome reduce_with(const char *name, double delta, const matrix *basis)
{
    outcome out = reduce_on(NULL, basis, (clll_options){.algorithm = name, .delta = delta});
    EXPECT(out.status == CLLL_OK, "%s: %s", name, clll_status_text(out.status));
    return out;
}

int algorithm_count(void)
{
    int count = 1;
    while (algorithm_at(count))
        count++;
    return count;
}

const algorithm *algorithm_in_turn(int index)
{
    return algorithm_at(index % algorithm_count());
}

double case_real(const json_t *one, const char *key)
{
    const json_t *value = json_object_get(one, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
