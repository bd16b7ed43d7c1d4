/* AVX2 with FMA: four doubles to a vector. */
#include <immintrin.h>

#define ISA_TABLE isa_avx2
#define ISA_NAME "avx2"
#define VEC(operation) _mm256_##operation##_pd

typedef __m256d vec;
enum {
    LANES = 4
};

static inline vec vec_beyond_or_zero(vec x, vec key, vec limit)
{
    return _mm256_and_pd(x, _mm256_cmp_pd(key, limit, _CMP_GT_OQ));
}

static inline unsigned vec_beyond_bits(vec x, vec limit)
{
    vec size = _mm256_andnot_pd(_mm256_set1_pd(-0.0), x);
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(size, limit, _CMP_GT_OQ));
}

#include "kernels/isa/vector.inc"
