/* --shape: the entries of an array in C order, along other axes. Nothing is copied. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_RESHAPE_H
#define HARNESS_CHANNELS_FILES_ARRAYS_RESHAPE_H

#include "harness/channels/files/arrays/array.h"

/* Gives the form the sizes of `text`, as in 4,-1,2, and NumPy's order of the axes. */
bool reshape_form(array_form *form, const char *text, fault *why);

/* Axis k is made of the runs from first[k] up to end[k], the fastest first. */
typedef struct {
    strided_run runs[MOST_RUNS];
    int first[MOST_AXES], end[MOST_AXES];
} axis_runs;

/* Where the axes of `form` lie in an array with as many entries, which are not none. */
bool find_runs(const stored_array *array, const array_form *form, axis_runs *out, fault *why);

#endif
