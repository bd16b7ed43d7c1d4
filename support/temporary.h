/* Temporary files, in the folder that TMPDIR names or else in /tmp. */
#ifndef SUPPORT_TEMPORARY_H
#define SUPPORT_TEMPORARY_H

#include "support/fault.h"

#include <stdint.h>

/* NULL on failure. With `name`, the caller unlinks and frees *name; without, the file has none. */
FILE *open_temporary(char **name, fault *why);
/* Flushes it, and reports any error in writing it. */
bool flush_temporary(FILE *file, fault *why);
/* Reports errno. */
bool fail_temporary(fault *why);
/* Refuses unless so many more bytes fit beside it. */
bool check_free_space(FILE *file, uint64_t bytes, fault *why);

static inline double in_mebibytes(uint64_t bytes)
{
    return (double)bytes / (1 << 20);
}

#endif
