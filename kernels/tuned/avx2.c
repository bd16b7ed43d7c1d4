/* AVX2 with FMA: four doubles to a vector. */
#include "kernels/tuned/isa.h"

#include <immintrin.h>

#define VEC(operation) _mm256_##operation##_pd
#define IN_FLOATS 0

typedef double real;
typedef __m256d vec;

ALWAYS_INLINE vec exchange_parts(vec x)
{
    return _mm256_permute_pd(x, 5);
}

/* The complex entry at the same place in each of the columns, side by side. */
ALWAYS_INLINE vec load_entries(const double *const *b, ptrdiff_t at)
{
    return _mm256_loadu2_m128d(b[1] + at, b[0] + at);
}

#include "kernels/tuned/avx2.inc"

ALWAYS_INLINE vec vec_pack(mask where, vec x)
{
    /* For each mask, the lanes that are in it. */
    static const uint8_t chosen[16][4] = {
        {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    int32_t four;
    memcpy(&four, chosen[mask_bits(where)], sizeof four);
    __m256i low = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(four)) << 1;
    return (vec)_mm256_permutevar8x32_ps((__m256)x, low | (low + 1) << 32);
}

/* clang-format off */
#include "kernels/tuned/vector.inc"
#include "kernels/tuned/lanes/run.inc"
#include "kernels/tuned/walk/run.inc"
/* clang-format on */

static const lane_path doubles = {.run = run_lanes, .lanes = LANES};
const isa isa_avx2 = {.name = "avx2",
                      .loops = INNER_LOOPS,
                      .has_vectors = true,
                      .walk = run_walk,
                      .doubles = &doubles,
                      .floats = &avx2_floats};
