/* The Gram matrix B^H B and its Cholesky factor, held without roots as mu and norm. */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/steps.h"

#include <string.h>

static void gram_set(lattice *lat, int i, int j, scalar value)
{
    scalar_set(gram_row(lat, j), lat->column[i]->origin, lat->parts, scalar_conj(value));
    scalar_set(gram_row(lat, i), lat->column[j]->origin, lat->parts, value);
}

void form_gram(lattice *lat)
{
    load_work(lat);
    for (int i = 0; i < lat->n; i++) {
        memset(lat->spare, 0, lat->stride * sizeof *lat->spare);
        for (int row = 0; row < lat->m; row++)
            scalar_set(lat->coefficients, row, lat->parts,
                       scalar_negate(scalar_conj(scalar_get(vector_of(lat, i), row, lat->parts))));
        lat->loops->subtract_rows(lat, lat->spare, lat->coefficients, lat->m, i + 1);
        for (int j = 0; j < i; j++)
            gram_set(lat, i, j, scalar_get(lat->spare, j, lat->parts));
        lat->column[i]->gram_scale = scalar_get(lat->spare, i, lat->parts).re;
        gram_set(lat, i, i, (scalar){lat->column[i]->gram_scale, 0});
    }
    lat->keeps_gram = true;
    charge_factorisation(lat, ops_gram(lat->m, lat->n, lat->parts));
}

ALWAYS_INLINE void mirror_gram_row(lattice *lat, int origin, int parts)
{
    double *gram = lat->gram;
    ptrdiff_t stride = lat->stride;
    for (ptrdiff_t j = 0, n = lat->n; j < n; j++)
        scalar_set(gram + j * stride, origin, parts,
                   scalar_conj(scalar_get(gram + origin * stride, j, parts)));
}

void gram_subtract(lattice *lat, int k, int l, scalar r)
{
    lat->loops->axpy(gram_row(lat, k), gram_row(lat, l), scalar_conj(r), lat->n, lat->parts);
    scalar across = gram_at(lat, k, l);
    double diagonal = real_add(gram_at(lat, k, k).re, -real_part_of_product(r, across));
    count_operations(lat->counts, -1, ops_saved_on_diagonal(lat->parts));
    FOR_ENTRIES(mirror_gram_row, lat, lat->column[k]->origin);
    gram_set(lat, k, k, (scalar){diagonal, 0});
    double brought_in = (r.re * r.re + r.im * r.im) * lat->column[l]->gram_scale;
    lat->column[k]->gram_scale = max_real(lat->column[k]->gram_scale, brought_in);
}

/* Row i of work receives column i of mu backwards, position j at n - 1 - j, so that the columns
 * still to come are always the start of a row. */
ALWAYS_INLINE void cholesky_step(lattice *lat, int i, int parts)
{
    int last = lat->n - 1;
    double *row = work_row(lat, i);
    memset(row, 0, lat->stride * sizeof *row);
    for (int j = i + 1; j <= last; j++)
        scalar_set(row, last - j, parts,
                   scalar_get(gram_row(lat, i), lat->column[j]->origin, parts));
    for (int l = 0; l < i && i < last; l++)
        scalar_set(
            lat->coefficients, l, parts,
            scalar_scale(scalar_conj(scalar_get(lat->column[i]->mu, l, parts)), lat->norm[l]));
    lat->loops->subtract_rows(lat, row, lat->coefficients, i, last - i);
    for (int j = i + 1; j <= last; j++) {
        scalar mu = scalar_divide(scalar_get(row, last - j, parts), lat->norm[i]);
        scalar_set(row, last - j, parts, mu);
        scalar_set(lat->column[j]->mu, i, parts, mu);
        lat->norm[j] = real_add(lat->norm[j], -real_multiply(scalar_norm(mu), lat->norm[i]));
    }
    close_mu_row(lat, i);
}

/* False if a pivot could not be trusted. */
static bool factorise(lattice *lat, bool sorted)
{
    int last = lat->n - 1;
    charge_factorisation(lat, ops_cholesky(lat->n, lat->parts));
    for (int j = 0; j <= last; j++)
        lat->norm[j] = gram_at(lat, j, j).re;
    for (int i = 0; i <= last; i++) {
        if (sorted)
            exchange_work_columns(lat, i, last - i, last - pivot_shortest(lat, i));
        if (!(lat->norm[i] > TRUSTED_SHARE * lat->column[i]->gram_scale))
            return false;
        FOR_ENTRIES(cholesky_step, lat, i);
    }
    lat->vetted = lat->factorised = true;
    return true;
}

void cholesky(lattice *lat)
{
    if (!factorise(lat, false)) {
        lat->counts[COUNT_RESCUES]++;
        gso(lat);
    }
}

void sorted_cholesky(lattice *lat)
{
    if (!factorise(lat, true)) {
        lat->counts[COUNT_RESCUES]++;
        form_gram(lat);
        sorted_gso(lat);
    }
}
