/* Single operations on entries. A real entry is a scalar whose imaginary part stays zero.
 *
 * The build with CLLL_TALLY counts each operation as it is executed, so that a test can hold the
 * cost model against it. */
#ifndef KERNELS_SCALAR_H
#define KERNELS_SCALAR_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef CLLL_TALLY
typedef enum {
    TALLIED_SUM,
    TALLIED_PRODUCT,
    TALLIED_MULTIPLY_ADD,
    TALLIED_QUOTIENT,
    TALLIED_NORM,   /* or the real part of a product */
    TALLIED_SCALE,  /* of an entry by a real number */
    TALLIED_DIVIDE, /* the same */
    TALLIED_REAL_ADD,
    TALLIED_REAL_MULTIPLY,
    TALLIED_REAL_DIVIDE,
    TALLIED_ROOT,
    TALLIED_KINDS
} tallied_kind;

extern uint64_t executed_flops;
extern int64_t executed_kinds[TALLIED_KINDS];
#define TALLY(flops) ((void)(executed_flops += (flops)))
#define TALLY_KIND(kind, times) ((void)(executed_kinds[TALLIED_##kind] += (times)))
/* Runs a statement that only serves the safeguards, whose real operations are not counted. */
#define UNPRICED(statement)                            \
    do {                                               \
        int64_t before[TALLIED_KINDS];                 \
        memcpy(before, executed_kinds, sizeof before); \
        statement;                                     \
        memcpy(executed_kinds, before, sizeof before); \
    } while (0)
#else
#define TALLY(flops) ((void)0)
#define TALLY_KIND(kind, times) ((void)0)
#define UNPRICED(statement) statement
#endif
#define TALLY_ONE(kind) (TALLY(1), TALLY_KIND(kind, 1))

/* Forced inlining is what specialises the fast paths. In a debug or sanitized build it would only
 * make the compiler take minutes, and mk/build.mk says where else it is not worth its time. */
#if !defined(__NO_INLINE__) && !defined(__SANITIZE_ADDRESS__) && !defined(NO_FORCED_INLINING)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

typedef struct {
    double re, im;
} scalar;

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline double max_real(double a, double b)
{
    return a > b ? a : b;
}

static inline double min_real(double a, double b)
{
    return a < b ? a : b;
}

/* Of `count` doubles. Not counted. */
static inline double sum_of_squares(const double *x, int count)
{
    double sum[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sum[lane] += x[i + lane] * x[i + lane];
    for (; i < count; i++)
        sum[0] += x[i] * x[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Entry i of an array with `parts` doubles per entry. */
ALWAYS_INLINE scalar scalar_get(const double *array, ptrdiff_t i, int parts)
{
    return parts == 2 ? (scalar){array[2 * i], array[2 * i + 1]} : (scalar){array[i], 0};
}

ALWAYS_INLINE void scalar_set(double *array, ptrdiff_t i, int parts, scalar x)
{
    array[parts * i] = x.re;
    if (parts == 2)
        array[2 * i + 1] = x.im;
}

ALWAYS_INLINE scalar scalar_conj(scalar x)
{
    return (scalar){x.re, -x.im};
}

ALWAYS_INLINE scalar scalar_negate(scalar x)
{
    return (scalar){-x.re, -x.im};
}

/* |x|^2 */
ALWAYS_INLINE double scalar_norm(scalar x)
{
    TALLY_ONE(NORM);
    return x.re * x.re + x.im * x.im;
}

ALWAYS_INLINE double real_part_of_product(scalar x, scalar y)
{
    TALLY_ONE(NORM);
    return x.re * y.re - x.im * y.im;
}

ALWAYS_INLINE scalar scalar_scale(scalar x, double factor)
{
    TALLY_ONE(SCALE);
    return (scalar){x.re * factor, x.im * factor};
}

ALWAYS_INLINE scalar scalar_divide(scalar x, double divisor)
{
    TALLY_ONE(DIVIDE);
    return (scalar){x.re / divisor, x.im / divisor};
}

ALWAYS_INLINE scalar scalar_add(scalar x, scalar y)
{
    TALLY_ONE(SUM);
    return (scalar){x.re + y.re, x.im + y.im};
}

ALWAYS_INLINE scalar scalar_subtract(scalar x, scalar y)
{
    return scalar_add(x, scalar_negate(y));
}

ALWAYS_INLINE scalar scalar_multiply(scalar x, scalar y)
{
    TALLY_ONE(PRODUCT);
    return (scalar){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

/* x / y */
ALWAYS_INLINE scalar scalar_quotient(scalar x, scalar y)
{
    double norm = y.re * y.re + y.im * y.im;
    scalar inverse = {y.re / norm, -y.im / norm};
    TALLY_ONE(QUOTIENT);
    return (scalar){x.re * inverse.re - x.im * inverse.im, x.re * inverse.im + x.im * inverse.re};
}

ALWAYS_INLINE double real_add(double x, double y)
{
    TALLY_ONE(REAL_ADD);
    return x + y;
}

ALWAYS_INLINE double real_multiply(double x, double y)
{
    TALLY_ONE(REAL_MULTIPLY);
    return x * y;
}

ALWAYS_INLINE double real_divide(double x, double y)
{
    TALLY_ONE(REAL_DIVIDE);
    return x / y;
}

#endif
