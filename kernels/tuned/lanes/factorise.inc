/* The factorisations of kernels/steps/ in lanes. Each starts from B in work. */

ALWAYS_INLINE vec squared_length(const vec *x, ptrdiff_t count, int parts)
{
    vec re = {0}, im = {0};
    for (ptrdiff_t i = 0; i < count; i++) {
        entry e = entry_get(x, i, parts);
        re = vec_fma(e.re, e.re, re);
        im = parts == 2 ? vec_fma(e.im, e.im, im) : im;
    }
    return re + im;
}

/* The four real products of conj(x) y are summed apart. */
typedef struct {
    entry by_re, by_im;
} products;

ALWAYS_INLINE void add_products(products *sums, entry x, entry y, int parts)
{
    sums->by_re.re = vec_fma(x.re, y.re, sums->by_re.re);
    if (parts == 2) {
        sums->by_re.im = vec_fma(x.re, y.im, sums->by_re.im);
        sums->by_im =
            (entry){vec_fma(x.im, y.re, sums->by_im.re), vec_fma(x.im, y.im, sums->by_im.im)};
    }
}

ALWAYS_INLINE entry total_of(products sums)
{
    return (entry){sums.by_re.re + sums.by_im.im, sums.by_re.im - sums.by_im.re};
}

/* x^H y */
ALWAYS_INLINE entry lanes_inner_product(const vec *x, const vec *y, ptrdiff_t count, int parts)
{
    products sums = {{{0}, {0}}, {{0}, {0}}};
    for (ptrdiff_t i = 0; i < count; i++)
        add_products(&sums, entry_get(x, i, parts), entry_get(y, i, parts), parts);
    return total_of(sums);
}

ALWAYS_INLINE void lanes_project(lanes *g, ptrdiff_t i)
{
    int parts = g->parts;
    const vec *q = work_column(g, i);
    vec norm = g->norm[i] = squared_length(q, g->m, parts);
    for (ptrdiff_t j = i + 1; j < g->n; j++) {
        entry sum = lanes_inner_product(q, work_column(g, j), g->m, parts);
        entry_set(mu_row(g, j), i, parts, (entry){sum.re / norm, sum.im / norm});
    }
    for (ptrdiff_t j = i + 1; j < g->n; j++) {
        vec *b = work_column(g, j);
        entry mu = entry_get(mu_row(g, j), i, parts);
        for (ptrdiff_t row = 0; row < g->m; row++)
            entry_set(b, row, parts,
                      entry_axpy(entry_get(b, row, parts), mu, entry_get(q, row, parts), parts));
    }
}

/* All that goes with a column but its row of mu, its length and its column of work. */
ALWAYS_INLINE void exchange_vectors(lanes *g, mask where, ptrdiff_t i, ptrdiff_t k)
{
    exchange_where(where, &g->growth[i], &g->growth[k], 1);
    if (g->logs)
        exchange_where(where, &g->origin[i], &g->origin[k], 1);
    else
        exchange_where(where, transform_column(g, i), transform_column(g, k), g->n * g->parts);
    if (carries_basis(g))
        exchange_where(where, basis_column(g, i), basis_column(g, k), g->m * g->parts);
}

ALWAYS_INLINE void lanes_pivot(lanes *g, ptrdiff_t i)
{
    const real share = (real)(1 - LANE_TIE_MARGIN);
    vec shortest = vec_splat((real)i), to_beat = g->norm[i] * share;
    for (ptrdiff_t j = i + 1; j < g->n; j++) {
        mask shorter = vec_less(g->norm[j], to_beat);
        shortest = vec_select(shorter, vec_splat((real)j), shortest);
        to_beat = vec_select(shorter, g->norm[j] * share, to_beat);
    }
    add_where(vec_less(vec_splat((real)i), shortest), &g->counts.sort_swaps, 1);
    for (ptrdiff_t j = i + 1; j < g->n; j++) {
        mask chosen = vec_equal(shortest, vec_splat((real)j));
        if (!mask_bits(chosen))
            continue;
        exchange_vectors(g, chosen, i, j);
        exchange_where(chosen, work_column(g, i), work_column(g, j), g->m * g->parts);
        exchange_where(chosen, mu_row(g, i), mu_row(g, j), i * g->parts);
        exchange_where(chosen, &g->norm[i], &g->norm[j], 1);
        exchange_where(chosen, &g->fresh_norm[i], &g->fresh_norm[j], 1);
    }
}

ALWAYS_INLINE vec fresh_norm(const lanes *g, ptrdiff_t j)
{
    vec sum = {0};
    for (ptrdiff_t row = 0; row < g->m; row++)
        sum += entry_norm(entry_get(work_column(g, j), row, g->parts), g->parts);
    return sum;
}

ALWAYS_INLINE void lanes_shorten_later_norms(lanes *g, ptrdiff_t i)
{
    for (ptrdiff_t j = i + 1; j < g->n; j++) {
        g->norm[j] -= entry_norm(entry_get(mu_row(g, j), i, g->parts), g->parts) * g->norm[i];
        mask stale = vec_less(g->norm[j], (real)STALE_SHARE * g->fresh_norm[j]);
        if (mask_bits(stale)) {
            g->fresh_norm[j] = vec_select(stale, fresh_norm(g, j), g->fresh_norm[j]);
            g->norm[j] = vec_select(stale, g->fresh_norm[j], g->norm[j]);
        }
    }
}

ALWAYS_INLINE void lanes_gso(lanes *g, bool sorted)
{
    for (ptrdiff_t j = 0; sorted && j < g->n; j++)
        g->norm[j] = g->fresh_norm[j] = fresh_norm(g, j);
    for (ptrdiff_t i = 0; i < g->n; i++) {
        if (sorted)
            lanes_pivot(g, i);
        lanes_project(g, i);
        if (sorted)
            lanes_shorten_later_norms(g, i);
    }
}

/* Takes column i - 1 out of `width` columns from j on, given their products with it, and finds
 * their products with column i. Each entry is loaded once for both. */
ALWAYS_INLINE void project_columns(const lanes *g, ptrdiff_t i, ptrdiff_t j, entry *sum, int width)
{
    int parts = g->parts;
    const vec *before = work_column(g, i - 1), *q = work_column(g, i);
    entry mu[2];
    products sums[2];
    for (int c = 0; c < width; c++) {
        mu[c] = (entry){sum[c].re / g->norm[i - 1], sum[c].im / g->norm[i - 1]};
        sums[c] = (products){{{0}, {0}}, {{0}, {0}}};
        entry_set(mu_row(g, j + c), i - 1, parts, mu[c]);
    }
#pragma GCC unroll 2
    for (ptrdiff_t row = 0; row < g->m; row++) {
        entry x = entry_get(before, row, parts), y[2];
        for (int c = 0; c < width; c++)
            y[c] = entry_axpy(entry_get(work_column(g, j + c), row, parts), mu[c], x, parts);
        for (int c = 0; c < width; c++)
            entry_set(work_column(g, j + c), row, parts, y[c]);
        x = entry_get(q, row, parts);
        for (int c = 0; c < width; c++)
            add_products(&sums[c], x, y[c], parts);
    }
    for (int c = 0; c < width; c++)
        sum[c] = total_of(sums[c]);
}

ALWAYS_INLINE void finish_columns(const lanes *g, ptrdiff_t j, int width)
{
    entry sum[2];
    for (int c = 0; c < width; c++)
        sum[c] = lanes_inner_product(g->work, work_column(g, j + c), g->m, g->parts);
    for (ptrdiff_t i = 1; i <= j; i++)
        project_columns(g, i, j, sum, width);
    g->norm[j] = sum[0].re;
    if (width == 2) {
        project_columns(g, j + 1, j + 1, sum + 1, 1);
        g->norm[j + 1] = sum[1].re;
    }
}

ALWAYS_INLINE void gso_by_columns_of(const stage_plan *plan, void *scratch, int parts)
{
    lanes g;
    g.m = plan->m;
    g.n = plan->n;
    g.parts = parts;
    place_lanes(&g, scratch);
    if (g.n % 2)
        finish_columns(&g, 0, 1);
    for (ptrdiff_t j = g.n % 2; j < g.n; j += 2)
        finish_columns(&g, j, 2);
}

/* The same sums as lanes_gso, but two columns take all their steps while they are in the cache. */
static __attribute__((noinline)) void lanes_gso_by_columns(const stage_plan *plan, void *scratch)
{
    FOR_ENTRIES(gso_by_columns_of, plan, scratch);
}

/* b_i^H b_j, as form_gram rounds it for i >= j. */
ALWAYS_INLINE entry gram_entry(const lanes *g, ptrdiff_t i, ptrdiff_t j)
{
    entry sum = {{0}, {0}};
    for (ptrdiff_t row = 0; row < g->m; row++) {
        entry x = entry_get(work_column(g, i), row, g->parts);
        sum = entry_axpy(sum, entry_get(work_column(g, j), row, g->parts), (entry){-x.re, x.im},
                         g->parts);
    }
    return sum;
}

ALWAYS_INLINE void lanes_cholesky(lanes *g)
{
    int parts = g->parts;
    for (ptrdiff_t j = 0; j < g->n; j++)
        g->norm[j] = g->fresh_norm[j] = gram_entry(g, j, j).re;
    for (ptrdiff_t i = 0; i < g->n; i++) {
        give_up_unless(g, vec_less((real)TRUSTED_SHARE * g->fresh_norm[i], g->norm[i]));
        for (ptrdiff_t j = i + 1; j < g->n; j++) {
            entry sum = gram_entry(g, j, i);
            sum.im = -sum.im;
            for (ptrdiff_t l = 0; l < i; l++) {
                entry mu = entry_get(mu_row(g, i), l, parts);
                sum = entry_axpy(sum, entry_get(mu_row(g, j), l, parts),
                                 (entry){mu.re * g->norm[l], -mu.im * g->norm[l]}, parts);
            }
            entry mu = {sum.re / g->norm[i], sum.im / g->norm[i]};
            entry_set(mu_row(g, j), i, parts, mu);
            g->norm[j] -= entry_norm(mu, parts) * g->norm[i];
        }
    }
}
