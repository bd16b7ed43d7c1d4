/* Philox4x32-10 and the Box-Muller transform.
 *
 * The logarithm, sine and cosine are series in plain arithmetic. Unlike libm's they vectorise,
 * and they round the same way on every machine. */
#include "harness/channels/random.h"

#include <Random123/philox.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

#define INLINED static inline __attribute__((always_inline))

#define BITS_OF_ONE UINT64_C(0x3ff0000000000000)
#define BITS_OF_ROOT_HALF UINT64_C(0x3fe6a09e667f3bcd)
#define BITS_OF_2_TO_52 UINT64_C(0x4330000000000000)

enum {
    BLOCK = 128,
    WIDEST_BLOCK = 16,
    PURPOSE_SHIFT = 28
};

INLINED double from_bits(uint64_t bits)
{
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

INLINED uint64_t to_bits(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINED philox4x32_ctr_t counter_of(const trial_key *key, draw_purpose purpose, uint32_t index)
{
    return (philox4x32_ctr_t){{(uint32_t)purpose << PURPOSE_SHIFT | index,
                               (uint32_t)key->rows << 16 | (uint32_t)key->n, (uint32_t)key->trial,
                               (uint32_t)(key->trial >> 32)}};
}

void draw_bits(const trial_key *key, draw_purpose purpose, uint32_t index, uint32_t out[4])
{
    philox4x32_key_t seed = {{(uint32_t)key->seed, (uint32_t)(key->seed >> 32)}};
    philox4x32_ctr_t bits = philox4x32(counter_of(key, purpose, index), seed);
    memcpy(out, bits.v, sizeof bits.v);
}

/* The centre of one of 2^52 equal cells of (0, 1), chosen by the top bits. */
INLINED double uniform(uint64_t bits)
{
    return from_bits(BITS_OF_ONE | bits >> 12) - (1 - 0x1p-53);
}

/* c[0] + c[1] x + ... for an even number of terms, as two chains that run side by side. */
INLINED double polynomial(const double *c, int terms, double x)
{
    double square = x * x, even = c[terms - 2], odd = c[terms - 1];
#pragma GCC unroll 8
    for (int i = terms - 4; i >= 0; i -= 2) {
        even = even * square + c[i];
        odd = odd * square + c[i + 1];
    }
    return even + odd * x;
}

/* u = 2^e f with f within a factor of root 2 of 1. Gives log 2^e, and returns (f - 1) / (f + 1). */
INLINED double split_for_logarithm(double u, double *log_of_power)
{
    uint64_t biased = (to_bits(u) + (BITS_OF_ONE - BITS_OF_ROOT_HALF)) >> 52;
    double f = from_bits(to_bits(u) + BITS_OF_ONE - (biased << 52));
    *log_of_power = (from_bits(BITS_OF_2_TO_52 | biased) - (0x1p52 + 1023)) * M_LN2;
    return (f - 1) / (f + 1);
}

/* log f = 2 atanh s, for that quotient s. */
INLINED double log_of_fraction(double s)
{
    static const double series[] = {2,        2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                    2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
    return s * polynomial(series, 10, s * s);
}

/* In (-pi/4, pi/4). */
INLINED double angle_of(uint64_t angular)
{
    return (uniform(angular) - 0.5) * M_PI_2;
}

INLINED double cosine_of(double angle)
{
    static const double series[] = {
        1,           -1.0 / 2,       1.0 / 24,        -1.0 / 720,
        1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200};
    return polynomial(series, 8, angle * angle);
}

/* sin(angle) / angle */
INLINED double sinc_of(double angle)
{
    static const double series[] = {1,
                                    -1.0 / 6,
                                    1.0 / 120,
                                    -1.0 / 5040,
                                    1.0 / 362880,
                                    -1.0 / 39916800,
                                    1.0 / 6227020800,
                                    -1.0 / 1307674368000};
    return polynomial(series, 8, angle * angle);
}

/* Turns a point by a multiple of pi/2 that the two lowest bits choose. */
INLINED void turn(double re, double im, uint64_t angular, double *out)
{
    uint64_t x = to_bits(re), y = to_bits(im), quarter = -(angular & 1), half = angular >> 1 << 63;
    out[0] = from_bits(((x & ~quarter) | ((y ^ UINT64_C(1) << 63) & quarter)) ^ half);
    out[1] = from_bits(((y & ~quarter) | (x & quarter)) ^ half);
}

/* Sets radial[i] and angular[i] to the two halves of the bits of index first + i. */
typedef void bit_source(const trial_key *key, draw_purpose purpose, int first, int size,
                        uint64_t *radial, uint64_t *angular);

static void plain_bits(const trial_key *key, draw_purpose purpose, int first, int size,
                       uint64_t *radial, uint64_t *angular)
{
    for (int i = 0; i < size; i++) {
        uint32_t bits[4];
        draw_bits(key, purpose, (uint32_t)(first + i), bits);
        radial[i] = (uint64_t)bits[1] << 32 | bits[0];
        angular[i] = (uint64_t)bits[3] << 32 | bits[2];
    }
}

/* The radius has P(r^2 > x) = exp(-x). Short loops let the processor overlap their long chains. */
INLINED void transform(const uint64_t *radial, const uint64_t *angular, int size, double *out)
{
    double radius[BLOCK], s[BLOCK], angle[BLOCK], cosine[BLOCK], sinc[BLOCK];
    for (int i = 0; i < size; i++)
        s[i] = split_for_logarithm(uniform(radial[i]), &radius[i]);
    for (int i = 0; i < size; i++)
        radius[i] = -(radius[i] + log_of_fraction(s[i]));
    for (int i = 0; i < size; i++) {
        radius[i] = sqrt(radius[i]);
        angle[i] = angle_of(angular[i]);
    }
    for (int i = 0; i < size; i++) {
        cosine[i] = cosine_of(angle[i]);
        sinc[i] = sinc_of(angle[i]);
    }
    for (ptrdiff_t i = 0; i < size; i++)
        turn(radius[i] * cosine[i], radius[i] * angle[i] * sinc[i], angular[i], out + 2 * i);
}

/* A block may hold several trials. A source writes up to WIDEST_BLOCK too many. */
INLINED void draw(bit_source *source, trial_key key, int trials, draw_purpose purpose, int count,
                  double *out)
{
    uint64_t radial[BLOCK + WIDEST_BLOCK], angular[BLOCK + WIDEST_BLOCK];
    int filled = 0;
    for (; trials > 0; trials--, key.trial++) {
        for (int first = 0, size; first < count; first += size) {
            size = count - first < BLOCK - filled ? count - first : BLOCK - filled;
            source(&key, purpose, first, size, radial + filled, angular + filled);
            filled += size;
            if (filled == BLOCK || (trials == 1 && first + size == count)) {
                transform(radial, angular, filled, out);
                out += 2 * (ptrdiff_t)filled;
                filled = 0;
            }
        }
    }
}

#ifdef __x86_64__
#include <immintrin.h>

#define BLOCKS avx2_bits
#define DRAW draw_avx2
#define LANES_TARGET __attribute__((target("avx2")))
#define PHILOX_LANES 4
#define LOW_PRODUCTS(x, factor) _mm256_mul_epu32((__m256i)(x), _mm256_set1_epi64x(factor))
#include "harness/channels/philox_lanes.inc"

#define BLOCKS avx512_bits
#define DRAW draw_avx512
#define LANES_TARGET __attribute__((target("avx512f")))
#define PHILOX_LANES 8
#define LOW_PRODUCTS(x, factor) _mm512_mul_epu32((__m512i)(x), _mm512_set1_epi64(factor))
#include "harness/channels/philox_lanes.inc"
#endif

void draw_trials(const trial_key *first, int trials, draw_purpose purpose, int count, double *out)
{
#ifdef __x86_64__
    if (count > WIDEST_BLOCK / 2 && __builtin_cpu_supports("avx512f")) {
        draw_avx512(first, trials, purpose, count, out);
        return;
    }
    if (__builtin_cpu_supports("avx2")) {
        draw_avx2(first, trials, purpose, count, out);
        return;
    }
#endif
    draw(plain_bits, *first, trials, purpose, count, out);
}

void draw_gaussians(const trial_key *key, draw_purpose purpose, int count, double *out)
{
    draw_trials(key, 1, purpose, count, out);
}

double next_uniform(uniforms *stream)
{
    uint32_t half = stream->drawn % 2;
    if (half == 0)
        draw_bits(&stream->key, stream->purpose, stream->drawn / 2, stream->words);
    stream->drawn++;
    uint64_t bits = (uint64_t)stream->words[2 * (size_t)half] << 32 | stream->words[2 * half + 1];
    return ((double)(bits >> 12) + 0.5) * 0x1p-52;
}

void unit_phasor(double turns, double out[2])
{
    double quarters = 4 * (turns - floor(turns)) + 0.5, whole = floor(quarters);
    uint64_t angular = (uint64_t)((quarters - whole) * 0x1p52) << 12 | ((uint64_t)whole & 3);
    double angle = angle_of(angular);
    turn(cosine_of(angle), angle * sinc_of(angle), angular, out);
}
