/* AVX2 with FMA: eight floats to a vector. */
#include "kernels/tuned/isa.h"

#include <immintrin.h>

#define IN_FLOATS 1
#define VEC(operation) _mm256_##operation##_ps

typedef float real;
typedef __m256 vec;

#include "kernels/tuned/avx2.inc"
#include "kernels/tuned/lanes/run.inc"

const lane_path avx2_floats = {.run = run_lanes, .lanes = LANES};
