/* The operations of kernels/tuned/portable.inc in AVX-512F. The including file also defines the
 * type mask, and VEC_COMPARE. */
#include "kernels/tuned/x86.inc"

ALWAYS_INLINE mask vec_less(vec x, vec y)
{
    return VEC_COMPARE(x, y, _CMP_LT_OQ);
}

ALWAYS_INLINE mask vec_equal(vec x, vec y)
{
    return VEC_COMPARE(x, y, _CMP_EQ_OQ);
}

ALWAYS_INLINE mask mask_both(mask x, mask y)
{
    return x & y;
}

ALWAYS_INLINE mask mask_without(mask x, mask y)
{
    return x & ~y;
}

ALWAYS_INLINE unsigned mask_bits(mask where)
{
    return where;
}

ALWAYS_INLINE vec vec_select(mask where, vec x, vec otherwise)
{
    return VEC(mask_blend)(where, otherwise, x);
}

ALWAYS_INLINE vec vec_truncate(vec x)
{
    return VEC(roundscale)(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
}

ALWAYS_INLINE vec vec_round(vec x)
{
    return VEC(roundscale)(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

ALWAYS_INLINE void vec_interleave(vec x, vec y, vec *out)
{
    real_bits from __attribute__((vector_size(sizeof(vec)))) = {0};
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
