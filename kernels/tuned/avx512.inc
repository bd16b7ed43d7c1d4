/* The operations of kernels/tuned/portable.inc in AVX-512F. The including file also defines the
 * type mask, and VEC_COMPARE. */
#define VEC_ROUND VEC(roundscale)
#include "kernels/tuned/x86.inc"

ALWAYS_INLINE mask mask_both(mask x, mask y)
{
    return x & y;
}

ALWAYS_INLINE unsigned mask_bits(mask where)
{
    return where;
}

ALWAYS_INLINE vec vec_select(mask where, vec x, vec otherwise)
{
    return VEC(mask_blend)(where, otherwise, x);
}

ALWAYS_INLINE void vec_interleave(vec x, vec y, vec *out)
{
    vec_bits from = {0};
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
        from[lane] = lane / 2 + lane % 2 * LANES;
    out[0] = VEC(permutex2var)(x, (__m512i)from, y);
    out[1] = VEC(permutex2var)(x, (__m512i)(from + LANES / 2), y);
}

ALWAYS_INLINE vec vec_pack(mask where, vec x)
{
    return VEC(maskz_compress)(where, x);
}
