/* The price of a set-up. The simulation works from a fresh factorisation of the reduced basis,
 * which serves every kernel and instruction set alike. A receiver reaches the same decisions from
 * what the kernel leaves, and that is what is priced; docs/ber.md has the routes. */
#include "counters/cost_model.h"
#include "kernels/detection/layers.h"

/* The rows that MMSE adds to y are the same for every vector, so they are summed once, into one
 * more column of the filter. Under a permutation a receiver centres the levels, which makes them
 * zero. */
static bool has_offset(const detector *d)
{
    return d->rows < d->m && !d->options.permutes;
}

static int filter_columns(const detector *d)
{
    return d->rows + has_offset(d);
}

/* A linear map between y and the decisions can be applied to each received vector, or once to each
 * of the columns of the filter. The receiver takes the cheaper. */
static uint64_t cost_map(const detector *d, uint64_t flops)
{
    int vectors = max_int(d->options.vectors, 1), columns = filter_columns(d);
    return flops * (uint64_t)(vectors < columns ? vectors : columns);
}

static uint64_t cost_transform_map(const detector *d)
{
    return d->options.permutes ? 0 : cost_map(d, cost_matrix_vector(d->n, d->n));
}

static uint64_t cost_basis_times_transform(const detector *d)
{
    return d->options.permutes ? 0 : d->m * cost_matrix_vector(d->n, d->n);
}

/* Without the Gram-Schmidt vectors, B^^H y is B^H y after a forward substitution with mu. */
static uint64_t primal_flops(const detector *d)
{
    uint64_t substitution = cost_map(d, cost_substitution(d->n));
    switch (d->options.leaves) {
    case LEAVES_TRANSFORM:
        return cost_basis_times_transform(d) + cost_gso(d->m, d->n);
    case LEAVES_BASIS:
        return cost_gso(d->m, d->n);
    case LEAVES_INVERSE_GRAM: /* it gives the linear estimate, in place of the back substitution */
        return cost_map(d, cost_matrix_vector(d->n, d->n)) +
               (d->options.method == DETECT_LINEAR ? -substitution : cost_cholesky(d->n));
    case LEAVES_CHOLESKY:
        return cost_transform_map(d) + substitution;
    case LEAVES_MU:
    case LEAVES_DUAL_MU:
        return substitution;
    default:
        return 0;
    }
}

/* The reduced dual basis is itself the linear filter. Cancellation corrects that estimate by the
 * rounding errors of the earlier layers, and their coefficients are the kernel's mu. */
static uint64_t dual_flops(const detector *d)
{
    bool cancels = d->options.method != DETECT_LINEAR;
    switch (d->options.leaves) {
    case LEAVES_TRANSFORM:
        return cost_basis_times_transform(d) + cancels * cost_gso(d->m, d->n);
    case LEAVES_BASIS:
        return cancels * cost_gso(d->m, d->n);
    case LEAVES_INVERSE_GRAM:
        return cancels * (cost_cholesky(d->n) + cost_map(d, cost_substitution(d->n)));
    case LEAVES_CHOLESKY:
        return cost_transform_map(d);
    case LEAVES_DUAL_MU:
        return cancels * cost_map(d, cost_substitution(d->n));
    default:
        return 0;
    }
}

/* The linear filter needs the diagonal of (B^H B)^-1, from the inverse of mu. */
static uint64_t bias_flops(const detector *d)
{
    uint64_t n = d->n;
    if (!removes_bias(d))
        return 0;
    return d->options.method == DETECT_LINEAR ? cost_triangular_inverse(n) + 3 * n * (n + 1) / 2
                                              : 2 * n;
}

uint64_t detector_completion_flops(const detector_options *options, int m, int n, bool of_dual)
{
    detector d = {
        .options = *options, .m = m, .n = n, .rows = options->regulariser > 0 ? m - n : m};
    return options->method == DETECT_BOX ? 0 : of_dual ? dual_flops(&d) : primal_flops(&d);
}

uint64_t detector_setup_flops(const detector *d)
{
    if (d->options.method == DETECT_BOX)
        return cost_sorted_gso(d->m, d->n) + cost_filter(d->m, d->n);
    return bias_flops(d) + has_offset(d) * cost_offset(d->n) +
           (d->dual ? cost_dual_basis(d->m, d->n) + dual_flops(d)
                    : cost_filter(filter_columns(d), d->n) + primal_flops(d));
}

/* A layer of K-best has two nodes for each path, and K - 1 more in each of its two merges. */
detection_report detector_lanes_report(const detector *d)
{
    uint64_t n = d->n, width = d->options.list_size;
    uint64_t map = d->options.permutes ? 0 : cost_matrix_vector(n, n);
    detection_report report = {.flops = cost_matrix_vector(n, d->rows)};
    if (d->options.method != DETECT_K_BEST) {
        report.flops += cost_substitution(n) + removes_bias(d) * n + map;
        return report;
    }
    report.nodes = 2 * (1 + (n - 1) * width) + 2 * n * (width - 1);
    report.flops += report.nodes * COST_NODE + width * (cost_substitution(n) + map) +
                    (width > 1) * width * cost_matrix_vector(d->rows, n + 1);
    return report;
}
