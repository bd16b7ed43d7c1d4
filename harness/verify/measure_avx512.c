/* Eight lanes in AVX-512F: cases side by side, or the columns of a panel. */
#include "harness/verify/measure.h"

#include <immintrin.h>

#define MEASURE measure_avx512
#define PANELS avx512_panels
#define VEC(operation) _mm512_##operation##_pd

typedef __m512d real;

static inline real gather(const double *const *from, ptrdiff_t index)
{
    return _mm512_setr_pd(from[0][index], from[1][index], from[2][index], from[3][index],
                          from[4][index], from[5][index], from[6][index], from[7][index]);
}

/* Two doubles from every second array. */
static inline real four_pairs(const double *const *from, ptrdiff_t index)
{
    return _mm512_insertf64x4(
        _mm512_castpd256_pd512(_mm256_loadu2_m128d(from[2] + index, from[0] + index)),
        _mm256_loadu2_m128d(from[6] + index, from[4] + index), 1);
}

static inline void gather_pair(const double *const *from, ptrdiff_t index, real *re, real *im)
{
    real even = four_pairs(from, index), odd = four_pairs(from + 1, index);
    *re = _mm512_unpacklo_pd(even, odd);
    *im = _mm512_unpackhi_pd(even, odd);
}

/* The instruction gives y if either is NaN, so a NaN in x is kept by a mask. */
static inline real larger(real x, real y)
{
    return _mm512_mask_max_pd(x, _mm512_cmp_pd_mask(x, x, _CMP_ORD_Q), x, y);
}

static inline real with_sign_of(real x, real y)
{
    __m512i sign = _mm512_set1_epi64(INT64_MIN);
    return (real)(((__m512i)x & ~sign) | ((__m512i)y & sign));
}

static inline real nearest(real x)
{
    return _mm512_roundscale_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

static inline bool all_zero(real x)
{
    return _mm512_cmp_pd_mask(x, _mm512_set1_pd(0), _CMP_NEQ_UQ) == 0;
}

#include "harness/verify/x86_lanes.inc"
