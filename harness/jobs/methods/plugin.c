/* A user's algorithm, on the counted steps in doubles. */
#include "kernels/plugin.h"

#include "harness/jobs/batch.h"

static bool serves(const kernel_settings *settings)
{
    return is_plugin(settings->algorithm);
}

static const char *own_counts(const point *at)
{
    (void)at;
    return "plugin";
}

const method plugin_method = {
    .serves = serves,
    .starts_warm = true,
    .reduce = batch_run_kernel,
    .path = reducer_path,
    .has_users_promises = true,
    .measures = MEASURES_TIME,
    .own_counts = own_counts,
};
