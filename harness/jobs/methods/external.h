/* The algorithm "external": a file with the transform that a user found for each channel. */
#ifndef HARNESS_JOBS_METHODS_EXTERNAL_H
#define HARNESS_JOBS_METHODS_EXTERNAL_H

#include "harness/jobs/point.h"
#include "harness/jobs/user_counts.h"

#include <string.h>

#define EXTERNAL_NAME "external"

typedef struct {
    algorithm row; /* first, so that a point leads back here */
    const char *path, *counts_path;
    matrix_file file;
    /* For MMSE-extended bases, the file has all the channels once for each of these SNRs. */
    double *snr_db;
    int snr_count;
    user_counts counts;
    uint64_t hash, counts_hash;
} external;

/* Its kernel changes nothing, and refuses the bases that any other would. */
algorithm external_row(void);
void external_clear(external *brought);

static inline bool is_external(const kernel_settings *settings)
{
    return strcmp(settings->algorithm->name, EXTERNAL_NAME) == 0;
}

/* NULL for a point of another algorithm. */
static inline const external *external_of(const point *at)
{
    return is_external(&at->options) ? (const external *)at->options.algorithm : NULL;
}

/* Which stack of the file belongs to the point's basis; -1 if none does. */
int external_stack(const point *at);

#endif
