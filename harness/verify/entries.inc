/* Complex arithmetic on the type `real`. The including file defines that type, and for it
 * splat(double), gather(pointers, index), gather_pair(pointers, index, &re, &im), lane(x, i),
 * fused(x, y, z) = x y + z, larger(x, y) which is NaN if either is, root(x), nearest(x),
 * with_sign_of(x, y) and all_zero(x). */
#include "harness/verify/measure.h"

#include <math.h>
#include <string.h>

/* In a sanitized build, forced inlining would only make the compiler take minutes. */
#ifdef __SANITIZE_ADDRESS__
#define SPECIALISED static inline
#else
#define SPECIALISED static inline __attribute__((always_inline))
#endif

typedef struct {
    real re, im;
} entry;

SPECIALISED entry get(const real *x, ptrdiff_t i, int parts)
{
    return (entry){x[parts * i], parts == 2 ? x[2 * i + 1] : splat(0)};
}

SPECIALISED void set(real *x, ptrdiff_t i, entry value, int parts)
{
    x[parts * i] = value.re;
    if (parts == 2)
        x[2 * i + 1] = value.im;
}

/* Entry i of each lane's own array. */
SPECIALISED entry gather_entry(const double *const *from, ptrdiff_t i, int parts)
{
    entry x = {splat(0), splat(0)};
    if (parts == 2)
        gather_pair(from, 2 * i, &x.re, &x.im);
    else
        x.re = gather(from, i);
    return x;
}

SPECIALISED entry times(entry x, entry y, int parts)
{
    if (parts == 1)
        return (entry){x.re * y.re, splat(0)};
    return (entry){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

SPECIALISED entry plus_product(entry sum, entry x, entry y, int parts)
{
    if (parts == 1)
        return (entry){fused(x.re, y.re, sum.re), sum.im};
    return (entry){fused(x.im, -y.im, fused(x.re, y.re, sum.re)),
                   fused(x.im, y.re, fused(x.re, y.im, sum.im))};
}

SPECIALISED real squared(entry x, int parts)
{
    return parts == 2 ? x.re * x.re + x.im * x.im : x.re * x.re;
}

static inline real magnitude(real x)
{
    return with_sign_of(x, splat(1));
}

/* Zero for a Gaussian integer. */
SPECIALISED real fraction_of(entry x, int parts)
{
    real fraction = magnitude(x.re - nearest(x.re));
    if (parts == 2)
        fraction += magnitude(x.im - nearest(x.im));
    return fraction;
}

/* The real products of conj(x) y, summed apart so that none waits for another. */
typedef struct {
    entry by_re, by_im;
} products;

SPECIALISED products no_products(void)
{
    return (products){{splat(0), splat(0)}, {splat(0), splat(0)}};
}

SPECIALISED void add_products(products *sum, entry x, entry y, int parts)
{
    sum->by_re.re = fused(x.re, y.re, sum->by_re.re);
    if (parts == 2) {
        sum->by_re.im = fused(x.re, y.im, sum->by_re.im);
        sum->by_im = (entry){fused(x.im, y.re, sum->by_im.re), fused(x.im, y.im, sum->by_im.im)};
    }
}

SPECIALISED entry total_of(products sum)
{
    return (entry){sum.by_re.re + sum.by_im.im, sum.by_re.im - sum.by_im.re};
}

/* These two run over the entries from `first` to `end`. */

SPECIALISED real squared_length(const real *x, int first, int end, int parts)
{
    real re = splat(0), im = splat(0);
    for (int i = first; i < end; i++) {
        entry a = get(x, i, parts);
        re = fused(a.re, a.re, re);
        if (parts == 2)
            im = fused(a.im, a.im, im);
    }
    return re + im;
}

/* x^H y */
SPECIALISED entry inner(const real *x, const real *y, int first, int end, int parts)
{
    products sum = no_products();
    for (int i = first; i < end; i++)
        add_products(&sum, get(x, i, parts), get(y, i, parts), parts);
    return total_of(sum);
}
