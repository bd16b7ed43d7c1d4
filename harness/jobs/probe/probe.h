/* Experiments on single bases, for the claims of the paper that counts alone cannot test. */
#ifndef HARNESS_JOBS_PROBE_PROBE_H
#define HARNESS_JOBS_PROBE_PROBE_H

#include "harness/engine/runner.h"
#include "harness/jobs/batch.h"
#include "kernels/scalar.h"

enum {
    LEAST_PROBED_N = 2,
    MOST_VALUES = 96,
    MOST_KERNELS = 7
};

/* A value that each trial gives, or a row of them at x = first, first + step, ... One that names a
 * fault is 1 in a trial that shows it. */
typedef struct {
    const char *name;
    int count; /* of a row; 0 for a single value */
    double first, step;
} quantity;

/* A kernel that has run on the trial's basis before the experiment looks. */
typedef struct {
    const char *algorithm;
    double delta; /* 0: the point's own */
    int super_iterations;
    basis_form form;
    bool unguarded;
} probe_kernel;

/* Of the squared Gram-Schmidt lengths: a and A. */
typedef struct {
    double least, most;
} extremes;

/* What the trace of the first kernel shows. */
typedef struct {
    int k;
    extremes lengths;
    uint64_t seen[COUNT_KINDS], steps, spreads, adjacent, chances;
} walk;

typedef struct {
    const point *at;
    trial_key key;
    const number *basis;
    batch runs[MOST_KERNELS]; /* of one trial each */
    double nanoseconds[MOST_KERNELS];
    walk path;
} specimen;

typedef struct {
    const char *name;
    void (*look)(specimen *s, double *values);
    int most_n;
    trace_function *trace; /* follows the first kernel into the specimen's `path`; may be NULL */
    probe_kernel kernels[MOST_KERNELS + 1];
    /* Each stands at the index of its first value. */
    quantity quantities[MOST_VALUES + 1];
} experiment;

extern const experiment gso_experiment, iterations_experiment, effective_experiment,
    stability_experiment, order_experiment, deep_experiment, potential_experiment,
    hybrid_experiment, real_form_experiment, example_experiment;

typedef struct {
    const experiment *kind;
    point at;
} probe_stage;

job probe_job(const probe_stage *stage);
json_t *probe_rows(const probe_stage *stage, const tally *sums, uint64_t trials);

#endif
