/* LLL-deep with and without two parallel passes before it (Section V-B-4). */
#include "harness/jobs/probe/inspect.h"

enum {
    SEQUENTIAL,
    HYBRID
};
enum {
    DEEP_TIME_NS,
    HYBRID_TIME_NS,
    DEEP_FLOPS,
    HYBRID_FLOPS
};

static void look(specimen *s, double *values)
{
    values[DEEP_TIME_NS] = s->nanoseconds[SEQUENTIAL];
    values[HYBRID_TIME_NS] = s->nanoseconds[HYBRID];
    values[DEEP_FLOPS] = count_of(&s->runs[SEQUENTIAL], COUNT_FLOPS);
    values[HYBRID_FLOPS] = count_of(&s->runs[HYBRID], COUNT_FLOPS);
}

const experiment hybrid_experiment = {
    .name = "hybrid",
    .look = look,
    .most_n = MOST_COLUMNS,
    .kernels =
        {
            [SEQUENTIAL] = {.algorithm = "deep"},
            [HYBRID] = {.algorithm = "hybrid-deep"},
        },
    .quantities =
        {
            [DEEP_TIME_NS] = {.name = "deep_time_ns"},
            [HYBRID_TIME_NS] = {.name = "hybrid_time_ns"},
            [DEEP_FLOPS] = {.name = "deep_flops"},
            [HYBRID_FLOPS] = {.name = "hybrid_flops"},
        },
};
