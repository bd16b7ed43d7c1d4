/* Four channels side by side. Processors with AVX-512 run these too. */
#include "kernels/detection/lanes/lanes.h"

#include <immintrin.h>

#define VEC(operation) _mm256_##operation##_pd
#define ROUTINES avx2_detection

typedef double real;
typedef __m256d vec;

#include "kernels/tuned/avx2.inc"

/* Entry i of each lane's own array, as its two parts. */
ALWAYS_INLINE void gather_parts(const scalar *const *from, ptrdiff_t i, vec *re, vec *im)
{
    vec even = _mm256_loadu2_m128d(&from[2][i].re, &from[0][i].re);
    vec odd = _mm256_loadu2_m128d(&from[3][i].re, &from[1][i].re);
    *re = _mm256_unpacklo_pd(even, odd);
    *im = _mm256_unpackhi_pd(even, odd);
}

ALWAYS_INLINE void scatter_parts(scalar *const *to, ptrdiff_t i, vec re, vec im)
{
    _mm256_storeu2_m128d(&to[2][i].re, &to[0][i].re, _mm256_unpacklo_pd(re, im));
    _mm256_storeu2_m128d(&to[3][i].re, &to[1][i].re, _mm256_unpackhi_pd(re, im));
}

/* Lane l of vector i in the array of lane l. */
ALWAYS_INLINE vec pick_lanes(const vec *const *from, ptrdiff_t i)
{
    return _mm256_blend_pd(_mm256_blend_pd(from[0][i], from[1][i], 2),
                           _mm256_blend_pd(from[2][i], from[3][i], 8), 12);
}

/* x y + sum, rounded once or twice as is quicker. */
ALWAYS_INLINE vec quick_fma(vec x, vec y, vec sum)
{
    return vec_fma(x, y, sum);
}

#include "kernels/detection/lanes/detect.inc"
