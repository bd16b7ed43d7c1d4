/* Moves matrices between the caller's arrays and the lanes, a square of numbers at a time. */

enum {
    ALL_LANES = (1 << LANES) - 1
};

typedef real loose_vec __attribute__((vector_size(sizeof(vec)), aligned(sizeof(real))));

ALWAYS_INLINE void transpose_square(vec *x)
{
#pragma GCC unroll 4
    for (int round = 0; round < __builtin_ctz(LANES); round++) {
        vec mixed[LANES];
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < LANES / 2; i++)
            vec_interleave(x[i], x[i + LANES / 2], mixed + 2 * i);
#pragma GCC unroll 16
        for (int i = 0; i < LANES; i++)
            x[i] = mixed[i];
    }
}

/* A prefetch past the end of the batch does no harm. */
ALWAYS_INLINE void prefetch_next_group(const real *place, ptrdiff_t size)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the pointer may be out of bounds */
    __builtin_prefetch((const void *)((uintptr_t)place + LANES * size * sizeof *place), 0, 2);
}

/* The last square overlaps the one before it. */
ALWAYS_INLINE ptrdiff_t square_start(ptrdiff_t at, ptrdiff_t size)
{
    return at + LANES <= size ? at : size - LANES;
}

/* Spare lanes repeat the first matrix, so that they add no steps. `copy` may be NULL. */
ALWAYS_INLINE void load_squares(vec *to, vec *copy, const real *matrices, int count, ptrdiff_t size)
{
    const real *from[LANES];
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
        from[lane] = matrices + (lane < count ? lane : 0) * size;
    for (ptrdiff_t i = 0; size < LANES && i < size; i++) {
        for (int lane = 0; lane < LANES; lane++)
            to[i][lane] = from[lane][i];
        if (copy)
            copy[i] = to[i];
    }
    for (ptrdiff_t at = 0; size >= LANES && at < size; at += LANES) {
        vec x[LANES];
        ptrdiff_t start = square_start(at, size);
#pragma GCC unroll 16
        for (int lane = 0; lane < LANES; lane++) {
            x[lane] = *(const loose_vec *)(from[lane] + start);
            prefetch_next_group(from[lane] + start, size);
        }
        transpose_square(x);
#pragma GCC unroll 16
        for (int i = 0; i < LANES; i++) {
            to[start + i] = x[i];
            if (copy)
                copy[start + i] = x[i];
        }
    }
}

static __attribute__((noinline)) void load_any(vec *to, vec *copy, const real *matrices, int count,
                                               ptrdiff_t size)
{
    load_squares(to, copy, matrices, count, size);
}

/* A full group of a fixed shape has all its addresses at constant distances. */
ALWAYS_INLINE void load_lanes(const lanes *g, vec *to, vec *copy, const lane_group *group)
{
    if (g->is_fixed && group->count == LANES)
        load_squares(to, copy, group->bases, LANES, g->m * g->n * g->parts);
    else
        load_any(to, copy, group->bases, group->count, g->m * g->n * g->parts);
}

/* Writes the lanes that have a bit in `done`. */
ALWAYS_INLINE void store_squares(real *matrices, const vec *from, unsigned done, ptrdiff_t size)
{
    for (int lane = 0; size < LANES && lane < LANES; lane++)
        for (ptrdiff_t i = 0; done >> lane & 1 && i < size; i++)
            matrices[lane * size + i] = from[i][lane];
    for (ptrdiff_t at = 0; size >= LANES && at < size; at += LANES) {
        vec x[LANES];
        ptrdiff_t start = square_start(at, size);
#pragma GCC unroll 16
        for (int i = 0; i < LANES; i++)
            x[i] = from[start + i];
        transpose_square(x);
#pragma GCC unroll 16
        for (int lane = 0; lane < LANES; lane++) {
            if (done >> lane & 1)
                *(loose_vec *)(matrices + lane * size + start) = x[lane];
            prefetch_next_group(matrices + lane * size + start, size);
        }
    }
}

static __attribute__((noinline)) void store_any(real *matrices, const vec *from, unsigned done,
                                                ptrdiff_t size)
{
    store_squares(matrices, from, done, size);
}

ALWAYS_INLINE void store_matrices(const lanes *g, real *matrices, const vec *from, unsigned done,
                                  ptrdiff_t size)
{
    if (g->is_fixed && done == ALL_LANES)
        store_squares(matrices, from, ALL_LANES, size);
    else
        store_any(matrices, from, done, size);
}

/* The empty asm keeps the compiler from turning these loops into calls, which cost more. */
ALWAYS_INLINE void begin_transform(lanes *g)
{
#pragma GCC unroll 8
    for (ptrdiff_t i = 0; i < g->n * g->n * g->parts; i++) {
        g->transform[i] = (vec){0};
        __asm__("" ::: "memory");
    }
    for (ptrdiff_t k = 0; k < g->n; k++)
        transform_column(g, k)[k * g->parts] = vec_splat(1);
}

ALWAYS_INLINE void copy_basis_to_work(lanes *g)
{
#pragma GCC unroll 8
    for (ptrdiff_t i = 0; i < g->m * g->n * g->parts; i++) {
        g->work[i] = g->basis[i];
        __asm__("" ::: "memory");
    }
}

/* Entries `row` to row + count - 1 of column k of B U. */
ALWAYS_INLINE void form_entries(lanes *g, ptrdiff_t k, ptrdiff_t row, int count)
{
    int parts = g->parts;
    entry sum[4] = {{{0}, {0}}};
    for (ptrdiff_t j = 0; j < g->n; j++) {
        entry u = entry_get(transform_column(g, k), j, parts);
        for (int i = 0; i < count; i++) {
            entry b = entry_get(basis_column(g, j), row + i, parts);
            sum[i].re = vec_fma(b.re, u.re, sum[i].re);
            if (parts == 2)
                sum[i] = (entry){vec_fnma(b.im, u.im, sum[i].re),
                                 vec_fma(b.im, u.re, vec_fma(b.re, u.im, sum[i].im))};
        }
    }
    for (int i = 0; i < count; i++)
        entry_set(work_column(g, k), row + i, parts, sum[i]);
}

ALWAYS_INLINE void form_product_in_work(lanes *g)
{
    for (ptrdiff_t k = 0; k < g->n; k++) {
        for (ptrdiff_t row = 0; row + 4 <= g->m; row += 4)
            form_entries(g, k, row, 4);
        for (ptrdiff_t row = g->m & -4; row < g->m; row++)
            form_entries(g, k, row, 1);
    }
}
