/* The work that a detector does once for each channel. */
#include "kernels/algorithm.h"
#include "kernels/detection/layers.h"
#include "kernels/reducer.h"
#include "kernels/reducer_state.h"
#include "kernels/steps/steps.h"

#include <math.h>

/* A column that the receiver cannot hear has a bias of zero, or of rounding noise around it. */
#define LEAST_BIAS 0x1p-52

/* `origin` comes last, and is given the room of doubles so that what follows is aligned. */
static size_t own_bytes(size_t m, size_t n)
{
    return (n * m + n * n + 5 * n + m) * sizeof(scalar) + 3 * n * sizeof(double);
}

static size_t list_bytes(int n, const detector_options *options)
{
    switch (options->method) {
    case DETECT_K_BEST:
        return k_best_bytes(n, options->list_size);
    case DETECT_SAMPLING:
        return n * sizeof(scalar);
    case DETECT_EMBEDDING:
        return embedding_bytes(n, options);
    default:
        return 0;
    }
}

/* Only the factorisations are used, so a kernel without a fast path keeps the workspace small. */
static const kernel_settings factoriser = {.algorithm = &no_reduction};

size_t detector_workspace_size(int m, int n, const detector_options *options)
{
    return own_bytes(m, n) + list_bytes(n, options) + reducer_size(m, n, &factoriser);
}

clll_status detector_init(detector *d, void *workspace, int m, int n, const char *isa_name,
                          const detector_options *options)
{
    *d = (detector){.options = *options, .m = m, .n = n, .filter = workspace};
    d->rows = options->regulariser > 0 ? m - n : m;
    d->offset = d->filter + (ptrdiff_t)n * m;
    d->feedback = d->offset + n;
    d->target = d->feedback + (ptrdiff_t)n * n;
    d->point = d->target + n;
    d->best = d->point + n;
    d->candidate = d->best + n;
    d->spare = d->candidate + n;
    d->norm = (double *)(d->spare + m);
    d->bias = d->norm + n;
    d->origin = (int *)(d->bias + n);
    d->list_room = (char *)workspace + own_bytes(m, n);
    if (options->method == DETECT_SAMPLING)
        d->log_rho = sampling_log_rho(n, options->list_size);
    kernel_settings settings = factoriser;
    settings.isa = isa_name;
    clll_reducer *reducer;
    clll_status status = reducer_init(&reducer, (char *)d->list_room + list_bytes(n, options),
                                      reducer_size(m, n, &settings), m, n, &settings);
    d->lat = d->own_lat = status == CLLL_OK ? &reducer->lattice : NULL;
    return status == CLLL_OK && options->method == DETECT_EMBEDDING ? embedding_init(d, isa_name)
                                                                    : status;
}

void detector_borrow_gso(detector *d, const detector *lender)
{
    d->lat = lender ? lender->lat : d->own_lat;
}

static clll_status factorise(detector *d, const double *basis, void (*factorisation)(lattice *))
{
    lattice *lat = d->lat;
    d->transform = d->dual = NULL;
    if (lat != d->own_lat)
        return lat->status;
    lattice_load(lat, basis);
    lat->vetted = true;
    if (lat->status == CLLL_OK)
        factorisation(lat);
    return lat->status;
}

/* Conjugates column `from` of the Gram-Schmidt vectors into row i of the filter. The rows that MMSE
 * adds go into the offset; only the way back through the dual needs them one by one. */
static void set_filter(detector *d, ptrdiff_t i, int from, double factor)
{
    for (int row = 0; row < (d->dual ? d->m : d->rows); row++)
        d->filter[i * d->m + row] =
            scalar_scale(scalar_conj(scalar_get(work_row(d->lat, row), from, 2)), factor);
    d->offset[i] = (scalar){0, 0};
    if (d->rows == d->m)
        return;
    scalar sum = scalar_get(work_row(d->lat, d->rows), from, 2);
    for (int row = d->rows + 1; row < d->m; row++)
        sum = scalar_add(sum, scalar_get(work_row(d->lat, row), from, 2));
    d->offset[i] = scalar_multiply(scalar_scale(scalar_conj(sum), factor), constant_entry(d));
}

/* Entry (i, i) of (B^H B)^-1, from row i of the inverse of mu^T. */
static double inverse_gram_diagonal(detector *d, ptrdiff_t i)
{
    scalar *row = d->point;
    double sum = real_divide(1, d->norm[i]);
    for (ptrdiff_t j = i + 1; j < d->n; j++) {
        scalar entry = d->feedback[i * d->n + j];
        for (ptrdiff_t l = i + 1; l < j; l++)
            entry = plus_product(entry, row[l], d->feedback[l * d->n + j]);
        row[j] = scalar_negate(entry);
        sum = real_add(sum, real_divide(scalar_norm(entry), d->norm[j]));
    }
    return sum;
}

static void set_bias(detector *d)
{
    if (!removes_bias(d))
        return;
    d->regulariser = scalbn(d->options.regulariser, -2 * d->exponent);
    for (int i = 0; i < d->n; i++) {
        double lost = d->options.method == DETECT_LINEAR
                          ? real_multiply(d->regulariser, inverse_gram_diagonal(d, i))
                          : real_divide(d->regulariser, d->norm[i]);
        d->bias[i] = max_real(real_add(1, -lost), LEAST_BIAS);
    }
}

clll_status detector_use_basis(detector *d, const double *basis)
{
    const lattice *lat = d->lat;
    if (factorise(d, basis, d->options.method == DETECT_BOX ? sorted_gso : gso) != CLLL_OK)
        return lat->status;
    double unscale = lat->exponent ? scalbn(1, -lat->exponent) : 1;
    for (int i = 0; i < d->n; i++) {
        d->norm[i] = lat->norm[i];
        d->origin[i] = lat->column[i]->origin;
        set_filter(d, i, i, real_divide(unscale, lat->norm[i]));
        for (int j = i + 1; j < d->n; j++)
            d->feedback[i * d->n + j] = mu_at(lat, j, i);
    }
    d->exponent = lat->exponent;
    set_bias(d);
    return CLLL_OK;
}

clll_status detector_use_reduced(detector *d, const double *reduced, const double *transform)
{
    clll_status status = detector_use_basis(d, reduced);
    if (!d->options.permutes)
        d->transform = transform;
    for (ptrdiff_t k = 0; d->options.permutes && k < d->n; k++)
        for (int i = 0; i < d->n; i++)
            if (scalar_get(transform, k * d->n + i, 2).re != 0)
                d->origin[k] = i;
    return status;
}

/* The GSO of a basis mirrors that of its dual: with i' = n - 1 - i, b^_i / ||b^_i||^2 is the
 * dual's b^_i', and mu_ji is the conjugate of entry (i', j') of the inverse of the dual's mu. */
clll_status detector_use_dual(detector *d, const double *reduced, const double *dual)
{
    const lattice *lat = d->lat;
    int n = d->n, last = n - 1;
    if (factorise(d, reduced, gso) != CLLL_OK)
        return lat->status;
    d->dual = dual;
    double scale = scalbn(1, lat->exponent);
    for (int i = last; i >= 0; i--) {
        d->norm[i] = real_divide(1, lat->norm[last - i]);
        set_filter(d, i, last - i, scale);
        for (int j = i + 1; j < n; j++) {
            scalar sum = scalar_conj(mu_at(lat, last - i, last - j));
            for (int l = i + 1; l < j; l++)
                sum = plus_product(sum, scalar_conj(mu_at(lat, last - i, last - l)),
                                   d->feedback[l * n + j]);
            d->feedback[i * n + j] = scalar_negate(sum);
        }
    }
    d->exponent = -lat->exponent;
    set_bias(d);
    return CLLL_OK;
}
