/* The steps of counters/cost_model.h in real operations, by type. An entry has `parts` real parts,
 * and an operation with a real operand is priced as such. */
#ifndef COUNTERS_OPERATIONS_H
#define COUNTERS_OPERATIONS_H

#include "counters/cost_model.h"
#include "counters/counts.h"

/* `flops` is the paper's price of a whole step, and is zero in the pieces that one is made of. */
typedef struct {
    uint64_t flops, mults, adds, divs, sqrts;
} operations;

/* What the price of a fixed schedule depends on. */
typedef struct {
    uint64_t m, n, parts, super_iterations;
} schedule_size;

typedef operations worst_function(schedule_size size);

#define REAL_MULTIPLICATION ((operations){.mults = 1})
#define REAL_DIVISION ((operations){.divs = 1})
#define REAL_ROOT ((operations){.sqrts = 1})

/* sum + times * each */
static inline operations ops_plus(operations sum, uint64_t times, operations each)
{
    return (operations){.flops = sum.flops + times * each.flops,
                        .mults = sum.mults + times * each.mults,
                        .adds = sum.adds + times * each.adds,
                        .divs = sum.divs + times * each.divs,
                        .sqrts = sum.sqrts + times * each.sqrts};
}

static inline operations ops_flops(uint64_t flops)
{
    return (operations){.flops = flops};
}

/* Counts the real operations, and not the flops. The sums wrap, so `times` may take some back. */
static inline void count_operations(uint64_t *counts, int64_t times, operations each)
{
    counts[COUNT_REAL_MULTS] += (uint64_t)times * each.mults;
    counts[COUNT_REAL_ADDS] += (uint64_t)times * each.adds;
    counts[COUNT_REAL_DIVS] += (uint64_t)times * each.divs;
    counts[COUNT_REAL_SQRTS] += (uint64_t)times * each.sqrts;
}

/* Single operations on entries */

static inline operations ops_sum(uint64_t parts)
{
    return (operations){.adds = parts};
}

static inline operations ops_product(uint64_t parts)
{
    return (operations){.mults = parts * parts, .adds = parts * (parts - 1)};
}

static inline operations ops_multiply_add(uint64_t parts)
{
    return (operations){.mults = parts * parts, .adds = parts * parts};
}

/* |x|^2, or the real part of a product. */
static inline operations ops_norm(uint64_t parts)
{
    return (operations){.mults = parts, .adds = parts - 1};
}

/* sum + |x|^2 */
static inline operations ops_add_norm(uint64_t parts)
{
    return (operations){.mults = parts, .adds = parts};
}

/* sum + |mu|^2 ||b^||^2 */
static inline operations ops_add_projection(uint64_t parts)
{
    return (operations){.mults = parts + 1, .adds = parts};
}

/* An entry times a real number, and over one. */
static inline operations ops_scale(uint64_t parts)
{
    return (operations){.mults = parts};
}

static inline operations ops_divide(uint64_t parts)
{
    return (operations){.divs = parts};
}

/* x conj(y) / |y|^2 */
static inline operations ops_quotient(uint64_t parts)
{
    return parts == 1 ? REAL_DIVISION : (operations){.mults = 6, .adds = 3, .divs = 2};
}

/* Factorisations */

static inline operations ops_gso(uint64_t m, uint64_t n, uint64_t parts)
{
    operations sum = ops_plus(ops_flops(cost_gso(m, n)), m * n, ops_add_norm(parts));
    sum = ops_plus(sum, m * n * (n - 1), ops_multiply_add(parts));
    return ops_plus(sum, n * (n - 1) / 2, ops_divide(parts));
}

static inline operations ops_lengths(uint64_t m, uint64_t n, uint64_t parts)
{
    return ops_plus(ops_flops(cost_lengths(m, n)), m * n, ops_add_norm(parts));
}

static inline operations ops_sorted_gso(uint64_t m, uint64_t n, uint64_t parts)
{
    operations sum = ops_plus(ops_gso(m, n, parts), 1, ops_lengths(m, n, parts));
    sum.flops = cost_sorted_gso(m, n);
    return ops_plus(sum, n * (n - 1) / 2, ops_add_projection(parts));
}

static inline operations ops_gram(uint64_t m, uint64_t n, uint64_t parts)
{
    return ops_plus(ops_flops(cost_gram(m, n)), m * n * (n + 1) / 2, ops_multiply_add(parts));
}

/* The factor is held as mu and squared lengths, which takes no root. */
static inline operations ops_cholesky(uint64_t n, uint64_t parts)
{
    uint64_t pairs = n * (n - 1) / 2, earlier = pairs - (n - 1);
    operations sum = ops_plus(ops_flops(cost_cholesky(n)), earlier, ops_scale(parts));
    sum = ops_plus(sum, earlier * n / 3, ops_multiply_add(parts));
    sum = ops_plus(sum, pairs, ops_divide(parts));
    return ops_plus(sum, pairs, ops_add_projection(parts));
}

/* The inverse of mu, and a division of each of its entries. */
static inline operations ops_divided_inverse(uint64_t flops, uint64_t n, uint64_t parts)
{
    operations sum = ops_plus(ops_flops(flops), (n * n * n - n) / 6, ops_multiply_add(parts));
    return ops_plus(sum, n * (n + 1) / 2, ops_divide(parts));
}

static inline operations ops_dual(uint64_t n, uint64_t parts)
{
    return ops_plus(ops_divided_inverse(cost_dual(n), n, parts), n, REAL_ROOT);
}

static inline operations ops_inverse_gram(uint64_t n, uint64_t parts)
{
    return ops_plus(ops_divided_inverse(cost_inverse_gram(n), n, parts), n * (n + 1) * (n + 2) / 6,
                    ops_multiply_add(parts));
}

/* Brun's sums start from their first term. */
static inline operations ops_squared_length(uint64_t m, uint64_t parts)
{
    return ops_plus(ops_norm(parts), m - 1, ops_add_norm(parts));
}

static inline operations ops_brun_start(uint64_t m, uint64_t n, uint64_t parts)
{
    operations each = ops_plus(ops_product(parts), m - 1, ops_multiply_add(parts));
    each = ops_plus(ops_plus(each, 1, ops_norm(parts)), 1, ops_squared_length(m, parts));
    return ops_plus(ops_flops(cost_brun_start(m, n)), n, each);
}

/* The steps of LLL's loop */

static inline operations ops_lovasz_test(uint64_t parts)
{
    return ops_plus(ops_flops(COST_LOVASZ_TEST), 1, ops_add_projection(parts));
}

/* Size reductions or pairwise updates with that many flops in all. Each two flops are a
 * multiply-add, and so is each entry of U, which the paper leaves free. */
static inline operations ops_updates(uint64_t updates, uint64_t flops, uint64_t n, uint64_t parts)
{
    return ops_plus(ops_flops(flops), flops / 2 + updates * n, ops_multiply_add(parts));
}

/* What an update of a Gram matrix saves on that, because its diagonal entry is real. */
static inline operations ops_saved_on_diagonal(uint64_t parts)
{
    return (operations){.mults = parts * (parts - 1), .adds = parts * (parts - 1)};
}

/* Swaps with that many flops in all. Each makes two lengths and a coefficient, and maps two
 * coefficients of each later row by a matrix with two complex entries, a real one and a 1. */
static inline operations ops_swaps(uint64_t swaps, uint64_t flops, uint64_t parts)
{
    uint64_t rows = (flops - COST_SWAP_PAIR * swaps) / COST_SWAP_ROW;
    operations pair = {.mults = 2 * parts + 2, .adds = parts, .divs = 2};
    operations row = ops_plus(ops_scale(parts), 2, ops_multiply_add(parts));
    return ops_plus(ops_plus(ops_flops(flops), swaps, pair), rows, row);
}

/* Adds the real operations of the size reductions, tests and swaps in `run` to `counts`. These
 * steps therefore count none as they go, and any other counts what it differs by. */
static inline void count_loop_operations(uint64_t *counts, const uint64_t *run, uint64_t n,
                                         uint64_t parts)
{
    operations sum =
        ops_updates(run[COUNT_SIZE_REDUCTIONS] + run[COUNT_UPDATES],
                    run[COUNT_FLOPS_SIZE_ADJACENT] + run[COUNT_FLOPS_SIZE_FULL], n, parts);
    sum = ops_plus(sum, run[COUNT_LOVASZ_TESTS], ops_lovasz_test(parts));
    sum = ops_plus(
        sum, 1, ops_swaps(run[COUNT_SWAPS] - run[COUNT_SORT_SWAPS], run[COUNT_FLOPS_SWAP], parts));
    count_operations(counts, 1, sum);
}

#endif
