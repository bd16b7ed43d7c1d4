/* The set-up in lanes, from factors that the caller has already. */

/* Each of the two factorisations is exact for a basis that is off by a relative e. To first order,
 * that moves R z - Q^H y by at most 4 e cond(R) (||y|| + ||R|| ||z||). A further 4 is to spare. */
#define DRIFT_PER_ERROR 32
/* With more than this of drift cond(R)^2, too many decisions would be in doubt. */
#define LARGEST_DRIFT 0x1p-40
/* Between this and its inverse, ||R||^2 lets nothing overflow or underflow. */
#define SMALLEST_R_NORM 0x1p-100
/* Up to these sizes of the entries of U and of ||z||^2, each part of U z is below 2^24 for n <= 64.
 */
#define PACKED_TRANSFORM_BITS 10
#define PACKED_Z_NORM 0x1p22

/* From the arrays of the lanes, column by column, to one of entries, row by row. */
static void gather_rows(double *matrix, const scalar *const *from, ptrdiff_t rows,
                        ptrdiff_t columns)
{
    for (ptrdiff_t k = 0; k < columns; k++)
        for (ptrdiff_t row = 0; row < rows; row++)
            ((entry *)matrix)[row * columns + k] = gather_entry(from, k * rows + row);
}

static void take_factors(detector_lanes *g, const scalar *const *factors)
{
    ptrdiff_t n = g->model->n;
    entry *feedback = (entry *)g->feedback;
    vec *norm = (vec *)g->norm, total = {0};
    for (ptrdiff_t j = 0; j < n; j++) {
        total += norm[j] = gather_entry(factors, j * n + j).re;
        for (ptrdiff_t i = 0; i < j; i++) {
            feedback[i * n + j] = gather_entry(factors, j * n + i);
            total += entry_norm(feedback[i * n + j]) * norm[i];
        }
    }
    *(vec *)g->r_norm = total;
}

/* `count` rows of b^_j = b_j - sum of mu_ji b^_i. `work` has the columns, of `height` entries. */
ALWAYS_INLINE void orthogonalise_rows(entry *work, const entry *feedback, ptrdiff_t n,
                                      ptrdiff_t height, ptrdiff_t j, int count)
{
    entry rest[ROWS_AT_ONCE];
#pragma GCC unroll 4
    for (int row = 0; row < count; row++)
        rest[row] = work[j * height + row];
    for (ptrdiff_t i = 0; i < j; i++) {
#pragma GCC unroll 4
        for (int row = 0; row < count; row++)
            rest[row] =
                entry_minus_product(rest[row], feedback[i * n + j], work[i * height + row], false);
    }
#pragma GCC unroll 4
    for (int row = 0; row < count; row++)
        work[j * height + row] = rest[row];
}

/* The rows that MMSE adds meet equal entries of y, so their sum stands for them as one row. */
static void set_filters(detector_lanes *g, const scalar *const *reduced, vec *inverse_norm)
{
    const detector *d = g->model;
    ptrdiff_t m = d->m, n = d->n, rows = d->rows, height = rows + 1;
    const entry *feedback = (const entry *)g->feedback;
    entry *work = (entry *)g->work, *filter = (entry *)g->filter;
    double constant = constant_entry(d).re;
    for (ptrdiff_t j = 0; j < n; j++) {
        entry *b = work + j * height, sum = {{0}, {0}};
        ptrdiff_t row;
        for (row = 0; row < rows; row++)
            b[row] = gather_entry(reduced, j * m + row);
        for (; row < m; row++) {
            entry x = gather_entry(reduced, j * m + row);
            sum = (entry){sum.re + x.re, sum.im + x.im};
        }
        b[rows] = sum;
        for (row = 0; row + ROWS_AT_ONCE <= height; row += ROWS_AT_ONCE)
            orthogonalise_rows(work + row, feedback, n, height, j, ROWS_AT_ONCE);
        for (; row < height; row++)
            orthogonalise_rows(work + row, feedback, n, height, j, 1);
        vec factor = inverse_norm[j] = 1 / ((const vec *)g->norm)[j];
        for (row = 0; row < rows; row++)
            filter[j * rows + row] = (entry){b[row].re * factor, b[row].im * -factor};
        factor *= constant;
        ((entry *)g->offset)[j] =
            (entry){(b[rows].re + b[rows].im) * factor, (b[rows].re - b[rows].im) * factor};
    }
}

/* ||R^-1||^2, from the rows of the inverse of mu^T. */
static vec inverse_norm_of_r(const detector_lanes *g, const vec *inverse_norm)
{
    ptrdiff_t n = g->model->n;
    const entry *feedback = (const entry *)g->feedback;
    entry *row = (entry *)g->candidate;
    vec total = {0};
    for (ptrdiff_t i = 0; i < n; i++) {
        total += inverse_norm[i];
        for (ptrdiff_t j = i + 1; j < n; j++) {
            entry sum = feedback[i * n + j];
            for (ptrdiff_t l = i + 1; l < j; l++)
                sum = entry_minus_product(sum, row[l], feedback[l * n + j], false);
            row[j] = sum;
            total += entry_norm(sum) * inverse_norm[j];
        }
    }
    return total;
}

static unsigned lanes_use_reduced(detector_lanes *g, const factorised_basis *bases)
{
    const detector *d = g->model;
    const scalar *factors[LANES], *reduced[LANES], *transform[LANES], *channel[LANES];
    vec error = {0}, *inverse_norm = (vec *)g->target;
    unsigned small = 0;
    for (int lane = 0; lane < LANES; lane++) {
        factors[lane] = (const scalar *)bases[lane].factors;
        reduced[lane] = (const scalar *)bases[lane].reduced;
        transform[lane] = (const scalar *)bases[lane].transform;
        channel[lane] = (const scalar *)bases[lane].channel;
        small |= (unsigned)(bases[lane].transform_bits <= PACKED_TRANSFORM_BITS) << lane;
        error[lane] = DRIFT_PER_ERROR * (bases[lane].mismatch + (d->m * d->n + 8) * 0x1p-53);
    }
    g->is_exact = false;
    take_factors(g, factors);
    set_filters(g, reduced, inverse_norm);
    gather_rows(g->transform, transform, d->n, d->n);
    if (d->options.method == DETECT_K_BEST)
        gather_rows(g->channel, channel, d->rows, d->n);
    vec size = *(vec *)g->r_norm;
    vec condition = size * (*(vec *)g->r_inverse_norm = inverse_norm_of_r(g, inverse_norm));
    vec drift = *(vec *)g->drift = 2 * error * error * condition;
    mask in_range = mask_both(vec_less(vec_splat(SMALLEST_R_NORM), size),
                              vec_less(size, vec_splat(1 / SMALLEST_R_NORM)));
    return small &
           mask_bits(mask_both(in_range, vec_less(drift * condition, vec_splat(LARGEST_DRIFT))));
}
