/* The readers behind matrix_file.h. Each leaves an array or held matrices in the file. */
#ifndef HARNESS_CHANNELS_FILES_FORMATS_H
#define HARNESS_CHANNELS_FILES_FORMATS_H

#include "harness/channels/files/arrays/container.h"

extern const container_reader mat5_reader, hdf5_reader, npz_reader;

/* Decodes the bytes, and passes them to the text reader that fits. */
bool read_text(matrix_file *file, const buffer *bytes, const read_options *options, fault *why);

#define OTHER_ARCHIVE \
    "an archive, such as .xlsx, .pt or .gz; unpack it, or save the matrix as .npy or CSV"
#define NO_VARIABLES \
    "--variable is for files of named arrays, such as .mat, .npz and HDF5, and this is not one"

#endif
