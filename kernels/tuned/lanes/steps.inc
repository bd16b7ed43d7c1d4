/* The steps of kernels/steps/ in lanes. A mask names the lanes that take one; in the others the
 * multiplier is zero, or the old value is kept. */

/* Either way, a half is left alone. */
ALWAYS_INLINE vec nearest_whole(vec x)
{
    if (IN_FLOATS)
        return vec_round(x);
    return vec_truncate(x + vec_with_sign(vec_splat((real)(0.5 - LANE_TIE_MARGIN)), x));
}

/* In doubles, the growth of a column is its u_entry_bound. In floats it is the sum of the squares
 * of all the terms that went into the column, which its rounding error is in proportion to. */
ALWAYS_INLINE vec grown(vec to, vec from, entry r, int parts)
{
    if (IN_FLOATS)
        return vec_fma(entry_norm(r, parts), from, to);
    return vec_fma(entry_size(r, parts), from, to);
}

ALWAYS_INLINE entry multiplier(const lanes *g, mask active, ptrdiff_t k, ptrdiff_t l)
{
    entry mu = entry_get(mu_row(g, k), l, g->parts);
    return (entry){vec_where(active, nearest_whole(mu.re)),
                   vec_where(active, nearest_whole(mu.im))};
}

ALWAYS_INLINE vec largest_part_of(entry x, int parts)
{
    return parts == 2 ? vec_max(vec_abs(x.re), vec_abs(x.im)) : vec_abs(x.re);
}

/* Of b_k -= r b_l, the coefficient itself and the accounts. `carry` or lanes_swap does the rest. */
ALWAYS_INLINE void begin_reduction(lanes *g, ptrdiff_t k, ptrdiff_t l, entry r, bool adjacent)
{
    int parts = g->parts;
    entry mu = entry_get(mu_row(g, k), l, parts);
    entry_set(mu_row(g, k), l, parts, (entry){mu.re - r.re, mu.im - r.im});
    mask acts = vec_less((vec){0}, entry_size(r, parts));
    g->growth[k] = grown(g->growth[k], g->growth[l], r, parts);
    add_where(acts, &g->counts.size_reductions, 1);
    add_where(acts, adjacent ? &g->counts.adjacent_flops : &g->counts.full_flops,
              g->update_cost + (real)(int)cost_mu_update(l));
#if !IN_FLOATS
    if (g->logs)
        log_update(g, k, l, r, acts);
#endif
}

ALWAYS_INLINE void carry(lanes *g, ptrdiff_t k, ptrdiff_t l, entry r)
{
    int parts = g->parts;
    vec *row = mu_row(g, k);
    const vec *above = mu_row(g, l);
    /* From the top, because the next size reduction waits for that entry. */
    for (ptrdiff_t j = l - 1; j >= 0; j--)
        entry_set(row, j, parts,
                  entry_axpy(entry_get(row, j, parts), entry_get(above, j, parts), r, parts));
    if (!g->logs)
        entries_axpy(transform_column(g, k), transform_column(g, l), r, g->n, parts);
    if (carries_basis(g))
        entries_axpy(basis_column(g, k), basis_column(g, l), r, g->m, parts);
}

/* In a small basis, a mispredicted branch costs more than a step that does nothing. */
ALWAYS_INLINE bool is_worth_taking(const lanes *g, mask where)
{
    return g->n <= BRANCHLESS_N || mask_bits(where);
}

/* This is known sooner than the multiplier is, so a wrong guess of the branch costs less. */
ALWAYS_INLINE bool may_reduce(const lanes *g, mask active, ptrdiff_t k, ptrdiff_t l)
{
    vec size = largest_part_of(entry_get(mu_row(g, k), l, g->parts), g->parts);
    return is_worth_taking(g, mask_both(active, vec_less(vec_splat((real)0.5), size)));
}

/* Returns the multiplier, for `carry` or lanes_swap. */
ALWAYS_INLINE entry reduce_neighbour(lanes *g, mask active, ptrdiff_t k)
{
#if !IN_FLOATS
    make_room_in_log(g);
#endif
    entry r = multiplier(g, active, k, k - 1);
    begin_reduction(g, k, k - 1, r, true);
    return r;
}

ALWAYS_INLINE void carry_unless_zero(lanes *g, ptrdiff_t k, entry r)
{
    if (is_worth_taking(g, vec_less((vec){0}, entry_size(r, g->parts))))
        carry(g, k, k - 1, r);
}

ALWAYS_INLINE void reduce_beyond_neighbour(lanes *g, mask active, ptrdiff_t k)
{
    for (ptrdiff_t l = k - 2; l >= 0; l--) {
        if (may_reduce(g, active, k, l)) {
            entry r = multiplier(g, active, k, l);
            begin_reduction(g, k, l, r, false);
            carry(g, k, l, r);
        }
    }
}

ALWAYS_INLINE void lanes_size_reduce(lanes *g, mask active, ptrdiff_t k, bool fully)
{
    carry_unless_zero(g, k, reduce_neighbour(g, active, k));
    if (fully)
        reduce_beyond_neighbour(g, active, k);
}

/* In floats, `growth` stands in for the guard. */
ALWAYS_INLINE void note_largest_mu(lanes *g, mask active, vec largest)
{
    if (!IN_FLOATS)
        g->largest_mu = vec_max(g->largest_mu, vec_where(active, largest));
}

/* Notes what guard_growth would see. */
ALWAYS_INLINE void watch_growth(lanes *g, mask active, ptrdiff_t k)
{
    vec largest = {0};
    for (ptrdiff_t l = 0; !IN_FLOATS && l < k; l++)
        largest = vec_max(largest, largest_part_of(entry_get(mu_row(g, k), l, g->parts), g->parts));
    note_largest_mu(g, active, largest);
}

ALWAYS_INLINE mask lovasz_fails(lanes *g, mask active, ptrdiff_t k)
{
    vec factor = g->delta - entry_norm(entry_get(mu_row(g, k), k - 1, g->parts), g->parts);
    add_where(active, &g->counts.tests, 1);
    return mask_both(active, vec_less(g->norm[k], factor * g->norm[k - 1]));
}

/* x new_mu + y share, rounded as swap_update_mu rounds it. */
ALWAYS_INLINE entry swapped_coefficient(entry x, entry y, entry new_mu, vec share, int parts)
{
    if (parts == 1)
        return (entry){vec_fma(y.re, share, x.re * new_mu.re), x.im};
    return (entry){vec_fma(y.re, share, vec_fnma(x.im, new_mu.im, x.re * new_mu.re)),
                   vec_fma(y.im, share, vec_fma(x.im, new_mu.re, x.re * new_mu.im))};
}

/* Takes r times the left from the right, and exchanges them. Returns the largest part of that
 * difference. */
ALWAYS_INLINE vec reduce_and_exchange(mask swaps, vec *left, vec *right, ptrdiff_t count, entry r,
                                      int parts)
{
    vec largest = {0};
    for (ptrdiff_t i = 0; i < count; i++) {
        entry x = entry_get(left, i, parts),
              y = entry_axpy(entry_get(right, i, parts), x, r, parts);
        entry_set(left, i, parts, entry_select(swaps, y, x));
        entry_set(right, i, parts, entry_select(swaps, x, y));
        largest = vec_max(largest, largest_part_of(y, parts));
    }
    return largest;
}

/* All but the first k - 1 entries of the two rows. */
ALWAYS_INLINE void swap_mu(lanes *g, mask swaps, ptrdiff_t k)
{
    int parts = g->parts;
    vec *row = mu_row(g, k), left = g->norm[k - 1], right = g->norm[k];
    entry mu = entry_get(row, k - 1, parts);
    vec new_left = right + entry_norm(mu, parts) * left, shrink = left / new_left;
    vec share = right / new_left;
    entry new_mu = {mu.re * shrink, -mu.im * shrink};
    g->norm[k - 1] = vec_select(swaps, new_left, left);
    g->norm[k] = vec_select(swaps, right * shrink, right);
    entry_set(row, k - 1, parts, entry_select(swaps, new_mu, mu));
    /* In the other lanes these leave x as it is, which is cheaper than selecting it. */
    new_mu = entry_select(swaps, new_mu, (entry){vec_splat(1), {0}});
    share = vec_where(swaps, share);
    vec *later = row + (2 * k - 1) * parts;
    for (ptrdiff_t i = k + 1; i < g->n; later += i++ * parts) {
        entry x = entry_get(later, 0, parts), y = entry_get(later, 1, parts);
        entry_set(later, 0, parts, swapped_coefficient(x, y, new_mu, share, parts));
        entry_set(later, 1, parts, entry_select(swaps, entry_axpy(x, mu, y, parts), y));
    }
    exchange_where(swaps, &g->growth[k - 1], &g->growth[k], 1);
    if (g->logs)
        exchange_where(swaps, &g->origin[k - 1], &g->origin[k], 1);
    add_where(swaps, &g->counts.swaps, 1);
    add_where(swaps, &g->counts.swap_flops, (real)(int)cost_swap(g->n, k));
}

/* The same passes apply the multiplier of reduce_neighbour. Returns what watch_growth would have
 * seen before the swap. */
ALWAYS_INLINE vec lanes_swap(lanes *g, mask swaps, ptrdiff_t k, entry r)
{
    int parts = g->parts;
    vec largest = reduce_and_exchange(swaps, mu_row(g, k - 1), mu_row(g, k), k - 1, r, parts);
    swap_mu(g, swaps, k);
    if (!g->logs)
        reduce_and_exchange(swaps, transform_column(g, k - 1), transform_column(g, k), g->n, r,
                            parts);
    if (carries_basis(g))
        reduce_and_exchange(swaps, basis_column(g, k - 1), basis_column(g, k), g->m, r, parts);
    return largest;
}

ALWAYS_INLINE vec lanes_insertion_point(lanes *g, mask active, ptrdiff_t k)
{
    int window = g->plan->settings->window, first = window ? max_int((int)k - window, 0) : 0;
    vec projection = g->norm[k], point = vec_splat((real)k);
    for (ptrdiff_t i = k - 1; i >= first; i--) {
        projection += entry_norm(entry_get(mu_row(g, k), i, g->parts), g->parts) * g->norm[i];
        point = vec_select(vec_less(projection, g->delta * g->norm[i]), vec_splat((real)i), point);
    }
    add_where(active, &g->counts.deep_tests, (real)(k - first));
    return point;
}
