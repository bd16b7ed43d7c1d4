/* Algorithm 2 for small n, with its own code for each k. Every loop then has a fixed length, and
 * the Lovasz test is the only branch left to mispredict. */

typedef struct {
    pair mu[UNROLLED_N][UNROLLED_N], norm[UNROLLED_N];
    int order[UNROLLED_N];
} small_gso;

/* One iteration; true if it swapped. */
ALWAYS_INLINE bool unrolled_step(walker *w, small_gso *g, int k, int n)
{
    pair row[UNROLLED_N], new_left;
    pair r = pair_round(g->mu[k][k - 1]), z = g->mu[k][k - 1] - r;
    bool swaps = must_swap(w, z, g->norm[k - 1], g->norm[k], &new_left);
    log_step(w, r, g->order, k, k - 1, true);
    for (int j = 0; j < k - 1; j++)
        row[j] = pair_axpy(g->mu[k][j], g->mu[k - 1][j], r);
    if (swaps) {
        pair new_z = g->mu[k][k - 1] = swap_lengths(w, g->norm, g->order, k, n, z, new_left);
        for (int j = 0; j < k - 1; j++) {
            g->mu[k][j] = g->mu[k - 1][j];
            g->mu[k - 1][j] = row[j];
        }
        for (int i = k + 1; i < n; i++)
            swap_update_pair(&g->mu[i][k - 1], z, new_z);
        return true;
    }
    g->mu[k][k - 1] = z;
#pragma GCC unroll 16
    for (int l = k - 2; l >= 0; l--) {
        r = pair_round(row[l]);
        g->mu[k][l] = row[l] - r;
        w->max_residual = _mm_max_pd(w->max_residual, pair_abs(g->mu[k][l]));
        log_step(w, r, g->order, k, l, false);
        for (int j = 0; j < l; j++)
            row[j] = pair_axpy(row[j], g->mu[l][j], r);
    }
    return false;
}

/* After each swap there is room in the log for a whole walk up to n. */
#define AT(k, before)                                                      \
    at_##k : __attribute__((unused));                                      \
    if ((k) == n)                                                          \
        goto done;                                                         \
    if (unrolled_step(&w, g, k, n)) {                                      \
        if (__builtin_expect(w.next > full || w.tests > check_at, 0)) {    \
            if (!walk_may_go_on(room, w, g->norm, found) || w.next > full) \
                return false;                                              \
            check_at = w.tests + iterations_between_checks(n);             \
        }                                                                  \
        goto at_##before;                                                  \
    }

/* False if the result cannot stand, or the run is too long for the log. */
ALWAYS_INLINE bool unrolled_walk(const walk_scratch *room, small_gso *g, walk_result *found, int n)
{
    uint64_t check_at = iterations_between_checks(n);
    const logged_step *full = room->log + walk_log_capacity(n) - n * n / 2 - 2;
    walker w = walker_start(room);
    for (int k = 0; k < n; k++)
        g->order[k] = k;
    /* clang-format off */
    AT(1, 1) AT(2, 1) AT(3, 2) AT(4, 3) AT(5, 4) AT(6, 5)
    AT(7, 6) AT(8, 7) AT(9, 8) AT(10, 9) AT(11, 10)
    _Static_assert(UNROLLED_N == 12, "there is a label above for each k");
    /* clang-format on */
done:
    found->order = g->order;
    walker_finish(room, &w, g->norm, found);
    return true;
}

ALWAYS_INLINE bool walk_unrolled(const walk_scratch *room, const double *basis, destination target,
                                 walk_result *found, int n)
{
    small_gso g;
    pair *rows[UNROLLED_N];
    for (int k = 0; k < UNROLLED_N; k++)
        rows[k] = g.mu[k];
    if (!factorise_by_cholesky(room, basis, g.norm, rows, found))
        return false;
    bool walked = n == 4   ? unrolled_walk(room, &g, found, 4)
                  : n == 8 ? unrolled_walk(room, &g, found, 8)
                           : unrolled_walk(room, &g, found, n);
    return walked && replay_all(room, basis, found, target);
}
