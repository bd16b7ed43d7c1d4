/* The operations that entries.inc asks for and that are the same at every x86 width. The including
 * file defines the others, and VEC(operation) for the name of an intrinsic. */

enum {
    LANES = sizeof(real) / sizeof(double)
};

static inline real splat(double x)
{
    return VEC(set1)(x);
}

static inline real fused(real x, real y, real z)
{
    return VEC(fmadd)(x, y, z);
}

static inline double lane(real x, int l)
{
    return x[l];
}

static inline real root(real x)
{
    return VEC(sqrt)(x);
}

#include "harness/verify/entries.inc"
#include "harness/verify/measure.inc"
#include "harness/verify/panels.inc"
