#include "harness/jobs/probe/inspect.h"

#include <math.h>
#include <string.h>

const number *reduced_basis(const batch *run)
{
    return (const number *)run->reduced;
}

double count_of(const batch *run, int kind)
{
    return (double)run->reports->counts[kind];
}

bool same_transform(const batch *a, const batch *b)
{
    bool same = a->statuses[0] == CLLL_OK && b->statuses[0] == CLLL_OK;
    for (size_t i = 0; same && i < transform_doubles(a->size); i++)
        same = a->transforms[i] == b->transforms[i];
    return same;
}

number *triangular_factor(const number *basis, int m, int n)
{
    number *r = allocate((size_t)n * (n + m), sizeof *r), *q = r + (ptrdiff_t)n * n;
    orthonormalise(memcpy(q, basis, sizeof *q * m * n), m, n, r);
    return r;
}

double squared_diagonal(const number *r, int n, int i)
{
    double length = creal(r[i * n + i]);
    return length * length;
}

extremes extremes_of(const number *basis, int n)
{
    SCOPED(free_array) number *r = triangular_factor(basis, n, n);
    extremes found = {.least = INFINITY};
    for (int i = 0; i < n; i++)
        found = (extremes){.least = fmin(found.least, squared_diagonal(r, n, i)),
                           .most = fmax(found.most, squared_diagonal(r, n, i))};
    return found;
}

bool basis_meets(const double *basis, shape size, unsigned conditions, double delta)
{
    static const count_record no_counts;
    SCOPED(pool_clear) pool memory = {0};
    contract terms = {.m = size.m,
                      .n = size.n,
                      .parts = size.parts,
                      .finished = conditions,
                      .delta = delta,
                      .tolerance = DOUBLE_TOLERANCE};
    double *identity = pool_allocate(&memory, transform_doubles(size), sizeof *identity);
    finding found;
    for (ptrdiff_t k = 0; k < size.n; k++)
        identity[k * (size.n + 1) * size.parts] = 1;
    verify(verifier_new(&terms, &memory),
           &(kernel_result){.basis = basis,
                            .reduced = basis,
                            .transform = identity,
                            .record = &no_counts,
                            .finding = &found},
           1);
    return found.finished;
}

double *recast(recipe how, const number *basis, int n)
{
    double *made = allocate(basis_doubles(recipe_shape(&how, n, n)), sizeof *made);
    SCOPED(free_array) number *scratch = allocate(recipe_scratch(n, n), sizeof *scratch);
    recipe_apply(&how, basis, n, n, made, scratch);
    return made;
}

bool real_form_is_reduced(const number *basis, int n, double delta)
{
    SCOPED(free_array) double *real = recast((recipe){.form = FORM_REAL}, basis, n);
    return basis_meets(real, (shape){.m = 2 * n, .n = 2 * n, .parts = 1}, SIZE_REDUCED | LOVASZ,
                       delta);
}
