/* Files of named arrays that a library reads: .mat, .npz and HDF5.
 *
 * A library can crash or spin on a damaged file, so it runs in a child process, which leaves the
 * chosen array in a temporary file. The end of the child frees everything. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_CONTAINER_H
#define HARNESS_CHANNELS_FILES_ARRAYS_CONTAINER_H

#include "harness/channels/files/arrays/variables.h"

typedef struct {
    const input *in;
    const char *path; /* of the same bytes, for a reader that needs one */
    void *state;      /* the reader's own */
} container;

typedef struct {
    const char *format;
    const char *absent; /* in a build without the library, the refusal; the rest is then unset */
    bool needs_path;
    /* Makes the catalogue. */
    bool (*list)(container *file, buffer *catalogue, fault *why);
    /* Appends the members to `out`. The array comes with its form and offset, and gets the rest. */
    bool (*copy)(container *file, const selection *chosen, FILE *out, stored_array *array,
                 fault *why);
} container_reader;

bool read_container(matrix_file *file, const container_reader *reader, const char *path,
                    const read_options *options, fault *why);

/* Appends `count` entries as doubles: with two parts each if `parts` is 2, and zeros for the second
 * if `imaginary` is NULL. `step` is the distance between entries, in bytes. */
bool write_doubles(FILE *out, int parts, const void *real, const void *imaginary, size_t step,
                   size_t count, element_type type, fault *why);

#define TEMPORARY_NAME P_tmpdir "/lllbench-XXXXXX"
/* Creates a file from a copy of TEMPORARY_NAME, which gets its name. NULL on failure. */
FILE *open_temporary(char *name, fault *why);
/* Flushes a temporary file, and reports any error in writing it. */
bool flush_temporary(FILE *out, fault *why);

#endif
