/* The Gram-Schmidt form in single precision. */
#include "harness/jobs/batch.h"

static bool admit(point *at, fault *why)
{
    return !at->options.unguarded ||
           FAIL(why, "--arithmetic single has no guard to switch off; leave out --no-guard");
}

static void adjust(contract *terms)
{
    terms->tolerance = SINGLE_TOLERANCE;
}

const method floats_method = {
    .serves = is_single,
    .name = "single-precision",
    .needs = TAKES_SINGLE,
    .most_rows = SINGLE_ROWS,
    .most_columns = SINGLE_COLUMNS,
    .admit = admit,
    .reduce = batch_run_kernel,
    .path = reducer_path,
    .adjust = adjust,
    .measures = MEASURES_TIME | MEASURES_SAME_TRANSFORM,
};
