/* Which axes of an array make the matrices: by --axes, or by the custom of the format. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_AXES_H
#define HARNESS_CHANNELS_FILES_ARRAYS_AXES_H

#include "harness/channels/files/arrays/store.h"

/* From the array of the file, sets its view, its count, the shape of its stack and its axes, and
 * adds a doubt if the layout calls for one. It needs only the form of the array to refuse it. */
bool arrange_axes(matrix_file *file, const read_options *options, fault *why);

#endif
