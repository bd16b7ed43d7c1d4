/* The operations of kernels/tuned/portable.inc in AVX2. A mask is a vector. */
#define VEC_COMPARE VEC(cmp)
#define VEC_ROUND VEC(round)

typedef vec mask;

#include "kernels/tuned/x86.inc"

ALWAYS_INLINE mask mask_both(mask x, mask y)
{
    return VEC(and)(x, y);
}

ALWAYS_INLINE unsigned mask_bits(mask where)
{
    return (unsigned)VEC(movemask)(where);
}

ALWAYS_INLINE vec vec_select(mask where, vec x, vec otherwise)
{
    return VEC(blendv)(otherwise, x, where);
}

ALWAYS_INLINE void vec_interleave(vec x, vec y, vec *out)
{
    vec low = VEC(unpacklo)(x, y), high = VEC(unpackhi)(x, y);
    out[0] = VEC(permute2f128)(low, high, 0x20);
    out[1] = VEC(permute2f128)(low, high, 0x31);
}
