/* How far the passes of parallel LLL-deep lower the potential (Section V-B). */
#include "harness/jobs/probe/inspect.h"

enum {
    SORTED,
    ONE_PASS,
    TWO_PASSES,
    ALL_PASSES,
    STANDARD,
    ONE_JOINT_PASS,
    TWO_JOINT_PASSES
};
enum {
    LLL_ABOVE_DEEP,
    FIRST_FALL_LESS_SECOND,
    LLL_ABOVE_SORTED,
    JOINT_FIRST_FALL_LESS_SECOND
};

/* The log potential that one kernel leaves, less that of another. */
static double fall(const specimen *s, int from, int to)
{
    return s->runs[from].findings->quality[LOG_POTENTIAL] -
           s->runs[to].findings->quality[LOG_POTENTIAL];
}

static void look(specimen *s, double *values)
{
    values[LLL_ABOVE_DEEP] = fall(s, STANDARD, ALL_PASSES);
    values[LLL_ABOVE_SORTED] = fall(s, STANDARD, SORTED);
    values[FIRST_FALL_LESS_SECOND] = fall(s, SORTED, ONE_PASS) - fall(s, ONE_PASS, TWO_PASSES);
    values[JOINT_FIRST_FALL_LESS_SECOND] =
        fall(s, SORTED, ONE_JOINT_PASS) - fall(s, ONE_JOINT_PASS, TWO_JOINT_PASSES);
}

const experiment potential_experiment = {
    .name = "potential",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels =
        {
            [SORTED] = {.algorithm = "sorted-qr"},
            [ONE_PASS] = {.algorithm = "parallel-deep", .super_iterations = 1},
            [TWO_PASSES] = {.algorithm = "parallel-deep", .super_iterations = 2},
            [ALL_PASSES] = {.algorithm = "parallel-deep"},
            [STANDARD] = {.algorithm = "lll", .delta = 1},
            [ONE_JOINT_PASS] = {.algorithm = "parallel-deep-joint", .super_iterations = 1},
            [TWO_JOINT_PASSES] = {.algorithm = "parallel-deep-joint", .super_iterations = 2},
        },
    .quantities =
        {
            [LLL_ABOVE_DEEP] = {.name = "lll_above_deep"},
            [FIRST_FALL_LESS_SECOND] = {.name = "first_fall_less_second"},
            [LLL_ABOVE_SORTED] = {.name = "lll_above_sorted"},
            [JOINT_FIRST_FALL_LESS_SECOND] = {.name = "joint_first_fall_less_second"},
        },
};
