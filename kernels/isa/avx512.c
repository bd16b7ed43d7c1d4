/* AVX-512F: eight doubles to a vector. The tests also build this file over emulated intrinsics. */
#ifndef ISA_TABLE
#include <immintrin.h>
#define ISA_TABLE isa_avx512
#endif

#define ISA_NAME "avx512"
#define VEC(operation) _mm512_##operation##_pd

typedef __m512d vec;
enum {
    LANES = 8
};

static inline vec vec_beyond_or_zero(vec x, vec key, vec limit)
{
    return _mm512_maskz_mov_pd(_mm512_cmp_pd_mask(key, limit, _CMP_GT_OQ), x);
}

static inline unsigned vec_beyond_bits(vec x, vec limit)
{
    return _mm512_cmp_pd_mask(_mm512_abs_pd(x), limit, _CMP_GT_OQ);
}

#include "kernels/isa/vector.inc"
