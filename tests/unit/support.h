/* What the unit tests share. The oracles use GMP and LAPACK, and nothing of ours. */
#ifndef TESTS_UNIT_SUPPORT_H
#define TESTS_UNIT_SUPPORT_H

#include "harness/channels/recipe.h"
#include "kernels/algorithm.h"
#include "kernels/reducer.h"
#include "kernels/reducer_state.h"
#include "support/json.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Defines a test and adds it to the run. */
#define TEST(name)                                                 \
    static void name(void **state);                                \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        register_test(#name, name);                                \
    }                                                              \
    static void name(void **state __attribute__((unused)))

void register_test(const char *name, CMUnitTestFunction function);

#define EXPECT(condition, ...)     \
    do {                           \
        if (!(condition)) {        \
            fail_msg(__VA_ARGS__); \
            abort();               \
        }                          \
    } while (0)

#define EXPECT_NEAR(value, wanted, margin)                                         \
    EXPECT(fabs((value) - (wanted)) <= (margin), "%s is %.17g, not %.17g", #value, \
           (double)(value), (double)(wanted))

/* `count` times LLLBENCH_TEST_MULTIPLIER, for long runs. */
int repeats(int count);

enum {
    LARGEST_N = 40,
    LARGEST_SIZE = 2 * LARGEST_N * LARGEST_N
};

typedef struct {
    shape size;
    double entries[LARGEST_SIZE];
} matrix;

typedef struct {
    clll_status status;
    count_record report;
    matrix reduced, transform;
} outcome;

matrix random_basis(const char *ensemble_name, int rows, int n, basis_form form, int trial);
matrix matrix_from_json(const json_t *value);
json_t *load_cases(const char *name);
/* NaN if absent. The cases have fields of their own, which get_real would refuse. */
double case_real(const json_t *one, const char *key);
number entry_of(const matrix *a, int row, int k);
bool same_matrix(const matrix *a, const matrix *b);
bool same_outcome(const outcome *a, const outcome *b);

/* Every path that can run here, "reference" first; NULL past the end. Without AVX-512 hardware,
 * that path's source runs on emulated intrinsics. */
const isa *test_isa(int index);
/* `path` may be NULL. Free `*workspace` afterwards. */
clll_reducer *reducer_on(const isa *path, shape size, clll_options options, void **workspace);
outcome reduce_by(clll_reducer *reducer, const matrix *basis);
outcome reduce_on(const isa *path, const matrix *basis, clll_options options);
outcome reduce_with(const char *name, double delta, const matrix *basis);

/* The rows of the registry, and the one at `index` if they are taken round and round. */
int algorithm_count(void);
const algorithm *algorithm_in_turn(int index);

/* Oracles */

bool is_unimodular(const matrix *u);
/* B U, exact until the final rounding. */
matrix exact_product(const matrix *b, const matrix *u);

typedef struct {
    int n;
    double norm[LARGEST_N];
    number mu[LARGEST_N][LARGEST_N];
} gram_schmidt;

gram_schmidt lapack_gso(const matrix *basis);
/* Those of `asked` that `basis`, reduced from `input`, meets. One without an oracle is never met.
 */
unsigned conditions_met(const matrix *input, const matrix *basis, unsigned asked,
                        const kernel_settings *settings);
/* Its part for the rivals of LLL. */
unsigned rival_conditions_met(const matrix *input, const matrix *basis, unsigned asked,
                              const kernel_settings *settings);
/* Squared. */
double column_length(const matrix *basis, int k);
bool is_primitive(const number *z, int count);

#endif
