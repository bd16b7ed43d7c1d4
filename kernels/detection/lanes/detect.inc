/* The detectors in lanes, at any width. The including file has the operations of
 * kernels/tuned/portable.inc, gather_parts, scatter_parts, pick_lanes and quick_fma, and the name
 * ROUTINES. */
/* clang-format off */
#include "kernels/detection/lanes/entries.inc"
#include "kernels/detection/lanes/set_up.inc"
#include "kernels/detection/lanes/k_best.inc"
/* clang-format on */

ALWAYS_INLINE entry lanes_unbiased(const detector_lanes *g, entry x, ptrdiff_t i)
{
    if (!removes_bias(g->model))
        return x;
    double middle = middle_level(g->model);
    vec bias = ((const vec *)g->bias)[i];
    return (entry){(x.re - middle) / bias + middle, (x.im - middle) / bias + middle};
}

ALWAYS_INLINE void multiply_packed_rows(entry *out, const entry *u, const entry *packed,
                                        ptrdiff_t n, int rows)
{
    entry sum[ROWS_AT_ONCE] = {{{0}, {0}}};
#pragma GCC unroll 1
    for (ptrdiff_t k = 0; k < n; k++) {
#pragma GCC unroll 4
        for (int i = 0; i < rows; i++)
            sum[i] = (entry){quick_fma(u[i * n + k].re, packed[k].re, sum[i].re),
                             quick_fma(u[i * n + k].im, packed[k].im, sum[i].im)};
    }
#pragma GCC unroll 4
    for (int i = 0; i < rows; i++) {
        vec both = sum[i].re + sum[i].im, upper = (both + 0x1.8p78) - 0x1.8p78;
        out[i] = (entry){both - upper, upper * 0x1p-26};
    }
}

/* U z in half the products, and exactly: one double holds a small Gaussian integer a + j b as
 * a + 2^26 b. Each entry of z is replaced by itself and j times itself in that form. */
ALWAYS_INLINE void map_back_packed(detector_lanes *g, entry *z, ptrdiff_t n)
{
    const entry *u = (const entry *)g->transform;
    entry *decided = (entry *)g->decided;
    ptrdiff_t in_blocks = n - n % ROWS_AT_ONCE;
    for (ptrdiff_t k = 0; k < n; k++)
        z[k] = (entry){z[k].im * 0x1p26 + z[k].re, z[k].re * 0x1p26 - z[k].im};
    for (ptrdiff_t i = 0; i < in_blocks; i += ROWS_AT_ONCE)
        multiply_packed_rows(decided + i, u + i * n, z, n, ROWS_AT_ONCE);
    for (ptrdiff_t i = in_blocks; i < n; i++)
        multiply_packed_rows(decided + i, u + i * n, z, n, 1);
}

/* An error in R z - Q^H y moves a centre by at most ||R^-1|| times as much. A decision is taken out
 * of all later centres at once, which leaves little to wait for; each has its terms in the order of
 * centre_of. */
ALWAYS_INLINE unsigned lanes_back_substitute(detector_lanes *g, vec y_norm, ptrdiff_t n,
                                             bool is_exact)
{
    const detector *d = g->model;
    const entry *restrict feedback = (const entry *)g->feedback;
    entry *restrict centres = (entry *)g->target;
    vec z_norm = {0}, furthest = {0};
    for (ptrdiff_t j = n - 1; j >= 0; j--) {
        entry centre = centres[j], x = centre;
        if (is_exact && d->options.slices_to_constellation)
            x = entry_clip(d, lanes_unbiased(g, centre, j));
        entry nearest = centres[j] = entry_round(x);
        entry point = is_exact && d->options.method == DETECT_LINEAR ? centre : nearest;
        for (ptrdiff_t i = j - 1; i >= 0; i--)
            centres[i] = entry_minus_product(centres[i], feedback[i * n + j], point, is_exact);
        z_norm += entry_norm(point);
        furthest =
            vec_max(furthest, vec_max(vec_abs(x.re - nearest.re), vec_abs(x.im - nearest.im)));
    }
    vec margin = 0.5 - furthest, error = squared_error(g, y_norm, z_norm);
    mask sure = vec_less(error * *(const vec *)g->r_inverse_norm, margin * vec_abs(margin));
    if (is_exact) {
        multiply((entry *)g->decided, NULL, g->transform, centres, n, n);
        return mask_bits(sure);
    }
    map_back_packed(g, centres, n);
    return mask_bits(mask_both(sure, vec_less(z_norm, vec_splat(PACKED_Z_NORM))));
}

/* Only SIC on the caller's factors is not `is_exact`. */
ALWAYS_INLINE unsigned detect_as(detector_lanes *g, const scalar *const *y, scalar *const *z,
                                 ptrdiff_t rows, ptrdiff_t n, bool is_exact)
{
    const detector *d = g->model;
    entry *received = (entry *)g->received, *decided = (entry *)g->decided;
    double middle = middle_level(d);
    vec y_norm = vec_splat(2 * d->n * d->options.regulariser * middle * middle);
    for (ptrdiff_t row = 0; row < rows; row++) {
        received[row] = gather_entry(y, row);
        y_norm += entry_norm(received[row]);
    }
    multiply_as((entry *)g->target, (const entry *)g->offset, g->filter, received, n, rows,
                is_exact);
    unsigned sure = is_exact && d->options.method == DETECT_K_BEST
                        ? lanes_k_best(g, y_norm)
                        : lanes_back_substitute(g, y_norm, n, is_exact);
    for (ptrdiff_t i = 0; i < n; i++)
        scatter_parts(z, i, decided[i].re, decided[i].im);
    return sure;
}

static unsigned lanes_detect(detector_lanes *g, const scalar *const *y, scalar *const *z)
{
    const detector *d = g->model;
    if (g->is_exact || d->options.method != DETECT_SUCCESSIVE)
        return detect_as(g, y, z, d->rows, d->n, true);
    /* A common size gets loops of constant length. */
    return d->n == 8 && d->rows == 8 ? detect_as(g, y, z, 8, 8, false)
                                     : detect_as(g, y, z, d->rows, d->n, false);
}

const lane_routines ROUTINES = {
    .width = LANES, .use_reduced = lanes_use_reduced, .detect = lanes_detect};
