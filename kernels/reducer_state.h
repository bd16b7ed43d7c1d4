/* The inside of a reducer. Only kernels/, its tests and its benchmarks include this. */
#ifndef KERNELS_REDUCER_STATE_H
#define KERNELS_REDUCER_STATE_H

#include "kernels/tuned/isa.h"

/* What a basis tries first. docs/performance.md describes each. */
typedef enum {
    PATH_SCALAR,
    PATH_VECTOR,
    PATH_WALK,
    PATH_LANES,
    PATH_FLOATS,
    PATH_GIVENS,
    PATH_FIXED_POINT
} path_kind;

struct clll_reducer {
    kernel_settings settings; /* with the defaults filled in, and delta less the tie margin */
    const isa *isa;
    path_kind path, lone_path; /* of a batch, and of a single basis */
    lattice lattice;
    stage_plan plan;
    bool takes_doubles, takes_floats; /* in lanes */
    void *lane_scratch;
    walk_scratch walk;
    /* For changing precision: a group in floats, and one basis in doubles, each with its U. */
    float *floats;
    double *doubles;
};

/* Chooses the paths, for that instruction set. */
void reducer_use_isa(clll_reducer *reducer, const isa *set);

static inline path_kind path_for(const clll_reducer *reducer, size_t count)
{
    return count == 1 ? reducer->lone_path : reducer->path;
}

/* One basis through the steps, with all their safeguards. */
clll_status reduce_by_steps(lattice *lat, const double *basis, destination target);

/* As clll_reduce_batch_float, for a reducer that takes floats. */
clll_status reducer_run_floats(clll_reducer *reducer, size_t count, const float *bases,
                               float *reduced, float *transforms, clll_report *reports,
                               clll_status *statuses);

#endif
