/* Algorithm 2, or its effective form, for any n. A row of mu holds zeros from its diagonal on, and
 * is size-reduced CHUNK entries at a time, in registers and without a branch on each entry. */

enum {
    CHUNK_VECTORS = 2 * CHUNK / LANES
};

typedef struct {
    vec largest_mu; /* of the rows that passed, if it skips */
    pair **mu, *norm;
    int *order;
    bool skips; /* the size reductions beyond the neighbour */
} wide_gso;

ALWAYS_INLINE vec largest_in_chunk(const span *x)
{
    vec largest = vec_abs(x->of[0]);
    for (int v = 1; v < CHUNK_VECTORS; v++)
        largest = vec_max(largest, vec_abs(x->of[v]));
    return largest;
}

ALWAYS_INLINE double largest_lane(vec x)
{
    double largest = x[0];
    for (int lane = 1; lane < LANES; lane++)
        largest = max_real(largest, x[lane]);
    return largest;
}

/* Entry e of a chunk is in vector e / 2 of x. It and those before it lose their multiples of the
 * row at l. */
ALWAYS_INLINE void reduce_entry_of_chunk(walker *w, const wide_gso *g, __m256d *x, int k, int l,
                                         int e)
{
    const double *source = (const double *)g->mu[l];
    __m256d whole = _mm256_round_pd(x[e / 2], _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    __m256d re = e % 2 ? _mm256_permute4x64_pd(whole, 0xaa) : _mm256_permute4x64_pd(whole, 0);
    __m256d im = e % 2 ? _mm256_permute4x64_pd(whole, 0xff) : _mm256_permute4x64_pd(whole, 0x55);
    im = _mm256_xor_pd(im, _mm256_setr_pd(0.0, -0.0, 0.0, -0.0));
    x[e / 2] = e % 2 ? _mm256_blend_pd(x[e / 2], x[e / 2] - whole, 12)
                     : _mm256_blend_pd(x[e / 2], x[e / 2] - whole, 3);
    for (ptrdiff_t v = (e + 1) / 2 - 1; v >= 0; v--) {
        __m256d from = _mm256_load_pd(source + 2 * (l - e + 2 * v));
        x[v] = _mm256_fmadd_pd(_mm256_permute_pd(from, 5), im, _mm256_fnmadd_pd(from, re, x[v]));
    }
    w->next->source = source;
    log_step(w, e % 2 ? _mm256_extractf128_pd(whole, 1) : _mm256_castpd256_pd128(whole), g->order,
             k, l, false);
}

/* Entries `base` to base + CHUNK - 1 of row k. The steps from `first` on were taken further right,
 * and are applied here first. If it needs nothing more, its sizes go into `untouched`. */
ALWAYS_INLINE void reduce_chunk(walker *w, const wide_gso *g, const logged_step *first, int k,
                                int base, vec *untouched)
{
    double *row = (double *)(g->mu[k] + base);
    span x;
    span_load(&x, row, CHUNK_VECTORS);
    for (const logged_step *step = first; step < w->next; step++)
        span_axpy(&x, step->source + 2 * (ptrdiff_t)base, step->r, CHUNK_VECTORS, 2);
    span_store(row, &x, CHUNK_VECTORS);
    vec sizes = largest_in_chunk(&x);
    if (!mask_bits(vec_less(vec_splat(0.5), sizes))) {
        *untouched = vec_max(*untouched, sizes);
        return;
    }
    __m256d two[CHUNK / 2], largest = {0};
    for (ptrdiff_t v = 0; v < CHUNK / 2; v++)
        two[v] = _mm256_load_pd(row + 4 * v);
#pragma GCC unroll 8
    for (int e = CHUNK - 1; e >= 0; e--)
        if (base + e <= k - 2)
            reduce_entry_of_chunk(w, g, two, k, base + e, e);
    for (ptrdiff_t v = 0; v < CHUNK / 2; v++) {
        _mm256_store_pd(row + 4 * v, two[v]);
        largest = _mm256_max_pd(largest, _mm256_andnot_pd(_mm256_set1_pd(-0.0), two[v]));
    }
    w->max_residual = _mm_max_pd(w->max_residual, _mm_max_pd(_mm256_castpd256_pd128(largest),
                                                             _mm256_extractf128_pd(largest, 1)));
}

ALWAYS_INLINE void reduce_chunks(walker *w, const wide_gso *g, const logged_step *first, int k)
{
    vec untouched = {0};
    for (int base = (k - 2) & -CHUNK; base >= 0; base -= CHUNK)
        reduce_chunk(w, g, first, k, base, &untouched);
    pair halves[LANES / 2];
    memcpy(halves, &untouched, sizeof halves);
    for (int i = 0; i < LANES / 2; i++)
        w->max_residual = _mm_max_pd(w->max_residual, halves[i]);
}

ALWAYS_INLINE void watch_row(wide_gso *g, int k)
{
    for (int base = (k - 1) & -CHUNK; base >= 0; base -= CHUNK) {
        span x;
        span_load(&x, (const double *)(g->mu[k] + base), CHUNK_VECTORS);
        g->largest_mu = vec_max(g->largest_mu, largest_in_chunk(&x));
    }
}

/* One iteration; true if it swapped. */
ALWAYS_INLINE bool wide_step(walker *w, wide_gso *g, int k, int n)
{
    pair *row = g->mu[k], *above = g->mu[k - 1], new_left;
    pair r = pair_round(row[k - 1]), z = row[k - 1] - r;
    const logged_step *first = w->next;
    bool swaps = must_swap(w, z, g->norm[k - 1], g->norm[k], &new_left);
    w->next->source = (const double *)above;
    log_step(w, r, g->order, k, k - 1, true);
    if ((swaps || g->skips) && w->next > first)
        axpy((double *)row, (const double *)above, (scalar){r[0], r[1]}, k - 1, 2);
    if (!swaps) {
        row[k - 1] = z;
        if (g->skips)
            watch_row(g, k);
        else
            reduce_chunks(w, g, first, k);
        return false;
    }
    pair new_z = swap_lengths(w, g->norm, g->order, k, n, z, new_left);
    row[k - 1] = _mm_setzero_pd();
    above[k - 1] = new_z;
    g->mu[k - 1] = row;
    g->mu[k] = above;
    for (int i = k + 1; i < n; i++)
        swap_update_pair(g->mu[i] + k - 1, z, new_z);
    return true;
}

/* Apart from the replay, so that the loop has the registers to itself. Goes on from k until it is
 * done, the log is full or a check is due, and returns the k that it has come to. */
ALWAYS_INLINE int wide_loop_of(const walk_scratch *room, walker *state, wide_gso *gso, int k,
                               bool skips)
{
    walker w = *state;
    wide_gso g = *gso;
    int n = room->plan->n;
    const logged_step *full = room->log + walk_log_capacity(n) - n - 1;
    uint64_t check_at = w.tests + iterations_between_checks(n);
    g.skips = skips;
    while (k < n && w.tests < check_at && w.next <= full)
        k = wide_step(&w, &g, k, n) ? max_int(k - 1, 1) : k + 1;
    *state = w;
    *gso = g;
    return k;
}

static __attribute__((noinline)) int wide_loop(const walk_scratch *room, walker *w, wide_gso *g,
                                               int k)
{
    return g->skips ? wide_loop_of(room, w, g, k, true) : wide_loop_of(room, w, g, k, false);
}

static bool walk_wide(const walk_scratch *room, const double *basis, destination target,
                      walk_result *found)
{
    int m = room->plan->m, n = room->plan->n;
    wide_gso g = {.mu = (pair **)room->rows,
                  .norm = (pair *)room->norm,
                  .order = room->order,
                  .skips = skips_reductions(room->plan)};
    for (int k = 0; k < n; k++) {
        g.order[k] = k;
        g.mu[k] = (pair *)(room->mu + k * odd_lines(2 * walk_row_entries(n)));
        memset(g.mu[k] + k, 0, (walk_row_entries(n) - k) * sizeof(pair));
    }
    found->order = g.order;
    if (!factorise_by_cholesky(room, basis, g.norm, g.mu, found))
        return false;
    walker w = walker_start(room);
    uint64_t replayed = 0;
    int k = wide_loop(room, &w, &g, 1);
    replay_begin(room, basis, m, n);
    while (k < n) {
        replayed += w.next - room->log;
        replay(room, room->log, (int)(w.next - room->log), m, n);
        w.next = room->log;
        found->largest_mu = largest_lane(g.largest_mu);
        if (!walk_may_go_on(room, w, g.norm, found))
            return false;
        k = wide_loop(room, &w, &g, k);
    }
    found->largest_mu = largest_lane(g.largest_mu);
    walker_finish(room, &w, g.norm, found);
    found->counts[COUNT_SIZE_REDUCTIONS] += replayed;
    return replay_end(room, found, target, m, n);
}
