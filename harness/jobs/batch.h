/* A chunk of trials on its way from the source, through a kernel, to the verifier. */
#ifndef HARNESS_JOBS_BATCH_H
#define HARNESS_JOBS_BATCH_H

#include "harness/jobs/outcome.h"
#include "harness/jobs/point.h"
#include "harness/jobs/warm_start.h"
#include "harness/verify/conditioning.h"
#include "kernels/givens/words.h"

#include <math.h>

typedef struct {
    clll_reducer *reducer;
    clll_status status; /* of setting it up */
} runnable;

typedef struct batch {
    const point *at;
    pool *memory;
    shape size;
    int count;
    number *channels, *scratch;
    double *bases, *reduced, *transforms;
    clll_status *statuses;
    count_record *reports;
    finding *findings;
    struct {
        double conditioning[CONDITIONING_KINDS];
        bool same_transform; /* as in doubles */
    } * extras;
    cause *causes;
    kernel_result *cases;
    givens_record *givens; /* NULL unless the form is that of Givens */
    float_batch floats;    /* in single precision */
    runnable kernel;
    runnable *input_check; /* finds what is wrong with a file's matrix before it is inverted */
    double *remembered;    /* see `kernel_result`; for each trial of the chunk in turn, or NULL */
    double *factors;       /* likewise */
    warm_start *warm;      /* NULL without a warm start */
    verifier *checker;
    conditioning_meter *meter; /* NULL without --quality full */
} batch;

/* What is claimed of the results of a point. */
contract batch_contract(const point *at);

void batch_init(batch *trials, const point *at, int capacity, pool *memory);
void batch_trace(batch *trials, trace_function *trace, void *context);
/* Makes the bases of the trials from `first` on. */
bool batch_load(batch *trials, uint64_t first, int count, fault *why);
/* The same for a tile. A warm start needs this call, or warm_move_to before batch_take. */
bool batch_load_tile(batch *trials, tile part, fault *why);
/* The same from channels that the caller has. */
void batch_take(batch *trials, const number *channels, int count);
/* Reads what else the method needs of those trials, as batch_load does. */
bool batch_fetch(batch *trials, uint64_t first, int count, fault *why);
void batch_reduce(batch *trials);
/* The same in three parts, so that the kernel and nothing else can be timed. */
void batch_before_kernel(batch *trials);
void batch_kernel_alone(batch *trials);
void batch_after_kernel(batch *trials);
/* The `reduce` of a method that leaves all to the reducer. */
void batch_run_kernel(batch *trials);
/* Sets the findings and causes, and with --quality full the conditioning. */
void batch_verify(batch *trials);
/* Sets `same_transform`. `in_doubles` is a batch of the same point in doubles. */
void batch_compare_with_doubles(batch *trials, batch *in_doubles);
kernel_result batch_result(const batch *trials, int i);

/* False where a clip in U has left a trial that passed without a basis, and so without quality. */
static inline bool batch_has_basis(const batch *trials, int i)
{
    return trials->at->method->gives != GIVES_WORDS ||
           !isnan(trials->findings[i].quality[LOG_DEFECT]);
}

#endif
