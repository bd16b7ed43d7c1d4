/* AVX-512F: eight doubles to a vector. The tests also build this file over emulated intrinsics. */
#include "kernels/tuned/isa.h"

#ifndef ISA_TABLE
#include <immintrin.h>
#define ISA_TABLE isa_avx512
#define FLOAT_LANES avx512_floats
typedef __mmask8 mask;
#endif

#define VEC(operation) _mm512_##operation##_pd
#define VEC_COMPARE _mm512_cmp_pd_mask
#define IN_FLOATS 0

typedef double real;
typedef __m512d vec;

ALWAYS_INLINE vec exchange_parts(vec x)
{
    return _mm512_permute_pd(x, 0x55);
}

/* The complex entry at the same place in each of the columns, side by side. */
ALWAYS_INLINE vec load_entries(const double *const *b, ptrdiff_t at)
{
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu2_m128d(b[1] + at, b[0] + at)),
                              _mm256_loadu2_m128d(b[3] + at, b[2] + at), 1);
}

/* clang-format off */
#include "kernels/tuned/avx512.inc"
#include "kernels/tuned/vector.inc"
#include "kernels/tuned/lanes/run.inc"
#include "kernels/tuned/walk/run.inc"
/* clang-format on */

static const lane_path doubles = {.run = run_lanes, .lanes = LANES};
const isa ISA_TABLE = {.name = "avx512",
                       .loops = INNER_LOOPS,
                       .has_vectors = true,
                       .walk = run_walk,
                       .doubles = &doubles,
                       .floats = &FLOAT_LANES};
