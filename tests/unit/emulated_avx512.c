/* The AVX-512 path on SIMDe's intrinsics, so that a machine with AVX2 alone can test its source. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* SIMDe 0.7.2 lacks these, so their own names have to be defined here.
 * NOLINTBEGIN(clang-diagnostic-reserved-macro-identifier) */
#ifndef _mm512_unpacklo_pd
static inline __m512d interleave_low_halves(__m512d x, __m512d y)
{
    return (__m512d){x[0], y[0], x[2], y[2], x[4], y[4], x[6], y[6]};
}
#define _mm512_unpacklo_pd interleave_low_halves
#endif
#ifndef _mm512_load_pd
#define _mm512_load_pd simde_mm512_loadu_pd
#endif
#ifndef _mm512_setzero_pd
#define _mm512_setzero_pd simde_mm512_setzero_pd
#endif
#ifndef _mm512_permute_pd
static inline __m512d exchange_neighbours(__m512d x)
{
    return (__m512d){x[1], x[0], x[3], x[2], x[5], x[4], x[7], x[6]};
}
#define _mm512_permute_pd(x, pattern) exchange_neighbours(x)
#endif
#ifndef _mm512_maskz_compress_pd
static inline __m512d compress_lanes(simde__mmask8 where, __m512d x)
{
    __m512d packed = {0};
    for (int lane = 0, at = 0; lane < 8; lane++)
        if (where >> lane & 1)
            packed[at++] = x[lane];
    return packed;
}
#define _mm512_maskz_compress_pd compress_lanes
#endif
/* Where SIMDe has this one, it misreads a mode that is an expression. */
#undef _mm512_roundscale_pd
static inline __m512d round_lanes(__m512d x, int mode)
{
    for (int lane = 0; lane < 8; lane++)
        x[lane] = mode & _MM_FROUND_TO_ZERO ? __builtin_trunc(x[lane]) : __builtin_rint(x[lane]);
    return x;
}
#define _mm512_roundscale_pd round_lanes
/* NOLINTEND(clang-diagnostic-reserved-macro-identifier) */

typedef simde__mmask8 mask;
#define ISA_TABLE isa_emulated_avx512
#define FLOAT_LANES avx2_floats
#include "kernels/tuned/avx512.c" /* NOLINT(bugprone-suspicious-include) */
