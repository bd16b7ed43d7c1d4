/* Two channels side by side, on any CPU. */
#include "kernels/detection/lanes/lanes.h"

#define ROUTINES portable_detection

typedef double real;

#include "kernels/tuned/portable.inc"

/* avx2.c says what these four do. */

ALWAYS_INLINE void gather_parts(const scalar *const *from, ptrdiff_t i, vec *re, vec *im)
{
    *re = (vec){from[0][i].re, from[1][i].re};
    *im = (vec){from[0][i].im, from[1][i].im};
}

ALWAYS_INLINE void scatter_parts(scalar *const *to, ptrdiff_t i, vec re, vec im)
{
    for (int lane = 0; lane < LANES; lane++)
        to[lane][i] = (scalar){re[lane], im[lane]};
}

ALWAYS_INLINE vec pick_lanes(const vec *const *from, ptrdiff_t i)
{
    return (vec){from[0][i][0], from[1][i][1]};
}

ALWAYS_INLINE vec quick_fma(vec x, vec y, vec sum)
{
    return x * y + sum;
}

#include "kernels/detection/lanes/detect.inc"
