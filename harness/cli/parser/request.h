/* The points that a command line asks for. */
#ifndef HARNESS_CLI_PARSER_REQUEST_H
#define HARNESS_CLI_PARSER_REQUEST_H

#include "harness/cli/parser/options.h"
#include "harness/cli/parser/plugins.h"
#include "harness/engine/study.h"
#include "harness/jobs/methods/external.h"

#define MOST_TRIALS UINT64_C(1000000000000)

/* Rows for a command's list of options. */
/* clang-format off */
#define FILE_OPTIONS {.id = OPT_VARIABLE}, {.id = OPT_SHAPE}, {.id = OPT_AXES}, \
    {.id = OPT_TRANSPOSE}, {.id = OPT_DECIMAL}, {.id = OPT_GRAM}, {.id = OPT_NORMALIZE}
#define CHANNEL_OPTIONS {OPT_ROWS, "n", NULL}, {OPT_ENSEMBLE, "gaussian", NULL}, \
    {.id = OPT_SUBCARRIERS}, {.id = OPT_SPACING}, {OPT_SEED, "1", NULL}, {.id = OPT_INPUT}, \
    FILE_OPTIONS
#define RECIPE_OPTIONS {OPT_FORM, "complex", NULL}, {OPT_BASIS, "primal", NULL}, {.id = OPT_MMSE_SNR}
#define NO_USE(...)
#define SETTING_USE(id, key, name, argument, help, fallback, ...) {OPT_##id, fallback, NULL},
#define KERNEL_OPTIONS POINT_PARAMETERS(NO_USE, SETTING_USE) {OPT_ISA, "auto", NULL}, \
    {.id = OPT_ITERATION_LIMIT}, {.id = OPT_NO_GUARD}, {.id = OPT_THREADS}, {.id = OPT_PLUGIN}
#define TRANSFORM_OPTIONS {.id = OPT_TRANSFORMS}, {.id = OPT_TRANSFORMS_SNR}, \
    {.id = OPT_TRANSFORMS_COUNTS}, {OPT_NAME, EXTERNAL_NAME, NULL}
#define STUDY_OPTIONS {.id = OPT_OUTPUT}, {.id = OPT_RESUME}, {OPT_CHECKPOINT_EVERY, "5", NULL}, \
    {.id = OPT_QUIET}
#define END_OF_OPTIONS {.id = OPTION_COUNT}
/* clang-format on */

typedef struct {
    const arguments *args;
    source from;      /* the file, or the first ensemble */
    buffer ensembles; /* of source */
    plugin_set plugins;
    external brought;
    kernel_settings typed; /* the first delta, zeta and block size of the command line */
    buffer points; /* of point, by ensemble, then SNR, then kernel with its settings, then n */
    study_options study; /* a command that runs no study has only the threads from it */
    int repeats_dropped;
    uint64_t trials; /* for each point, or the most for one */
} request;

/* `path` is the input file, or NULL. Points from a file have the shape of its first matrix.
 * Clear the request whether or not this succeeds. */
bool request_read(request *asked, const arguments *args, const char *path, fault *why);
/* Keeps the first of the points that have the same keys, with a note. request_read has done so. */
void request_drop_repeats(request *asked);
/* For the commands that take one shape for each point: checks the shapes, and surveys a file. */
bool request_settle(request *asked, fault *why);
void request_clear(request *asked);

static inline int request_count(const request *asked)
{
    return (int)(asked->points.length / sizeof(point));
}

static inline point *request_point(const request *asked, int index)
{
    return (point *)asked->points.data + index;
}

#define FOR_EACH_POINT(at, asked)                \
    for (point * (at) = request_point(asked, 0); \
         (at) < request_point(asked, request_count(asked)); (at)++)

/* Runs a study that has a stage for each point, and whose `self` starts with its request. Sets the
 * stages, weight and goal of the plan. Returns the exit status. */
int request_study(study plan, fault *why);

/* Refuses a list where the command takes one value. */
bool request_is_single(const request *asked, fault *why);

#endif
