/* The way of a batch through a reducer: by a fast path, and what that leaves by the steps. */
#include "kernels/reducer.h"
#include "kernels/reducer_state.h"

#include <float.h>
#include <math.h>

/* Floats hold every integer below this. */
#define EXACT_FLOATS 0x1p24

static size_t basis_size(const lattice *lat)
{
    return (size_t)lat->m * lat->n * lat->parts;
}

static size_t transform_size(const lattice *lat)
{
    return (size_t)lat->n * lat->n * lat->parts;
}

void narrow_to_floats(float *to, const double *from, size_t count)
{
    for (size_t i = 0; to && i < count; i++)
        to[i] = (float)from[i];
}

void widen_floats(double *to, const float *from, size_t count)
{
    for (size_t i = 0; to && i < count; i++)
        to[i] = from[i];
}

static unsigned run_rounded(clll_reducer *reducer, lane_group group, destination first)
{
    const lattice *lat = &reducer->lattice;
    size_t b_size = basis_size(lat), u_size = transform_size(lat);
    float *bases = reducer->floats, *transforms = bases + MOST_LANES * b_size;
    narrow_to_floats(bases, group.bases, group.count * b_size);
    group.bases = group.reduced = bases;
    group.transforms = transforms;
    unsigned done = reducer->isa->floats->run(&reducer->plan, &group);
    for (int i = 0; i < group.count; i++) {
        if (done >> i & 1) {
            widen_floats(destination_at(lat, first, i).reduced, bases + i * b_size, b_size);
            widen_floats(destination_at(lat, first, i).transform, transforms + i * u_size, u_size);
        }
    }
    return done;
}

/* In single precision, the move to doubles counts as a rescue. */
static clll_status fall_back(lattice *lat, const double *basis, destination target, bool rescues)
{
    clll_status status = reduce_by_steps(lat, basis, target);
    if (target.record) {
        target.record->fell_back = true;
        target.record->counts[COUNT_RESCUES] += rescues;
    }
    if (target.report)
        target.report->counts[CLLL_RESCUES] += rescues;
    return status;
}

static clll_status run_one(clll_reducer *reducer, path_kind path, const double *basis,
                           destination target)
{
    if (path != PATH_WALK)
        return reduce_by_steps(&reducer->lattice, basis, target);
    if (reducer->isa->walk(&reducer->walk, basis, &target))
        return CLLL_OK;
    return fall_back(&reducer->lattice, basis, target, false);
}

static void note_status(clll_status status, size_t i, clll_status *statuses, clll_status *earliest)
{
    *earliest = *earliest == CLLL_OK ? status : *earliest;
    if (statuses)
        statuses[i] = status;
}

static __attribute__((noinline)) clll_status run_in_lanes(clll_reducer *reducer, size_t count,
                                                          const double *bases,
                                                          const float_batch *floats,
                                                          destination first, clll_status *statuses)
{
    lattice *lat = &reducer->lattice;
    bool single = reducer->path == PATH_FLOATS;
    const lane_path *path = single ? reducer->isa->floats : reducer->isa->doubles;
    size_t size = basis_size(lat), lanes = path->lanes;
    clll_status earliest = CLLL_OK;
    for (size_t at = 0; at < count; at += lanes) {
        destination target = destination_at(lat, first, at);
        lane_group group = {.count = (int)(count - at < lanes ? count - at : lanes),
                            .scratch = reducer->lane_scratch,
                            .bases = bases + at * size,
                            .reduced = target.reduced,
                            .transforms = target.transform,
                            .records = target.record,
                            .reports = target.report};
        if (floats) {
            group.bases = floats->bases + at * size;
            group.reduced = floats->reduced + at * size;
            group.transforms = floats->transforms + at * transform_size(lat);
        }
        unsigned done = single && !floats ? run_rounded(reducer, group, target)
                                          : path->run(&reducer->plan, &group);
        for (size_t i = at; i < at + group.count; i++, done >>= 1)
            note_status(
                done & 1 ? CLLL_OK
                         : fall_back(lat, bases + i * size, destination_at(lat, first, i), single),
                i, statuses, &earliest);
    }
    return earliest;
}

static __attribute__((noinline)) clll_status run_in_turn(clll_reducer *reducer, size_t count,
                                                         const double *bases, destination first,
                                                         clll_status *statuses)
{
    const lattice *lat = &reducer->lattice;
    clll_status earliest = CLLL_OK;
    for (size_t i = 0; i < count; i++)
        note_status(run_one(reducer, path_for(reducer, count), bases + i * basis_size(lat),
                            destination_at(lat, first, i)),
                    i, statuses, &earliest);
    return earliest;
}

/* The loops are functions of their own, so that clll_reduce does not pay for their frames. */
clll_status reducer_run(clll_reducer *reducer, size_t count, const double *bases, destination first,
                        clll_status *statuses)
{
    path_kind path = path_for(reducer, count);
    if (path == PATH_LANES || path == PATH_FLOATS)
        return run_in_lanes(reducer, count, bases, NULL, first, statuses);
    return count == 1 && !statuses ? run_one(reducer, path, bases, first)
                                   : run_in_turn(reducer, count, bases, first, statuses);
}

void reducer_run_rounded(clll_reducer *reducer, size_t count, const double *bases,
                         const float_batch *floats, destination first, clll_status *statuses)
{
    run_in_lanes(reducer, count, bases, floats, first, statuses);
}

static bool is_within(const double *x, size_t count, double limit)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(x[i]) < limit))
            return false;
    return true;
}

/* Basis i of a group of floats, in doubles. The result has to fit floats again. */
static clll_status fall_back_to_doubles(clll_reducer *reducer, const lane_group *group, size_t i)
{
    lattice *lat = &reducer->lattice;
    size_t b_size = basis_size(lat), u_size = transform_size(lat);
    double *basis = reducer->doubles;
    destination target = {.reduced = basis + b_size,
                          .transform = basis + 2 * b_size,
                          .report = group->reports ? group->reports + i : NULL};
    widen_floats(basis, (const float *)group->bases + i * b_size, b_size);
    clll_status status = fall_back(lat, basis, target, true);
    if (status != CLLL_OK)
        return status;
    if (!is_within(target.transform, u_size, EXACT_FLOATS) ||
        !is_within(target.reduced, b_size, FLT_MAX))
        return CLLL_BEYOND_PRECISION;
    narrow_to_floats(group->reduced ? (float *)group->reduced + i * b_size : NULL, target.reduced,
                     b_size);
    narrow_to_floats(group->transforms ? (float *)group->transforms + i * u_size : NULL,
                     target.transform, u_size);
    return CLLL_OK;
}

/* NOLINTBEGIN(readability-non-const-parameter): they are written through the group */
clll_status reducer_run_floats(clll_reducer *reducer, size_t count, const float *bases,
                               float *reduced, float *transforms, clll_report *reports,
                               clll_status *statuses)
{
    const lane_path *path = reducer->isa->floats;
    size_t b_size = basis_size(&reducer->lattice), u_size = transform_size(&reducer->lattice);
    size_t lanes = path->lanes;
    clll_status earliest = CLLL_OK;
    for (size_t at = 0; at < count; at += lanes) {
        lane_group group = {.count = (int)(count - at < lanes ? count - at : lanes),
                            .scratch = reducer->lane_scratch,
                            .bases = bases + at * b_size,
                            .reduced = reduced ? reduced + at * b_size : NULL,
                            .transforms = transforms ? transforms + at * u_size : NULL,
                            .reports = reports ? reports + at : NULL};
        unsigned done = path->run(&reducer->plan, &group);
        bool is_settled = !statuses && done == (1U << group.count) - 1;
        for (int i = 0; !is_settled && i < group.count; i++)
            note_status(done >> i & 1 ? CLLL_OK : fall_back_to_doubles(reducer, &group, i), at + i,
                        statuses, &earliest);
    }
    return earliest;
}
/* NOLINTEND(readability-non-const-parameter) */
