/* The pieces of a MAT-file, from MathWorks' "MAT-File Format", level 5. They are written here,
 * since matio is optional and can write neither to an open file nor in pieces. */
#ifndef SUPPORT_MAT_H
#define SUPPORT_MAT_H

#include "support/buffer.h"

enum {
    MAT_TAG_BYTES = 8,
    /* Types of element. */
    MI_INT8 = 1,
    MI_INT32 = 5,
    MI_UINT32 = 6,
    MI_DOUBLE = 9,
    MI_MATRIX = 14,
    MI_UTF16 = 17,
    /* Classes of array, and a flag. */
    MX_CELL = 1,
    MX_STRUCT = 2,
    MX_CHAR = 4,
    MX_DOUBLE = 6,
    MX_COMPLEX = 0x800
};

typedef struct {
    unsigned flags;
    const char *name; /* "" inside another array */
    const uint64_t *dimensions;
    int axes;
} mat_array;

/* Eight bytes, lowest first, as .npy files have them too. -0 becomes 0. */
void append_double(buffer *out, double value);

void mat_append_header(buffer *out);
void mat_append_tag(buffer *out, uint64_t type, uint64_t bytes);
/* A tag and its data, padded to eight bytes. */
void mat_append_element(buffer *out, uint64_t type, const void *data, size_t bytes);
/* All that comes before the elements of the array's data, which take `data_bytes` with their tags.
 */
void mat_open_array(buffer *out, const mat_array *array, uint64_t data_bytes);

#endif
