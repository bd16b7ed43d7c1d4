/* The steps in which the algorithms spend their time, with their accounting. Each instruction set
 * compiles them around its own inner loops, once for complex entries and once for real ones.
 * kernels/steps/steps.h says what each does. */
#include "kernels/steps/factorisation.h"
#include "kernels/steps/integers.h"

/* Sets B to `basis`, U to the identity, and input_length. */
static void own_loading(lattice *lat, const double *basis)
{
    ptrdiff_t parts = lat->parts, height = lat->m * parts, n = lat->n;
    for (ptrdiff_t k = 0; k < n; k++, basis += height) {
        begin_column(vector_of(lat, (int)k), basis, height, n * parts, k * parts);
        lat->column[k]->u_entry_bound = 1;
        lat->column[k]->origin = (int)k;
        lat->input_length[k] = sum_of_squares(basis, (int)height);
    }
}

/* Copies B into work, with zeros in the padding. */
ALWAYS_INLINE void transpose_basis(lattice *lat, double *work, int parts)
{
    int m = lat->m, n = lat->n, width = TRANSPOSED_DOUBLES / parts;
    ptrdiff_t stride = lat->stride;
    for (int first = 0; first * parts < (n * parts + PADDING - 1) / PADDING * PADDING;
         first += width) {
        const double *b[PADDING];
        for (int k = 0; k < width; k++)
            b[k] = first + k < n ? vector_of(lat, first + k) : lat->zeros;
        for (ptrdiff_t row = 0; row < m; row++)
            transpose_entries(work + row * stride + (ptrdiff_t)first * parts, b, row, parts);
    }
}

static void own_transposition(lattice *lat)
{
    FOR_ENTRIES(transpose_basis, lat, lat->work);
}

static void project(lattice *lat, int i)
{
    FOR_ENTRIES(project_entries, lat, i);
}

/* All of b_k -= r b_l but the arithmetic on b, u and mu. It adds to the count `kind`. */
ALWAYS_INLINE void book_subtraction(lattice *lat, int k, int l, scalar r, int kind, bool pays_mu)
{
    if (lat->keeps_gram)
        gram_subtract(lat, k, l, r);
    /* What the price leaves out is only carried along. */
    TALLY_KIND(MULTIPLY_ADD, -(lat->keeps_gram ? lat->m : 0) - (pays_mu ? 0 : l + 1));
    lat->counts[kind]++;
    lat->counts[l == k - 1 ? COUNT_FLOPS_SIZE_ADJACENT : COUNT_FLOPS_SIZE_FULL] +=
        (pays_mu ? cost_mu_update(l) : 0) +
        (lat->keeps_gram ? cost_gram_update(lat->n) : cost_column_update(lat->m));
}

ALWAYS_INLINE void subtract_column(lattice *lat, int k, int l, scalar r, int kind, bool pays_mu,
                                   int parts)
{
    if (is_zero(r) || !raise_u_entry_bound(lat, k, l, r))
        return;
    axpy(lat->column[k]->mu, lat->column[l]->mu, r, l + 1, parts);
    axpy(vector_of(lat, k), vector_of(lat, l), r, lat->m + lat->n, parts);
    book_subtraction(lat, k, l, r, kind, pays_mu);
}

static void own_subtraction(lattice *lat, int k, int l, scalar r, int kind)
{
    FOR_ENTRIES(subtract_column, lat, k, l, r, kind, true);
}

ALWAYS_INLINE void reduce_entry(lattice *lat, int k, int l, bool pays_mu, int parts)
{
    subtract_column(lat, k, l, nearest_integer(scalar_get(lat->column[k]->mu, l, parts)),
                    COUNT_SIZE_REDUCTIONS, pays_mu, parts);
}

static void own_size_reduction(lattice *lat, int k, int l)
{
    FOR_ENTRIES(reduce_entry, lat, k, l, true);
}

/* When U nears the end of the exact integers, its bound is measured between the updates. */
static void subtract_in_turn(lattice *lat, int k, int count)
{
    for (const multiple *each = lat->multiples; each < lat->multiples + count; each++)
        if (subtract_vector(lat, k, each->l, each->r))
            book_subtraction(lat, k, each->l, each->r, COUNT_SIZE_REDUCTIONS, true);
}

/* mu alone decides the multipliers, so b and u take them all in one pass. */
ALWAYS_INLINE void reduce_row(lattice *lat, int k, int top, int parts)
{
    int count = reduce_mu_row(lat, k, top, parts);
    if (count == 0)
        return;
    const multiple *first = lat->multiples, *end = first + count;
    double bound = lat->column[k]->u_entry_bound;
    for (const multiple *each = first; each < end; each++)
        bound += (fabs(each->r.re) + fabs(each->r.im)) * each->source->u_entry_bound;
    if (!(bound < EXACT_LIMIT)) {
        subtract_in_turn(lat, k, count);
        return;
    }
    lat->column[k]->u_entry_bound = bound;
    for (const multiple *each = first; each < end; each++)
        book_subtraction(lat, k, each->l, each->r, COUNT_SIZE_REDUCTIONS, true);
    subtract_multiples(lat, k, count, parts);
}

static __attribute__((noinline)) void reduce_row_from(lattice *lat, int k, int l)
{
    FOR_ENTRIES(reduce_row, lat, k, l);
}

/* Many rows need nothing, and this look is cheaper than the call. */
static void own_row_reduction(lattice *lat, int k, int l)
{
    const double *mu = lat->column[k]->mu;
    l = lat->parts == 2 ? last_beyond(mu, l + 1, 0.5, 2) : last_beyond(mu, l + 1, 0.5, 1);
    if (l >= 0)
        reduce_row_from(lat, k, l);
}

/* The coefficients of the last projection are column l of mu. The columns do not depend on each
 * other, so any order will do. */
ALWAYS_INLINE void reduce_later_vectors(lattice *lat, int l, int parts)
{
    for (int k = lat->n;
         lat->status == CLLL_OK && (k = last_beyond(lat->coefficients, k, 0.5, parts)) > l;)
        reduce_entry(lat, k, l, false, parts);
}

static void own_column_reduction(lattice *lat, int l)
{
    FOR_ENTRIES(reduce_later_vectors, lat, l);
}

ALWAYS_INLINE void swap_pair(lattice *lat, int k, int parts)
{
    scalar mu = scalar_get(lat->column[k]->mu, k - 1, parts);
    double left = lat->norm[k - 1], right = lat->norm[k];
    double new_left = real_add(right, real_multiply(scalar_norm(mu), left));
    double shrink = real_divide(left, new_left);
    scalar new_mu = scalar_scale(scalar_conj(mu), shrink);
    swap_map map = {.xx = new_mu,
                    .xy = {real_divide(right, new_left), 0},
                    .yx = {1, 0},
                    .yy = scalar_negate(mu)};
    lat->norm[k - 1] = new_left;
    lat->norm[k] = real_multiply(right, shrink);

    exchange_pointers(lat, k - 1, k);
    double *upper = lat->column[k - 1]->mu, *lower = lat->column[k]->mu;
    scalar_set(upper, k - 1, parts, (scalar){1, 0});
    scalar_set(upper, k, parts, (scalar){0, 0});
    scalar_set(lower, k - 1, parts, new_mu);
    scalar_set(lower, k, parts, (scalar){1, 0});
    swap_update_mu(lat, k, &map, parts);

    lat->counts[COUNT_SWAPS]++;
    lat->counts[COUNT_FLOPS_SWAP] += cost_swap(lat->n, k);
}

static void own_swap(lattice *lat, int k)
{
    FOR_ENTRIES(swap_pair, lat, k);
}

/* Column j of work as the next projection will leave it, when it has taken column i out. */
static void sum_norm_afresh(lattice *lat, int i, int j)
{
    scalar mu = scalar_get(lat->coefficients, j, lat->parts);
    double sum = 0;
    for (int row = 0; row < lat->work_rows; row++) {
        scalar x = scalar_get(work_row(lat, row), i, lat->parts);
        scalar y = scalar_get(work_row(lat, row), j, lat->parts);
        y = (scalar){fma(x.im, mu.im, fma(x.re, -mu.re, y.re)),
                     fma(x.im, -mu.re, fma(x.re, -mu.im, y.im))};
        sum = real_add(sum, scalar_norm(y));
    }
    lat->norm[j] = lat->fresh_norm[j] = sum;
}

/* Takes the last projection off the later lengths, and sums afresh those that have gone stale. */
ALWAYS_INLINE void shorten_norms(lattice *lat, int i, int parts)
{
    double *norm = lat->norm, removed = norm[i];
    const double *fresh = lat->fresh_norm, *mu = lat->coefficients;
    int64_t stale = 0;
    for (int j = i + 1; j < lat->n; j++) {
        norm[j] = real_add(norm[j], -real_multiply(scalar_norm(scalar_get(mu, j, parts)), removed));
        stale += norm[j] < STALE_SHARE * fresh[j];
    }
    for (int j = i + 1; stale > 0 && j < lat->n; j++)
        if (norm[j] < STALE_SHARE * fresh[j])
            UNPRICED(sum_norm_afresh(lat, i, j));
}

static void own_shortening(lattice *lat, int i)
{
    FOR_ENTRIES(shorten_norms, lat, i);
}

/* Sets norm to the squared lengths of the columns of work. */
ALWAYS_INLINE void sum_norms(lattice *lat, double *restrict norm, int parts)
{
    memset(norm, 0, lat->n * sizeof *norm);
    for (int row = 0; row < lat->work_rows; row++) {
        const double *restrict w = work_row(lat, row);
        for (int j = 0; j < lat->n; j++)
            norm[j] = real_add(norm[j], scalar_norm(scalar_get(w, j, parts)));
    }
}

static void own_norms(lattice *lat)
{
    FOR_ENTRIES(sum_norms, lat, lat->norm);
}
