/* The work that a detector does for each received vector. */
#include "counters/cost_model.h"
#include "kernels/detection/layers.h"

#include <math.h>
#include <string.h>

static scalar plus_row_times(scalar sum, const scalar *row, ptrdiff_t step, const scalar *x,
                             int count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        sum = plus_product(sum, row[i * step], x[i]);
    return sum;
}

static scalar row_times(const scalar *row, ptrdiff_t step, const scalar *x, int count)
{
    return plus_row_times((scalar){0, 0}, row, step, x, count);
}

void back_substitute(detector *d, detection_report *report)
{
    bool successive = d->options.method != DETECT_LINEAR;
    for (int i = d->n - 1; i >= 0; i--) {
        scalar centre = centre_of(d, d->point, i);
        d->best[i] = round_scalar(d->options.slices_to_constellation
                                      ? clip_to_levels(d, unbiased(d, centre, i))
                                      : centre);
        d->point[i] = successive ? d->best[i] : centre;
    }
    /* The reduced dual basis gives a receiver the linear estimate at once. */
    report->flops +=
        (successive || !d->dual ? cost_substitution(d->n) : 0) + (uint64_t)removes_bias(d) * d->n;
}

/* Forms the lattice point, conjugated, from the Gram-Schmidt vectors. Its inner products with the
 * dual basis are its coordinates, so the transform never has to be inverted. */
static void return_through_dual(detector *d, const scalar *point, scalar *z)
{
    ptrdiff_t m = d->m, n = d->n;
    double unscale = scalbn(1, d->exponent);
    for (int i = 0; i < n; i++) {
        scalar along = point[i];
        for (int j = i + 1; j < n; j++)
            along = plus_product(along, d->feedback[i * n + j], point[j]);
        d->point[i] = scalar_scale(scalar_conj(along), d->norm[i] * unscale);
    }
    for (int row = 0; row < m; row++) {
        scalar scaled = row_times(d->filter + row, m, d->point, d->n);
        d->spare[row] = (scalar){scaled.re * unscale, scaled.im * unscale};
    }
    for (int i = 0; i < n; i++)
        z[i] = round_scalar(
            scalar_conj(row_times((const scalar *)d->dual + (n - 1 - i) * m, 1, d->spare, d->m)));
}

/* From the basis that is searched to the coordinates of B. A receiver on the dual keeps U^-1 in
 * place of U, so it pays the same. */
static void map_back(detector *d, const scalar *point, scalar *z, detection_report *report)
{
    int n = d->n;
    if (d->dual)
        return_through_dual(d, point, z);
    else if (d->transform)
        for (int i = 0; i < n; i++)
            z[i] = row_times((const scalar *)d->transform + i, n, point, n);
    else
        for (int i = 0; i < n; i++)
            z[d->origin[i]] = point[i];
    if ((d->dual || d->transform) && !d->options.permutes)
        report->flops += cost_matrix_vector(n, n);
}

/* ||y - H z||^2 */
static double distance_on_channel(const detector *d, const scalar *y, const scalar *z,
                                  detection_report *report)
{
    int rows = d->rows;
    double distance = 0;
    for (ptrdiff_t row = 0; row < rows; row++) {
        scalar rest = scalar_negate(y[row]);
        for (ptrdiff_t k = 0; k < d->n; k++)
            rest = plus_product(rest, scalar_get(d->channel, k * rows + row, 2), z[k]);
        distance = real_add(distance, scalar_norm(rest));
    }
    report->flops += cost_matrix_vector(rows, d->n + 1);
    return distance;
}

void offer(detector *d, const scalar *point, shortlist *list)
{
    scalar *z = d->candidate;
    map_back(d, point, z, list->report);
    for (int i = 0; d->options.levels > 0 && i < d->n; i++)
        z[i] = clip_to_levels(d, z[i]);
    double distance = list->has_rivals ? distance_on_channel(d, list->y, z, list->report) : 0;
    if (!list->is_started || distance < list->distance) {
        memcpy(list->z, z, d->n * sizeof *z);
        list->distance = distance;
        list->is_started = true;
    }
}

void detect(detector *d, const scalar *y, scalar *z, detection_report *report)
{
    int m = d->m, n = d->n;
    *report = (detection_report){.flops = cost_matrix_vector(n, d->rows)};
    for (ptrdiff_t i = 0; i < n; i++)
        d->target[i] = plus_row_times(d->offset[i], d->filter + i * m, 1, y, d->rows);
    shortlist list = {.y = y, .z = z, .report = report};
    switch (d->options.method) {
    case DETECT_LINEAR:
    case DETECT_SUCCESSIVE:
        back_substitute(d, report);
        map_back(d, d->best, z, report);
        break;
    case DETECT_LATTICE:
    case DETECT_BOX:
        sphere_search(d, report);
        map_back(d, d->best, z, report);
        break;
    case DETECT_K_BEST:
        k_best(d, &list);
        break;
    case DETECT_SAMPLING:
        sample_points(d, &list);
        break;
    case DETECT_EMBEDDING:
        embed(d, &list);
        break;
    }
}
