/* The structure of a version 5 MAT file.
 *
 * matio trusts the sizes in such a file and skips its checksums, so a damaged one can come back as
 * wrong numbers; and it gives up at a string or an object. So the elements are checked here first,
 * and matio is shown only the arrays that were chosen. */
#ifndef HARNESS_CHANNELS_FILES_BINARY_MAT5_H
#define HARNESS_CHANNELS_FILES_BINARY_MAT5_H

#include "harness/channels/files/arrays/variables.h"

/* Lists the arrays, those in cells and structs too, and checks that they are whole. */
bool mat5_list(const input *in, buffer *catalogue, fault *why);
/* Writes a MAT file that has the chosen arrays as its only variables. */
bool mat5_excerpt(const input *in, const selection *chosen, FILE *out, fault *why);

#endif
