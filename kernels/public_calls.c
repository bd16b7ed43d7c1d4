/* The calls of clll.h. */
#include "kernels/algorithm.h"
#include "kernels/reducer.h"
#include "kernels/reducer_state.h"

#include <string.h>

#define EXPORT __attribute__((visibility("default")))

_Static_assert((int)CLLL_FLOPS == COUNT_FLOPS && (int)CLLL_FLOPS_SWAP == COUNT_FLOPS_SWAP,
               "clll_report holds the first rows of the table of counts");

static const clll_options defaults;

static kernel_settings settings_of(const clll_options *options)
{
    options = options ? options : &defaults;
    return (kernel_settings){.algorithm =
                                 algorithm_find(options->algorithm ? options->algorithm : "lll"),
                             .isa = options->isa,
                             .delta = options->delta,
                             .super_iterations = options->super_iterations,
                             .window = options->window,
                             .real_entries = options->real_entries,
                             .unguarded = options->unguarded,
                             .iteration_limit = options->iteration_limit,
                             .zeta = options->zeta,
                             .block_size = options->block_size,
                             .max_swaps = options->max_swaps,
                             .node_limit = options->node_limit};
}

EXPORT size_t clll_workspace_size(int rows, int n, const clll_options *options)
{
    kernel_settings wanted = settings_of(options);
    return reducer_size(rows, n, &wanted);
}

EXPORT clll_status clll_init(clll_reducer **reducer, void *workspace, size_t size, int rows, int n,
                             const clll_options *options)
{
    if (!reducer)
        return CLLL_BAD_WORKSPACE;
    *reducer = NULL;
    if (options && memcmp(options->reserved, defaults.reserved, sizeof defaults.reserved) != 0)
        return CLLL_BAD_OPTION;
    kernel_settings wanted = settings_of(options);
    return reducer_init(reducer, workspace, size, rows, n, &wanted);
}

/* NOLINTBEGIN(readability-non-const-parameter): they are written through the destination */
EXPORT clll_status clll_reduce(clll_reducer *reducer, const double *basis, double *reduced,
                               double *transform, clll_report *report)
{
    return clll_reduce_batch(reducer, 1, basis, reduced, transform, report, NULL);
}

EXPORT clll_status clll_reduce_batch(clll_reducer *reducer, size_t count, const double *bases,
                                     double *reduced, double *transforms, clll_report *reports,
                                     clll_status *statuses)
{
    if (!reducer || !bases)
        return CLLL_BAD_WORKSPACE;
    destination first = {.reduced = reduced, .transform = transforms, .report = reports};
    return reducer_run(reducer, count, bases, first, statuses);
}

EXPORT clll_status clll_reduce_batch_float(clll_reducer *reducer, size_t count, const float *bases,
                                           float *reduced, float *transforms, clll_report *reports,
                                           clll_status *statuses)
{
    if (!reducer || !bases)
        return CLLL_BAD_WORKSPACE;
    if (reducer->takes_floats)
        return reducer_run_floats(reducer, count, bases, reduced, transforms, reports, statuses);
    clll_status cause = !(reducer->settings.algorithm->takes & TAKES_SINGLE) ? CLLL_BAD_ALGORITHM
                        : reducer->settings.unguarded                        ? CLLL_BAD_OPTION
                                                                             : CLLL_BAD_SHAPE;
    for (size_t i = 0; statuses && i < count; i++)
        statuses[i] = cause;
    return cause;
}

EXPORT const char *clll_count_name(int index)
{
    return index >= 0 && index < COUNT_KINDS ? count_name(index) : NULL;
}

EXPORT clll_status clll_reduce_counted(clll_reducer *reducer, size_t count, const double *bases,
                                       double *reduced, double *transforms, uint64_t *counts,
                                       size_t kinds, clll_status *statuses)
{
    if (!reducer || !bases || (!counts && kinds > 0))
        return CLLL_BAD_WORKSPACE;
    const lattice *lat = &reducer->lattice;
    size_t size = (size_t)lat->m * lat->n * lat->parts;
    clll_status earliest = CLLL_OK;
    for (size_t done = 0; done < count; done += MOST_LANES) {
        count_record records[MOST_LANES];
        size_t group = count - done < MOST_LANES ? count - done : MOST_LANES;
        destination first =
            destination_at(lat, (destination){.reduced = reduced, .transform = transforms}, done);
        first.record = records;
        clll_status status = reducer_run(reducer, group, bases + done * size, first,
                                         statuses ? statuses + done : NULL);
        earliest = earliest == CLLL_OK ? status : earliest;
        for (size_t i = 0; i < group; i++)
            for (size_t kind = 0; kind < kinds; kind++)
                counts[(done + i) * kinds + kind] =
                    kind < COUNT_KINDS ? records[i].counts[kind] : 0;
    }
    return earliest;
}

/* NOLINTEND(readability-non-const-parameter) */

EXPORT const char *clll_status_text(clll_status status)
{
    static const char *const texts[] = {
        [CLLL_OK] = "ok",
        [CLLL_BAD_ALGORITHM] = "unknown algorithm, or one that this call cannot run",
        [CLLL_BAD_DELTA] = "delta is outside (1/2, 1], or (1/4, 1] for real entries",
        [CLLL_BAD_OPTION] = "an option is out of range, or a reserved field is not zero",
        [CLLL_BAD_SHAPE] = "no columns, more columns than rows, or too large a basis",
        [CLLL_BAD_ISA] = "this CPU has no such instruction set",
        [CLLL_BAD_WORKSPACE] = "the workspace is too small, or a required pointer is NULL",
        [CLLL_NOT_FINITE] = "an entry is NaN or infinite",
        [CLLL_ZERO_COLUMN] = "a column is zero",
        [CLLL_DEPENDENT] = "a column is dependent on those before it",
        [CLLL_BEYOND_PRECISION] = "the reduction is beyond double precision",
        [CLLL_ITERATION_LIMIT] = "the iteration limit was reached",
        [CLLL_NODE_LIMIT] = "a search reached the node limit",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}
