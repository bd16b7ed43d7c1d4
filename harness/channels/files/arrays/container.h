/* Files of named arrays that a library reads: .mat, .npz and HDF5.
 *
 * A library can crash or spin on a damaged file, so it runs in a child process, which leaves the
 * chosen array in a temporary file. The end of the child frees everything. */
#ifndef HARNESS_CHANNELS_FILES_ARRAYS_CONTAINER_H
#define HARNESS_CHANNELS_FILES_ARRAYS_CONTAINER_H

#include "harness/channels/files/arrays/variables.h"
#include "support/temporary.h"

enum {
    /* Bytes that become doubles grow 8 times, and measured numbers hardly compress. */
    MOST_EXPANSION = 64
};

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

/* MOST_EXPANSION times the size of the file, or `least` bytes if that is more. */
uint64_t unpacking_limit(const container *file, uint64_t least);
/* For `copy`, before it unpacks so many bytes: refuses them past the limit or the free space. */
bool check_room(const container *file, FILE *out, uint64_t bytes, fault *why);
/* The bytes that write_doubles makes of an array. */
static inline uint64_t size_in_doubles(const array_form *form)
{
    return product_of(form->shape, form->axes) * (1 + form->is_complex) * sizeof(double);
}

#endif
