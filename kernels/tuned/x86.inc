/* The operations that are one intrinsic at every width and precision. The including file defines
 * the types real, vec and mask, and the names VEC(operation), VEC_COMPARE and VEC_ROUND. */

enum {
    LANES = sizeof(vec) / sizeof(real)
};

ALWAYS_INLINE vec vec_splat(real x)
{
    return VEC(set1)(x);
}

/* x y + sum, and sum - x y */
ALWAYS_INLINE vec vec_fma(vec x, vec y, vec sum)
{
    return VEC(fmadd)(x, y, sum);
}

ALWAYS_INLINE vec vec_fnma(vec x, vec y, vec sum)
{
    return VEC(fnmadd)(x, y, sum);
}

/* These two give y if either is NaN. */
ALWAYS_INLINE vec vec_min(vec x, vec y)
{
    return VEC(min)(x, y);
}

ALWAYS_INLINE vec vec_max(vec x, vec y)
{
    return VEC(max)(x, y);
}

ALWAYS_INLINE mask vec_less(vec x, vec y)
{
    return VEC_COMPARE(x, y, _CMP_LT_OQ);
}

ALWAYS_INLINE mask vec_equal(vec x, vec y)
{
    return VEC_COMPARE(x, y, _CMP_EQ_OQ);
}

ALWAYS_INLINE vec vec_truncate(vec x)
{
    return VEC_ROUND(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
}

ALWAYS_INLINE vec vec_round(vec x)
{
    return VEC_ROUND(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

#include "kernels/tuned/signs.inc"
