/* What was read from a file, for the user and for the result. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_DESCRIPTION_H
#define HARNESS_CHANNELS_FILES_ARRAYS_DESCRIPTION_H

#include "harness/channels/files/arrays/store.h"

#include <jansson.h>

/* As results/schema.json has context.input_read. Its "summary" is the line for the user. */
json_t *describe_file(const matrix_file *file, const char *path, bool gram);

/* What to try when the matrices have more columns than rows. */
const char *advice_on_wide(const matrix_file *file);

#endif
