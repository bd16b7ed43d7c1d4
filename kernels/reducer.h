/* The calls by which the harness runs a kernel. Those of clll.h are made of them. */
#ifndef KERNELS_REDUCER_H
#define KERNELS_REDUCER_H

#include "counters/counts.h"
#include "kernels/clll.h"
#include "kernels/destination.h"
#include "kernels/settings.h"

/* As clll_workspace_size and clll_init. */
size_t reducer_size(int m, int n, const kernel_settings *wanted);
clll_status reducer_init(clll_reducer **reducer, void *workspace, size_t size, int m, int n,
                         const kernel_settings *wanted);

/* From now on `trace` sees every iteration, and no fast path runs. */
void reducer_trace(clll_reducer *reducer, trace_function *trace, void *context);

/* As clll_reduce_batch. Each basis takes a fast path if one will have it, and the steps if not. In
 * single precision the bases are rounded to floats for the lanes. In doubles a batch of one avoids
 * the lanes. */
clll_status reducer_run(clll_reducer *reducer, size_t count, const double *bases, destination first,
                        clll_status *statuses);

typedef struct {
    float *bases, *reduced, *transforms;
} float_batch;

/* reducer_run in single precision and without a trace, for a caller that has rounded the bases and
 * will widen the results. Those whose records say `fell_back` go to `first`, in doubles. */
void reducer_run_rounded(clll_reducer *reducer, size_t count, const double *bases,
                         const float_batch *floats, destination first, clll_status *statuses);
/* These do nothing if `to` is NULL. */
void narrow_to_floats(float *to, const double *from, size_t count);
void widen_floats(double *to, const float *from, size_t count);

/* The path that such a reducer chooses for `count` bases: "lanes", "walk", the steps over "vector"
 * or "scalar" inner loops, "givens" or "fixed-point". */
const char *reducer_path(int m, int n, const kernel_settings *settings, size_t count);

/* reduced = basis * transform in doubled precision, for a basis that the reducer has accepted. */
void reducer_apply(clll_reducer *reducer, const double *basis, const double *transform,
                   double *reduced);

/* The instruction sets that this CPU can run, narrowest first; NULL past the end. */
const char *runnable_isa_at(int index);
/* The name itself, or that of the widest for NULL and "auto"; NULL if this CPU cannot run it. */
const char *runnable_isa(const char *name);

#endif
