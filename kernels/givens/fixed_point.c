/* The Givens form in words of up to 32 bits, bit for bit as docs/hardware.md defines it. */
#include "kernels/givens/givens.h"
#include "kernels/steps/precision.h"

/* Three products of words, or a square times delta, may pass 64 bits. */
__extension__ typedef __int128 long_word;

/* Up to here, cancellation in the columns that were carried along is harmless. */
enum {
    LARGEST_CARRIED_U = 256
};

typedef struct {
    int64_t re, im;
} word_pair;

static word_pair words_of(scalar x)
{
    return (word_pair){(int64_t)x.re, (int64_t)x.im};
}

static void note_size(uint64_t *largest, scalar x)
{
    uint64_t size = (uint64_t)(int64_t)max_real(fabs(x.re), fabs(x.im));
    *largest = size > *largest ? size : *largest;
}

static inline double saturate(long_word x, int word_length, uint64_t *clips)
{
    int64_t most = (INT64_C(1) << (word_length - 1)) - 1;
    if (x <= most && x >= -most - 1)
        return (double)(int64_t)x;
    ++*clips;
    return (double)(x > 0 ? most : -most - 1);
}

double quantise(double x, int fraction_bits, int word_length, uint64_t *clips)
{
    /* Anything past the bound clips, and the bound keeps the cast defined. */
    double bound = 0x1p32, v = max_real(-bound, min_real(scalbn(x, fraction_bits), bound));
    double whole = floor(v);
    return saturate((int64_t)whole + (v - whole >= 0.5), word_length, clips);
}

static void quantise_entries(lattice *lat, scalar *x, int count, int fraction_bits)
{
    uint64_t *clips = &record_of(lat)->input_clips;
    for (int i = 0; i < count; i++)
        x[i] = (scalar){quantise(x[i].re, fraction_bits, lat->settings->word_length, clips),
                        quantise(x[i].im, fraction_bits, lat->settings->word_length, clips)};
}

void quantise_factors(lattice *lat)
{
    const kernel_settings *settings = lat->settings;
    givens_record *record = record_of(lat);
    record->largest_r = record->largest_u = 1;
    for (ptrdiff_t k = 0; k < lat->n; k++) {
        scalar *r = record->in.r + k * lat->n;
        quantise_entries(lat, r, (int)k + 1, fraction_bits(settings) + lat->exponent);
        for (int i = 0; i <= k; i++)
            note_size(&record->largest_r, r[i]);
    }
    quantise_entries(lat, record->in.qh, lat->n * settings->qh_columns,
                     settings->word_length - ROTATION_INTEGER_BITS);
}

void restore_product(lattice *lat, const double *basis)
{
    if (record_of(lat)->u_clips > 0 || record_of(lat)->largest_u > LARGEST_CARRIED_U)
        form_precise_product(lat, basis);
}

/* The nearest integer to x / d, halves towards zero. */
static int64_t multiplier(int64_t x, int64_t d)
{
    int64_t twice = 2 * (x < 0 ? -x : x), size = twice <= d ? 0 : (twice + d - 1) / (2 * d);
    return x < 0 ? -size : size;
}

/* x - q y for `count` entries, into `out`, which may be x. Returns how many parts were clipped. */
static uint64_t subtract_words(scalar *out, const scalar *x, const scalar *y, word_pair q,
                               int count, int word_length)
{
    uint64_t clips = 0;
    for (int i = 0; i < count; i++) {
        word_pair to = words_of(x[i]), from = words_of(y[i]);
        long_word re = to.re - (long_word)q.re * from.re + (long_word)q.im * from.im;
        long_word im = to.im - (long_word)q.re * from.im - (long_word)q.im * from.re;
        out[i] = (scalar){saturate(re, word_length, &clips), saturate(im, word_length, &clips)};
    }
    return clips;
}

static enum reduction_outcome reduce(lattice *lat, int k, int l)
{
    givens_record *record = record_of(lat);
    int n = lat->n, bits = lat->settings->word_length;
    scalar *r = r_column(lat, k), *u = (scalar *)transform_of(lat, k),
           *trial = (scalar *)lat->spare;
    const scalar *r_from = r_column(lat, l), *u_from = (const scalar *)transform_of(lat, l);
    word_pair x = words_of(r[l]);
    int64_t d = (int64_t)r_from[l].re;
    word_pair q = {multiplier(x.re, d), multiplier(x.im, d)};
    if (q.re == 0 && q.im == 0)
        return NOTHING_TO_REDUCE;
    if (lat->settings->skips_overflow && (subtract_words(trial, r, r_from, q, l + 1, bits) ||
                                          subtract_words(trial, u, u_from, q, n, bits)))
        return SKIPPED;
    uint64_t u_clips = subtract_words(u, u, u_from, q, n, bits);
    lat->counts[COUNT_SATURATIONS] += u_clips + subtract_words(r, r, r_from, q, l + 1, bits);
    record->u_clips += u_clips;
    for (int i = 0; i <= l; i++)
        note_size(&record->largest_r, r[i]);
    for (int i = 0; i < n; i++)
        note_size(&record->largest_u, u[i]);
    scalar *b = (scalar *)vector_of(lat, k), factor = {(double)q.re, (double)q.im};
    for (int i = 0; i < lat->m; i++)
        b[i] = scalar_subtract(b[i], scalar_multiply(factor, scalar_get(vector_of(lat, l), i, 2)));
    return REDUCED;
}

static long_word square(double word)
{
    return (long_word)(int64_t)word * (int64_t)word;
}

/* t, the square of what a swap would make of R[k-1,k-1]. */
static long_word swapped_square(scalar b, double d)
{
    return square(b.re) + square(b.im) + square(d);
}

static bool fails_lovasz(const lattice *lat, int k)
{
    const scalar *r = r_column(lat, k);
    return FACTOR_SCALE * swapped_square(r[k - 1], r[k].re) <
           scaled_factor(lat->settings->delta) * square(r_column(lat, k - 1)[k - 1].re);
}

static bool fails_siegel(const lattice *lat, int k)
{
    return FACTOR_SCALE * square(r_column(lat, k - 1)[k - 1].re) >
           scaled_factor(lat->settings->zeta) * square(r_column(lat, k)[k].re);
}

/* t <= a^2 - a is just when the root of t rounds to less than a. */
static bool progresses(const lattice *lat, int k)
{
    const scalar *r = r_column(lat, k);
    double a = r_column(lat, k - 1)[k - 1].re;
    return swapped_square(r[k - 1], r[k].re) <= square(a) - (int64_t)a;
}

/* The nearest integer to the root. That of a double may be out by one. */
static int64_t nearest_root(int64_t t)
{
    int64_t r = (int64_t)sqrt((double)t);
    r -= r * r > t;
    r += (r + 1) * (r + 1) <= t;
    return r + (t > r * r + r);
}

/* The nearest integer to x / y for y > 0, halves up. */
static int64_t nearest_quotient(int64_t x, int64_t y)
{
    int64_t top = 2 * x + y;
    return top / (2 * y) - (top % (2 * y) < 0);
}

typedef struct {
    word_pair c;
    int64_t s;
    int word_length;
    uint64_t *clips;
} rotation;

/* sat(x / E), halves up. As |c| and s are within a few units of E <= 2^30, a sum of three products
 * fits 64 bits. */
static double fit(const rotation *g, int64_t x)
{
    int shift = g->word_length - ROTATION_INTEGER_BITS;
    return saturate((x + (INT64_C(1) << (shift - 1))) >> shift, g->word_length, g->clips);
}

static void rotate_pair(const rotation *g, scalar *pair)
{
    word_pair x = words_of(pair[0]), y = words_of(pair[1]), c = g->c;
    pair[0] = (scalar){fit(g, c.re * x.re + c.im * x.im + g->s * y.re),
                       fit(g, c.re * x.im - c.im * x.re + g->s * y.im)};
    pair[1] = (scalar){fit(g, g->s * x.re - c.re * y.re + c.im * y.im),
                       fit(g, g->s * x.im - c.re * y.im - c.im * y.re)};
}

static void rotate(lattice *lat, int k, double a, scalar b, double d)
{
    int bits = lat->settings->word_length;
    int64_t one = INT64_C(1) << (bits - ROTATION_INTEGER_BITS), old = (int64_t)a;
    int64_t r = nearest_root((int64_t)swapped_square(b, d));
    rotation g = {
        .c = {nearest_quotient((int64_t)b.re * one, r), nearest_quotient((int64_t)b.im * one, r)},
        .s = nearest_quotient((int64_t)d * one, r),
        .word_length = bits,
        .clips = &lat->counts[COUNT_SATURATIONS]};
    r_column(lat, k - 1)[k - 1].re = (double)r;
    r_column(lat, k)[k - 1] = (scalar){fit(&g, g.c.re * old), fit(&g, -g.c.im * old)};
    r_column(lat, k)[k].re = fit(&g, g.s * old);
    for (int j = k; j < lat->n; j++) {
        scalar *pair = r_column(lat, j) + k - 1;
        if (j > k)
            rotate_pair(&g, pair);
        note_size(&record_of(lat)->largest_r, pair[0]);
        note_size(&record_of(lat)->largest_r, pair[1]);
    }
    for (int j = 0; j < lat->settings->qh_columns; j++)
        rotate_pair(&g, qh_column(lat, j) + k - 1);
}

const givens_arithmetic givens_in_words = {.reduce = reduce,
                                           .fails_lovasz = fails_lovasz,
                                           .fails_siegel = fails_siegel,
                                           .progresses = progresses,
                                           .rotate = rotate};
