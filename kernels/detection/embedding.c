/* Augmented lattice reduction (Luzzi, Rekaya-Ben Othman and Belfiore): LLL on [B, -y; 0, t] makes a
 * column of B z - y where that is short. */
#include "kernels/detection/layers.h"
#include "kernels/reducer.h"

#include <math.h>
#include <string.h>

/* t over the shortest Gram-Schmidt length. */
#define HEIGHT 0.1

static kernel_settings settings_of(const detector_options *options, const char *isa_name)
{
    return (kernel_settings){
        .algorithm = algorithm_find("lll"), .isa = isa_name, .delta = options->delta};
}

/* The basis, the transform, the SIC point and a candidate; the reducer comes after them. */
static size_t matrix_bytes(size_t n)
{
    return (2 * (n + 1) * (n + 1) + 2 * n) * sizeof(scalar);
}

size_t embedding_bytes(int n, const detector_options *options)
{
    kernel_settings settings = settings_of(options, NULL);
    return matrix_bytes(n) + reducer_size(n + 1, n + 1, &settings);
}

clll_status embedding_init(detector *d, const char *isa_name)
{
    int size = d->n + 1;
    kernel_settings settings = settings_of(&d->options, isa_name);
    return reducer_init(&d->embedder, (char *)d->list_room + matrix_bytes(d->n),
                        reducer_size(size, size, &settings), size, size, &settings);
}

/* The squared length of the part of y outside the span of B, in the scale of `norm`. */
static double outside_span(const detector *d, shortlist *list)
{
    if (d->m == d->n || d->options.projects)
        return 0;
    /* The share of the rows that MMSE adds depends on the SNR alone. */
    double part = constant_entry(d).re, rest = 2 * part * part * d->n;
    for (int row = 0; row < d->rows; row++)
        rest = real_add(rest, scalar_norm(list->y[row]));
    rest = scalbn(rest, -2 * d->exponent);
    for (int i = 0; i < d->n; i++)
        rest = real_add(rest, -real_multiply(scalar_norm(d->target[i]), d->norm[i]));
    list->report->flops += 2 * d->rows + 3 * d->n;
    return max_real(rest, 0);
}

/* In the coordinates of the Gram-Schmidt vectors, and with the SIC point taken off y, which keeps
 * the last column short. A receiver has this factorisation already, so none of it is counted. */
static void fill_basis(const detector *d, const scalar *start, double outside, scalar *basis)
{
    ptrdiff_t n = d->n, size = n + 1;
    memset(basis, 0, size * size * sizeof *basis);
    for (ptrdiff_t i = 0; i < n; i++) {
        double length = sqrt(d->norm[i]);
        scalar centre = centre_of(d, start, (int)i);
        basis[i * size + i] = (scalar){length, 0};
        for (ptrdiff_t j = i + 1; j < n; j++)
            basis[j * size + i] = scalar_scale(d->feedback[i * n + j], length);
        basis[n * size + i] =
            scalar_scale((scalar){start[i].re - centre.re, start[i].im - centre.im}, length);
    }
    basis[n * size + n] = (scalar){sqrt(HEIGHT * HEIGHT * shortest_norm(d) + outside), 0};
}

void embed(detector *d, shortlist *list)
{
    ptrdiff_t n = d->n, size = n + 1;
    scalar *basis = d->list_room, *transform = basis + size * size;
    scalar *start = transform + size * size, *point = start + n;
    count_record counts;
    list->has_rivals = true;
    back_substitute(d, list->report);
    memcpy(start, d->best, n * sizeof *start);
    offer(d, start, list);
    fill_basis(d, start, outside_span(d, list), basis);
    destination target = {.transform = (double *)transform, .record = &counts};
    bool reduced = reducer_run(d->embedder, 1, (const double *)basis, target, NULL) == CLLL_OK;
    list->report->flops += counts.counts[COUNT_LOOP_FLOPS];
    for (const scalar *u = transform; reduced && u < transform + size * size; u += size) {
        if (fabs(u[n].re) + fabs(u[n].im) != 1)
            continue;
        for (int i = 0; i < n; i++)
            point[i] = plus_product(start[i], u[i], scalar_conj(u[n]));
        list->report->flops += n;
        offer(d, point, list);
    }
}
