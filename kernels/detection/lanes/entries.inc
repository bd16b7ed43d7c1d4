/* The arithmetic of kernels/detection/layers.h in lanes. Where `is_exact`, it has the same
 * operations in the same order; otherwise `drift` must allow for its rounding. */

_Static_assert((int)LANES <= (int)MOST_DETECTOR_LANES, "callers have room for that many");

typedef struct {
    vec re, im;
} entry;

enum {
    ROWS_AT_ONCE = 4
};

ALWAYS_INLINE entry gather_entry(const scalar *const *from, ptrdiff_t i)
{
    entry x;
    gather_parts(from, i, &x.re, &x.im);
    return x;
}

ALWAYS_INLINE vec entry_norm(entry x)
{
    return x.re * x.re + x.im * x.im;
}

ALWAYS_INLINE entry entry_plus_product(entry sum, entry x, entry y, bool is_exact)
{
    if (!is_exact)
        return (entry){quick_fma(-x.im, y.im, quick_fma(x.re, y.re, sum.re)),
                       quick_fma(x.im, y.re, quick_fma(x.re, y.im, sum.im))};
    return (entry){sum.re + (x.re * y.re - x.im * y.im), sum.im + (x.re * y.im + x.im * y.re)};
}

ALWAYS_INLINE entry entry_minus_product(entry sum, entry x, entry y, bool is_exact)
{
    if (!is_exact)
        return entry_plus_product(sum, (entry){-x.re, -x.im}, y, false);
    return (entry){sum.re - (x.re * y.re - x.im * y.im), sum.im - (x.re * y.im + x.im * y.re)};
}

ALWAYS_INLINE entry entry_round(entry x)
{
    return (entry){(x.re + 0x1.8p52) - 0x1.8p52, (x.im + 0x1.8p52) - 0x1.8p52};
}

ALWAYS_INLINE entry entry_clip(const detector *d, entry x)
{
    vec zero = {0}, top = vec_splat(d->options.levels - 1);
    return (entry){vec_min(vec_max(x.re, zero), top), vec_min(vec_max(x.im, zero), top)};
}

ALWAYS_INLINE entry lanes_centre(const detector_lanes *g, const entry *z, ptrdiff_t i)
{
    ptrdiff_t n = g->model->n;
    const entry *feedback = (const entry *)g->feedback + i * n;
    entry centre = ((const entry *)g->target)[i];
    for (ptrdiff_t j = n - 1; j > i; j--)
        centre = entry_minus_product(centre, feedback[j], z[j], true);
    return centre;
}

ALWAYS_INLINE void multiply_rows(entry *out, const entry *start, const entry *a, const entry *x,
                                 ptrdiff_t columns, int rows, bool is_exact)
{
    entry sum[ROWS_AT_ONCE];
#pragma GCC unroll 4
    for (int i = 0; i < rows; i++)
        sum[i] = start ? start[i] : (entry){{0}, {0}};
#pragma GCC unroll 2
    for (ptrdiff_t k = 0; k < columns; k++) {
#pragma GCC unroll 4
        for (int i = 0; i < rows; i++)
            sum[i] = entry_plus_product(sum[i], a[i * columns + k], x[k], is_exact);
    }
#pragma GCC unroll 4
    for (int i = 0; i < rows; i++)
        out[i] = sum[i];
}

/* out = start + A x, where `start` may be NULL. */
ALWAYS_INLINE void multiply_as(entry *out, const entry *start, const double *matrix, const entry *x,
                               ptrdiff_t rows, ptrdiff_t columns, bool is_exact)
{
    const entry *a = (const entry *)matrix;
    ptrdiff_t in_blocks = rows - rows % ROWS_AT_ONCE;
    for (ptrdiff_t i = 0; i < in_blocks; i += ROWS_AT_ONCE)
        multiply_rows(out + i, start ? start + i : NULL, a + i * columns, x, columns, ROWS_AT_ONCE,
                      is_exact);
    for (ptrdiff_t i = in_blocks; i < rows; i++)
        multiply_rows(out + i, start ? start + i : NULL, a + i * columns, x, columns, 1, is_exact);
}

static void multiply(entry *out, const entry *start, const double *matrix, const entry *x,
                     ptrdiff_t rows, ptrdiff_t columns)
{
    multiply_as(out, start, matrix, x, rows, columns, true);
}

/* The bound of `drift`, from squared lengths of y and z. It is NaN if one of them is not finite. */
ALWAYS_INLINE vec squared_error(const detector_lanes *g, vec y_norm, vec z_norm)
{
    return *(const vec *)g->drift * (y_norm + *(const vec *)g->r_norm * z_norm);
}
