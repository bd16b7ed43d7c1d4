/* The 2 x 2 example of the appendix. */
#include "harness/jobs/probe/inspect.h"

#include <math.h>

enum {
    FAILS_AS_PRINTED,
    FAILS_TRANSPOSED,
    IDENTITY_FAILS
};

/* An example is Gauss-reduced while its real form is not LLL-reduced at delta = 1. */
static bool is_example(const number *basis)
{
    shape size = {.m = 2, .n = 2, .parts = 2};
    return basis_meets((const double *)basis, size, SIZE_REDUCED | LOVASZ, 1) &&
           !real_form_is_reduced(basis, 2, 1);
}

static void look(specimen *s, double *values)
{
    (void)s;
    number corner = number_of(0.5, 0.5);
    values[FAILS_AS_PRINTED] = !is_example((number[]){1, corner, 0, M_SQRT1_2});
    values[FAILS_TRANSPOSED] = !is_example((number[]){1, 0, corner, M_SQRT1_2});
    values[IDENTITY_FAILS] = !is_example((number[]){1, 0, 0, 1});
}

const experiment example_experiment = {
    .name = "example",
    .look = look,
    .most_n = 2,
    .quantities =
        {
            [FAILS_AS_PRINTED] = {.name = "fails_as_printed"},
            [FAILS_TRANSPOSED] = {.name = "fails_transposed"},
            [IDENTITY_FAILS] = {.name = "identity_fails"},
        },
};
