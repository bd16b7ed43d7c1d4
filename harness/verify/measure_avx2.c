/* Four lanes in AVX2: cases side by side, or the columns of a panel. */
#include "harness/verify/measure.h"

#include <immintrin.h>

#define MEASURE measure_avx2
#define PANELS avx2_panels
#define VEC(operation) _mm256_##operation##_pd

typedef __m256d real;

static inline real gather(const double *const *from, ptrdiff_t index)
{
    return _mm256_setr_pd(from[0][index], from[1][index], from[2][index], from[3][index]);
}

static inline void gather_pair(const double *const *from, ptrdiff_t index, real *re, real *im)
{
    real even = _mm256_loadu2_m128d(from[2] + index, from[0] + index);
    real odd = _mm256_loadu2_m128d(from[3] + index, from[1] + index);
    *re = _mm256_unpacklo_pd(even, odd);
    *im = _mm256_unpackhi_pd(even, odd);
}

/* The instruction gives y if either is NaN, and a mask of all ones is a NaN. */
static inline real larger(real x, real y)
{
    return _mm256_or_pd(_mm256_max_pd(x, y), _mm256_cmp_pd(x, x, _CMP_UNORD_Q));
}

static inline real with_sign_of(real x, real y)
{
    return _mm256_or_pd(_mm256_andnot_pd(_mm256_set1_pd(-0.0), x),
                        _mm256_and_pd(_mm256_set1_pd(-0.0), y));
}

static inline real nearest(real x)
{
    return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

static inline bool all_zero(real x)
{
    return _mm256_movemask_pd(_mm256_cmp_pd(x, _mm256_set1_pd(0), _CMP_NEQ_UQ)) == 0;
}

#include "harness/verify/x86_lanes.inc"
