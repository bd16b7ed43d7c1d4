/* The header of a NumPy .npy file: a Python dictionary of descr, fortran_order and shape. */
#ifndef HARNESS_CHANNELS_FILES_BINARY_NPY_H
#define HARNESS_CHANNELS_FILES_BINARY_NPY_H

#include "harness/channels/files/arrays/array.h"

enum {
    NPY_PREAMBLE = 12 /* enough for the magic, the version and the length of any header */
};

#define NPY_MAGIC "\x93NUMPY"

/* Where the data begin, in a file of `size` bytes. */
bool npy_data_offset(const unsigned char preamble[NPY_PREAMBLE], uint64_t size, uint64_t *offset,
                     fault *why);
/* `head` has the bytes up to there, and a zero. `entry_bytes` is the size of one entry. */
bool npy_parse(const buffer *head, stored_array *array, uint64_t *entry_bytes, fault *why);
/* Whether `held` bytes of data are just what the array takes. */
bool npy_check_length(const array_form *form, uint64_t entry_bytes, uint64_t held, fault *why);

#endif
