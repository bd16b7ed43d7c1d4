/* The operations on LANES numbers of the type `real`, in the compiler's generic vectors. They
 * become SSE2, NEON or plain scalar code. */
#include <string.h>
#include <tgmath.h>

typedef real vec __attribute__((vector_size(16)));
typedef __typeof__(((vec){0} < (vec){1})[0]) mask __attribute__((vector_size(sizeof(vec))));
enum {
    LANES = sizeof(vec) / sizeof(real)
};

/* x y + sum */
ALWAYS_INLINE vec vec_fma(vec x, vec y, vec sum)
{
    for (int lane = 0; lane < LANES; lane++)
        sum[lane] = fma(x[lane], y[lane], sum[lane]);
    return sum;
}

ALWAYS_INLINE vec vec_fnma(vec x, vec y, vec sum)
{
    return vec_fma(-x, y, sum);
}

ALWAYS_INLINE vec vec_splat(real x)
{
    return x - (vec){0};
}

ALWAYS_INLINE mask vec_less(vec x, vec y)
{
    return (mask)(x < y);
}

ALWAYS_INLINE mask vec_equal(vec x, vec y)
{
    return (mask)(x == y);
}

ALWAYS_INLINE mask mask_both(mask x, mask y)
{
    return x & y;
}

ALWAYS_INLINE unsigned mask_bits(mask where)
{
    unsigned bits = 0;
    for (int lane = 0; lane < LANES; lane++)
        bits |= (unsigned)where[lane] & 1U << lane;
    return bits;
}

ALWAYS_INLINE vec vec_select(mask where, vec x, vec otherwise)
{
    return (vec)(((mask)x & where) | ((mask)otherwise & ~where));
}

/* These two give y if either is NaN. */
ALWAYS_INLINE vec vec_min(vec x, vec y)
{
    return vec_select(vec_less(x, y), x, y);
}

ALWAYS_INLINE vec vec_max(vec x, vec y)
{
    return vec_select(vec_less(y, x), x, y);
}

ALWAYS_INLINE vec vec_truncate(vec x)
{
    for (int lane = 0; lane < LANES; lane++)
        x[lane] = trunc(x[lane]);
    return x;
}

/* A half goes to the even neighbour. */
ALWAYS_INLINE vec vec_round(vec x)
{
    for (int lane = 0; lane < LANES; lane++)
        x[lane] = rint(x[lane]);
    return x;
}

/* x0 y0 x1 y1 ..., over two vectors. */
ALWAYS_INLINE void vec_interleave(vec x, vec y, vec *out)
{
    real mixed[2 * LANES];
    for (ptrdiff_t lane = 0; lane < LANES; lane++) {
        mixed[2 * lane] = x[lane];
        mixed[2 * lane + 1] = y[lane];
    }
    memcpy(out, mixed, sizeof mixed);
}

/* The lanes of the mask, moved to the front. The others may hold anything. */
ALWAYS_INLINE vec vec_pack(mask where, vec x)
{
    vec packed = x;
    for (int lane = 0, at = 0; lane < LANES; at += where[lane++] != 0)
        packed[at] = x[lane];
    return packed;
}

#include "kernels/tuned/signs.inc"
