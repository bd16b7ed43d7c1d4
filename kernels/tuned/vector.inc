/* The inner loops in x86 vectors of doubles. Complex entries lie as re, im, re, im, ... */
#include "kernels/steps/integers.h"
#include "kernels/tuned/isa.h"

enum {
    BLOCK = LANES == 8 ? 4 : 2, /* vectors in one pass down the rows of work, as registers allow */
    SPAN = 4 * LANES            /* doubles */
};

ALWAYS_INLINE vec lane_numbers(void)
{
    static const _Alignas(64) double numbers[PADDING] = {0, 1, 2, 3, 4, 5, 6, 7};
    return VEC(load)(numbers);
}

ALWAYS_INLINE vec repeat(double re, double im)
{
    return VEC(unpacklo)(VEC(set1)(re), VEC(set1)(im));
}

ALWAYS_INLINE vec negate_real_parts(vec x)
{
    return (vec)((vec_bits)x ^ (vec_bits)repeat(-0.0, 0.0));
}

/* j x */
ALWAYS_INLINE vec times_j(vec x)
{
    return negate_real_parts(exchange_parts(x));
}

ALWAYS_INLINE void axpy(double *y, const double *x, scalar r, int count, int parts)
{
    if (parts == 1) {
        vec factor = VEC(set1)(r.re);
        for (int i = 0; i < count; i += LANES)
            VEC(store)(y + i, VEC(fnmadd)(VEC(load)(x + i), factor, VEC(load)(y + i)));
        return;
    }
    vec factor = vec_splat(r.re), turned = negate_real_parts(vec_splat(r.im));
#pragma GCC unroll 8
    for (int i = 0; i < 2 * count; i += LANES) {
        vec from = VEC(load)(x + i);
        vec half = VEC(fnmadd)(from, factor, VEC(load)(y + i));
        VEC(store)(y + i, VEC(fnmadd)(exchange_parts(from), turned, half));
    }
}

/* Up to twice a span, in registers. */
typedef struct {
    vec of[2 * SPAN / LANES];
} span;

ALWAYS_INLINE void span_load(span *y, const double *from, int width)
{
    for (ptrdiff_t v = 0; v < width; v++)
        y->of[v] = VEC(load)(from + v * LANES);
}

ALWAYS_INLINE void span_store(double *to, const span *y, int width)
{
    for (ptrdiff_t v = 0; v < width; v++)
        VEC(store)(to + v * LANES, y->of[v]);
}

ALWAYS_INLINE void span_axpy(span *y, const double *x, scalar r, int width, int parts)
{
    vec factor = vec_splat(r.re), turned = negate_real_parts(vec_splat(r.im));
    for (ptrdiff_t v = 0; v < width; v++) {
        vec from = VEC(load)(x + v * LANES);
        y->of[v] = VEC(fnmadd)(from, factor, y->of[v]);
        if (parts == 2)
            y->of[v] = VEC(fnmadd)(exchange_parts(from), turned, y->of[v]);
    }
}

/* A bit for each double beyond +-limit. */
ALWAYS_INLINE uint32_t span_beyond(const span *x, double limit, int width)
{
    uint32_t bits = 0;
    for (int v = 0; v < width; v++)
        bits |= mask_bits(vec_less(vec_splat(limit), vec_abs(x->of[v]))) << v * LANES;
    return bits;
}

/* The first `count` multiples, on the doubles from `at` on after the start of a row of mu. */
ALWAYS_INLINE void span_subtract(const lattice *lat, span *y, int count, ptrdiff_t at, int width,
                                 int parts)
{
    for (const multiple *each = lat->multiples; each < lat->multiples + count; each++)
        span_axpy(y, each->source->mu + at, each->r, width, parts);
}

/* `wanted` has a bit for each double of the span that may need reducing. Returns the new count. */
ALWAYS_INLINE int reduce_span(lattice *lat, double *mu, int at, uint32_t wanted, int count,
                              int width, int parts)
{
    span x;
    span_load(&x, mu + at, width);
    span_subtract(lat, &x, count, at, width, parts);
    span_store(mu + at, &x, width);
    for (uint32_t bits; (bits = span_beyond(&x, 0.5, width) & wanted);) {
        size_t first_part = (__builtin_clz(bits) ^ 31) & -parts;
        int l = (int)((at + first_part) / parts);
        scalar r = nearest_integer(scalar_get(mu + at + first_part, 0, parts));
        lat->multiples[count] = (multiple){.r = r, .source = lat->column[l], .l = l};
        count += !is_zero(r);
        span_axpy(&x, lat->column[l]->mu + at, r, width, parts);
        span_store(mu + at, &x, width);
        wanted = (1U << first_part) - 1;
    }
    return count;
}

/* A span at a time from the right. A row of mu has zeros from its diagonal to the end of one. */
ALWAYS_INLINE int reduce_mu_row(lattice *lat, int k, int l, int parts)
{
    double *mu = lat->column[k]->mu;
    int end = (l + 1) * parts, at = (end - 1) & -SPAN, count = 0;
    uint32_t wanted = UINT32_MAX >> (32 - (end - at));
    if (end > 0 && end <= SPAN / 2)
        return reduce_span(lat, mu, 0, wanted, 0, SPAN / 2 / LANES, parts);
    for (; at >= 0; at -= SPAN, wanted = UINT32_MAX)
        count = reduce_span(lat, mu, at, wanted, count, SPAN / LANES, parts);
    return count;
}

ALWAYS_INLINE void subtract_multiples_at(lattice *lat, int k, int count, int at, int width,
                                         int parts)
{
    span y;
    span_load(&y, vector_of(lat, k) + at, width);
    span_subtract(lat, &y, count, lat->stride + at, width, parts);
    span_store(vector_of(lat, k) + at, &y, width);
}

ALWAYS_INLINE void subtract_multiples(lattice *lat, int k, int count, int parts)
{
    int at = 0, end = (lat->m + lat->n) * parts;
    for (; end - at > SPAN; at += 2 * SPAN)
        subtract_multiples_at(lat, k, count, at, 2 * SPAN / LANES, parts);
    if (at < end)
        subtract_multiples_at(lat, k, count, at, SPAN / LANES, parts);
}

ALWAYS_INLINE void subtract_rows_block(const lattice *lat, double *y, const double *r, int rows,
                                       int at, int width, int parts)
{
    span sum;
    span_load(&sum, y + at, width);
    for (int row = 0; row < rows; row++)
        span_axpy(&sum, work_row(lat, row) + at, scalar_get(r, row, parts), width, parts);
    span_store(y + at, &sum, width);
}

ALWAYS_INLINE void subtract_rows_of(const lattice *lat, double *y, const double *r, int rows,
                                    int count, int parts)
{
    int at = 0, left = (count * parts + LANES - 1) / LANES;
    for (; left >= 4; left -= 4, at += 4 * LANES)
        subtract_rows_block(lat, y, r, rows, at, 4, parts);
    if (left == 3)
        subtract_rows_block(lat, y, r, rows, at, 3, parts);
    else if (left == 2)
        subtract_rows_block(lat, y, r, rows, at, 2, parts);
    else if (left == 1)
        subtract_rows_block(lat, y, r, rows, at, 1, parts);
}

static void subtract_rows(const lattice *lat, double *y, const double *r, int rows, int count)
{
    FOR_ENTRIES(subtract_rows_of, lat, y, r, rows, count);
}

ALWAYS_INLINE int last_beyond(const double *x, int count, double limit, int parts)
{
    int end = count * parts, at = (end - 1) & -SPAN;
    uint32_t wanted = UINT32_MAX >> (32 - (end - at));
    for (; at >= 0; at -= SPAN, wanted = UINT32_MAX) {
        span part;
        span_load(&part, x + at, SPAN / LANES);
        uint32_t bits = span_beyond(&part, limit, SPAN / LANES);
        if (bits & wanted)
            return (at + 31 - __builtin_clz(bits & wanted)) >> (parts - 1);
    }
    return -1;
}

/* The two entries are neighbours in each row, so one narrow vector holds them at any width. */
ALWAYS_INLINE void swap_update_mu(lattice *lat, int k, const swap_map *map, int parts)
{
    column **rows = lat->column;
    int n = lat->n;
    if (parts == 1) {
        __m128d by_x = _mm_setr_pd(map->xx.re, map->yx.re);
        __m128d by_y = _mm_setr_pd(map->xy.re, map->yy.re);
        for (int i = k + 1; i < n; i++) {
            double *pair = rows[i]->mu + k - 1;
            __m128d sum = _mm_mul_pd(_mm_set1_pd(pair[0]), by_x);
            _mm_storeu_pd(pair, _mm_fmadd_pd(_mm_set1_pd(pair[1]), by_y, sum));
        }
        return;
    }
    __m256d by_x_re = _mm256_setr_pd(map->xx.re, map->xx.im, map->yx.re, map->yx.im);
    __m256d by_x_im = _mm256_setr_pd(-map->xx.im, map->xx.re, -map->yx.im, map->yx.re);
    __m256d by_y_re = _mm256_setr_pd(map->xy.re, map->xy.im, map->yy.re, map->yy.im);
    __m256d by_y_im = _mm256_setr_pd(-map->xy.im, map->xy.re, -map->yy.im, map->yy.re);
    for (int i = k + 1; i < n; i++) {
        double *pair = rows[i]->mu + 2 * (ptrdiff_t)(k - 1);
        __m256d sum = _mm256_mul_pd(_mm256_set1_pd(pair[0]), by_x_re);
        sum = _mm256_fmadd_pd(_mm256_set1_pd(pair[1]), by_x_im, sum);
        sum = _mm256_fmadd_pd(_mm256_set1_pd(pair[2]), by_y_re, sum);
        _mm256_storeu_pd(pair, _mm256_fmadd_pd(_mm256_set1_pd(pair[3]), by_y_im, sum));
    }
}

/* Step i on the `width` vectors that start `at` doubles into each row of work. Each vector is
 * loaded once, both to lose its part along column i - 1 and to meet column i. The block that holds
 * column i itself comes first, and finds norm[i] as its own product. */
ALWAYS_INLINE void project_block(lattice *lat, int i, int at, int width, bool removes, int parts)
{
    ptrdiff_t stride = lat->stride, pivot = (ptrdiff_t)i * parts - at;
    double *top = lat->work + at, *end = top + lat->work_rows * stride;
    double *found = lat->coefficients + at;
    vec by_re[BLOCK], by_im[BLOCK], mu[BLOCK], turned[BLOCK];
    for (ptrdiff_t v = 0; v < width; v++) {
        by_re[v] = by_im[v] = VEC(setzero)();
        mu[v] = VEC(load)(found + v * LANES);
        turned[v] = times_j(mu[v]);
    }
    for (double *row = top; row < end; row += stride) {
        vec y[BLOCK];
        for (ptrdiff_t v = 0; v < width; v++)
            y[v] = VEC(load)(row + v * LANES);
        if (removes) {
            vec x_re = vec_splat(row[pivot - parts]), x_im = vec_splat(row[pivot - 1]);
            for (ptrdiff_t v = 0; v < width; v++) {
                y[v] = VEC(fnmadd)(x_re, mu[v], y[v]);
                if (parts == 2)
                    y[v] = VEC(fnmadd)(x_im, turned[v], y[v]);
                VEC(store)(row + v * LANES, y[v]);
            }
        }
        vec x_re = vec_splat(row[pivot]), x_im = vec_splat(row[pivot + parts - 1]);
        for (ptrdiff_t v = 0; v < width; v++) {
            by_re[v] = VEC(fmadd)(x_re, y[v], by_re[v]);
            if (parts == 2)
                by_im[v] = VEC(fmadd)(x_im, y[v], by_im[v]);
        }
    }
    for (ptrdiff_t v = 0; parts == 2 && v < width; v++)
        by_re[v] = VEC(sub)(by_re[v], times_j(by_im[v]));
    if (pivot >= 0) {
        VEC(store)(found, by_re[0]);
        lat->norm[i] = found[pivot];
        mask later = vec_less(vec_splat((double)(pivot + parts - 1)), lane_numbers());
        by_re[0] = vec_select(later, by_re[0], (vec){0});
    }
    vec norm = vec_splat(lat->norm[i]);
    for (ptrdiff_t v = 0; v < width; v++)
        VEC(store)(found + v * LANES, VEC(div)(by_re[v], norm));
}

ALWAYS_INLINE void project_blocks(lattice *lat, int i, int at, int end, bool removes, int parts)
{
    for (; end - at > (BLOCK - 1) * LANES; at += BLOCK * LANES)
        project_block(lat, i, at, BLOCK, removes, parts);
    if (BLOCK > 3 && end - at > 2 * LANES)
        project_block(lat, i, at, BLOCK - 1, removes, parts);
    else if (BLOCK > 2 && end - at > LANES)
        project_block(lat, i, at, 2, removes, parts);
    else if (end > at)
        project_block(lat, i, at, 1, removes, parts);
}

ALWAYS_INLINE void project_entries(lattice *lat, int i, int parts)
{
    if (i == 0)
        project_blocks(lat, 0, 0, lat->n * parts, false, parts);
    else
        project_blocks(lat, i, i * parts & -LANES, lat->n * parts, true, parts);
    column *const *columns = lat->column;
    const double *found = lat->coefficients;
    for (ptrdiff_t j = i + 1, n = lat->n; j < n; j++)
        memcpy(columns[j]->mu + (ptrdiff_t)i * parts, found + j * parts, parts * sizeof *found);
}

/* Entry `row` of each of the columns that fill a vector. */
ALWAYS_INLINE void transpose_entries(double *to, const double *const *b, ptrdiff_t row, int parts)
{
    vec x = {0};
    for (int lane = 0; parts == 1 && lane < LANES; lane++)
        x[lane] = b[lane][row];
    VEC(store)(to, parts == 2 ? load_entries(b, 2 * row) : x);
}

enum {
    TRANSPOSED_DOUBLES = LANES
};

#include "kernels/steps/common_steps.inc"
