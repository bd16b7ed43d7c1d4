#include "support/mat.h"

#include "support/scoped.h"

enum {
    TEXT_BYTES = 116,
    ALIGNMENT = 8
};

/* Two numbers of 32 bits. */
static void append_pair(buffer *out, uint64_t first, uint64_t second)
{
    buffer_u64(out, first | second << 32);
}

void append_double(buffer *out, double value)
{
    uint64_t bits;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    buffer_u64(out, bits);
}

void mat_append_header(buffer *out)
{
    buffer_format(out, "%-*s", TEXT_BYTES, "MATLAB 5.0 MAT-file, written by lllbench");
    buffer_u64(out, 0);
    buffer_add(out, "\0\1IM", 4);
}

void mat_append_tag(buffer *out, uint64_t type, uint64_t bytes)
{
    append_pair(out, type, bytes);
}

void mat_append_element(buffer *out, uint64_t type, const void *data, size_t bytes)
{
    mat_append_tag(out, type, bytes);
    buffer_add(out, data, bytes);
    buffer_add(out, (char[ALIGNMENT]){0}, -bytes % ALIGNMENT);
}

void mat_open_array(buffer *out, const mat_array *array, uint64_t data_bytes)
{
    SCOPED(buffer_clear) buffer about = {0};
    mat_append_tag(&about, MI_UINT32, 2 * sizeof(uint32_t));
    append_pair(&about, array->flags, 0);
    mat_append_tag(&about, MI_INT32, array->axes * sizeof(int32_t));
    for (int axis = 0; axis < array->axes; axis += 2)
        append_pair(&about, array->dimensions[axis],
                    axis + 1 < array->axes ? array->dimensions[axis + 1] : 0);
    mat_append_element(&about, MI_INT8, array->name, strlen(array->name));
    mat_append_tag(out, MI_MATRIX, about.length + data_bytes);
    buffer_add(out, about.data, about.length);
}
