/* The family "external": files with the transform that a user found for each channel. */
#ifndef HARNESS_JOBS_METHODS_EXTERNAL_H
#define HARNESS_JOBS_METHODS_EXTERNAL_H

#include "harness/jobs/point.h"
#include "harness/jobs/user_counts.h"

#include <string.h>

#define EXTERNAL_NAME "external"

/* What the user brought for one size. */
typedef struct {
    int n; /* the columns of the channels */
    char *path, *counts_path;
    matrix_file file;
    uint64_t channels; /* in each stack */
    user_counts counts;
} transform_file;

typedef struct {
    algorithm row;                  /* first, so that a point leads back here */
    const char *path, *counts_path; /* as typed */
    transform_file *sizes;
    int size_count;
    /* For MMSE-extended bases, a file has all the channels once for each of these SNRs. */
    double *snr_db;
    int snr_count;
    uint64_t hash, counts_hash; /* of all sizes, so that they make one curve */
} external;

/* For each `leftover`, as --leaves has them; ends with NULL. */
extern const char *const leftover_names[];

/* Its kernel changes nothing, and refuses the bases that any other would. */
algorithm external_row(void);
void external_clear(external *brought);

static inline bool is_external(const kernel_settings *settings)
{
    return strcmp(settings->algorithm->family, EXTERNAL_NAME) == 0;
}

/* NULL for a point of another algorithm. */
static inline const external *external_of(const point *at)
{
    return is_external(&at->options) ? (const external *)at->options.algorithm : NULL;
}

/* Which stack of the file belongs to the point's basis; -1 if none does. */
int external_stack(const point *at);
/* That of the point's size. */
const transform_file *external_file(const point *at);
/* Which of its transforms belongs to a trial. They start again with the channels. */
uint64_t external_index(const point *at, uint64_t trial);

#endif
