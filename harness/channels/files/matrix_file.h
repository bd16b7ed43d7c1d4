/* One matrix or a stack of them, from a file of any supported format. */
#ifndef HARNESS_CHANNELS_FILES_MATRIX_FILE_H
#define HARNESS_CHANNELS_FILES_MATRIX_FILE_H

#include "harness/channels/files/arrays/store.h"

#include <jansson.h>

/* Finds the format from the content, and says nothing: the caller may raise the file's doubts.
 * On failure too, the caller clears the file. */
bool matrix_file_open(matrix_file *file, const char *path, const read_options *options, fault *why);

void matrix_file_shape(const matrix_file *file, uint64_t index, int *rows, int *n);
/* The end of the run of matrices from `first` on that have its shape. */
uint64_t matrix_file_run_end(const matrix_file *file, uint64_t first);
/* `count` matrices of one shape, column-major. Safe in several threads at once. */
bool matrix_file_read(const matrix_file *file, uint64_t first, int count, number *out, fault *why);

/* What was read, as results/schema.json has context.input_read. "summary" is the user's line. */
json_t *describe_file(const matrix_file *file, const char *path, bool gram);

/* What to try when the matrices have more columns than rows. */
const char *advice_on_wide(const matrix_file *file);

#endif
