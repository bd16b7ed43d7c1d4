/* AVX-512F: sixteen floats to a vector. */
#include "kernels/tuned/isa.h"

#include <immintrin.h>

#define IN_FLOATS 1
#define VEC(operation) _mm512_##operation##_ps
#define VEC_COMPARE _mm512_cmp_ps_mask

typedef float real;
typedef __m512 vec;
typedef __mmask16 mask;

#include "kernels/tuned/avx512.inc"
#include "kernels/tuned/lanes/run.inc"

const lane_path avx512_floats = {.run = run_lanes, .lanes = LANES};
