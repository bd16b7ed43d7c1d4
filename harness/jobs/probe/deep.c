/* Parallel LLL-deep against its other forms (Section V-B). LLL is the control. */
#include "harness/jobs/probe/inspect.h"

enum {
    SEPARATE,
    JOINT,
    CHOLESKY,
    SEQUENTIAL,
    STANDARD
};
enum {
    NOTIONS_DIFFER,
    JOINT_OTHER_BASIS,
    CHOLESKY_OTHER_BASIS,
    NOTIONS_DIFFER_FOR_LLL,
    LLL_OTHER_BASIS
};

/* Whether each column of one transform is that of the other times 1, j, -1 or -j. */
static bool same_up_to_units(const batch *a, const batch *b)
{
    ptrdiff_t n = a->size.n;
    const number *x = (const number *)a->transforms, *y = (const number *)b->transforms;
    for (ptrdiff_t k = 0; k < n; k++) {
        bool same = false;
        number unit = 1;
        for (int turn = 0; turn < 4 && !same; turn++, unit *= I) {
            same = true;
            for (ptrdiff_t i = k * n; same && i < (k + 1) * n; i++)
                same = x[i] == unit * y[i];
        }
        if (!same)
            return false;
    }
    return true;
}

/* Whether parallel LLL-deep finds something to do on the result of another kernel. */
static bool is_unfinished(const specimen *s, int kernel)
{
    count_record again;
    reducer_run(s->runs[SEPARATE].kernel.reducer, 1, s->runs[kernel].reduced,
                (destination){.record = &again}, NULL);
    return again.counts[COUNT_SWAPS] + again.counts[COUNT_SIZE_REDUCTIONS] > 0;
}

static void look(specimen *s, double *values)
{
    const batch *separate = &s->runs[SEPARATE];
    values[NOTIONS_DIFFER] =
        !basis_meets(separate->reduced, separate->size, SIZE_REDUCED | DEEP, 1) ||
        is_unfinished(s, SEQUENTIAL);
    values[JOINT_OTHER_BASIS] = !same_up_to_units(separate, &s->runs[JOINT]);
    values[CHOLESKY_OTHER_BASIS] = !same_transform(separate, &s->runs[CHOLESKY]);
    values[NOTIONS_DIFFER_FOR_LLL] = is_unfinished(s, STANDARD);
    values[LLL_OTHER_BASIS] = !same_up_to_units(separate, &s->runs[STANDARD]);
}

const experiment deep_experiment = {
    .name = "deep",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels =
        {
            [SEPARATE] = {.algorithm = "parallel-deep"},
            [JOINT] = {.algorithm = "parallel-deep-joint"},
            [CHOLESKY] = {.algorithm = "parallel-deep-cholesky"},
            [SEQUENTIAL] = {.algorithm = "deep", .delta = 1},
            [STANDARD] = {.algorithm = "lll", .delta = 1},
        },
    .quantities =
        {
            [NOTIONS_DIFFER] = {.name = "notions_differ"},
            [JOINT_OTHER_BASIS] = {.name = "joint_other_basis"},
            [CHOLESKY_OTHER_BASIS] = {.name = "cholesky_other_basis"},
            [NOTIONS_DIFFER_FOR_LLL] = {.name = "notions_differ_for_lll"},
            [LLL_OTHER_BASIS] = {.name = "lll_other_basis"},
        },
};
