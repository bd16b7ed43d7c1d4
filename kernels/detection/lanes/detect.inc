/* The detectors in lanes, at any width. The including file has the operations of
 * kernels/tuned/portable.inc, gather_parts, scatter_parts and pick_lanes, and the name ROUTINES. */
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

/* An error in R z - Q^H y moves a centre by at most ||R^-1|| times as much. */
static unsigned lanes_back_substitute(detector_lanes *g, vec y_norm)
{
    const detector *d = g->model;
    entry *point = (entry *)g->work, *best = (entry *)g->candidate;
    vec z_norm = {0}, furthest = {0};
    for (ptrdiff_t i = d->n - 1; i >= 0; i--) {
        entry centre = lanes_centre(g, point, i);
        entry x = d->options.slices_to_constellation ? entry_clip(d, lanes_unbiased(g, centre, i))
                                                     : centre;
        entry nearest = best[i] = entry_round(x);
        point[i] = d->options.method == DETECT_LINEAR ? centre : nearest;
        z_norm += entry_norm(point[i]);
        furthest =
            vec_max(furthest, vec_max(vec_abs(x.re - nearest.re), vec_abs(x.im - nearest.im)));
    }
    multiply((entry *)g->decided, NULL, g->transform, best, d->n, d->n);
    vec margin = 0.5 - furthest, error = squared_error(g, y_norm, z_norm);
    return mask_bits(vec_less(error * *(const vec *)g->r_inverse_norm, margin * vec_abs(margin)));
}

static unsigned lanes_detect(detector_lanes *g, const scalar *const *y, scalar *const *z)
{
    const detector *d = g->model;
    entry *received = (entry *)g->received, *decided = (entry *)g->decided;
    double middle = middle_level(d);
    vec y_norm = vec_splat(2 * d->n * d->options.regulariser * middle * middle);
    for (ptrdiff_t row = 0; row < d->rows; row++) {
        received[row] = gather_entry(y, row);
        y_norm += entry_norm(received[row]);
    }
    multiply((entry *)g->target, (const entry *)g->offset, g->filter, received, d->n, d->rows);
    unsigned sure = d->options.method == DETECT_K_BEST ? lanes_k_best(g, y_norm)
                                                       : lanes_back_substitute(g, y_norm);
    for (ptrdiff_t i = 0; i < d->n; i++)
        scatter_parts(z, i, decided[i].re, decided[i].im);
    return sure;
}

const lane_routines ROUTINES = {
    .width = LANES, .use_reduced = lanes_use_reduced, .detect = lanes_detect};
