#include "harness/channels/files/matrix_write.h"

#include "support/json.h"
#include "support/mat.h"
#include "support/scoped.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    NPY_PREAMBLE = 10,
    NPY_ALIGNMENT = 64
};

void json_write_matrix(buffer *out, const char *key, const double *matrix, shape size)
{
    json_open(out, key, '{');
    for (int part = 0; part < 2; part++) {
        json_open(out, part == 0 ? "re" : "im", '[');
        for (ptrdiff_t row = 0; row < size.m; row++) {
            json_open(out, NULL, '[');
            for (ptrdiff_t k = 0; k < size.n; k++)
                json_write_real(out, NULL,
                                part < size.parts ? matrix[(k * size.m + row) * size.parts + part]
                                                  : 0);
            json_close(out, ']');
        }
        json_close(out, ']');
    }
    json_close(out, '}');
}

static void append_npy_header(buffer *out, const matrix_stack *stack)
{
    shape size = stack->size;
    buffer text SCOPED(buffer_clear) = {0};
    buffer_format(&text, "{'descr': '<%s', 'fortran_order': False, 'shape': (",
                  size.parts == 2 ? "c16" : "f8");
    for (int axis = 0; axis < stack->stack_axes; axis++)
        buffer_format(&text, "%" PRIu64 ", ", stack->stack[axis]);
    buffer_format(&text, "%d, %d), }", size.m, size.n);
    while ((NPY_PREAMBLE + text.length + 1) % NPY_ALIGNMENT != 0)
        buffer_text(&text, " ");
    buffer_text(&text, "\n");
    buffer_add(out, "\x93NUMPY\1\0", 8);
    buffer_add(out,
               (unsigned char[]){(unsigned char)text.length, (unsigned char)(text.length >> 8)}, 2);
    buffer_add(out, text.data, text.length);
}

static void append_npy_matrix(buffer *out, const double *matrix, shape size)
{
    for (ptrdiff_t row = 0; row < size.m; row++)
        for (ptrdiff_t k = 0; k < size.n; k++)
            for (int part = 0; part < size.parts; part++)
                append_double(out, matrix[(k * size.m + row) * size.parts + part]);
}

static uint64_t mat_part_bytes(const matrix_writer *writer)
{
    return writer->count * writer->size.m * writer->size.n * sizeof(double);
}

/* All that comes before the first real part. */
static void append_mat_header(buffer *out, const matrix_writer *writer, const matrix_stack *stack)
{
    int axes = 2 + stack->stack_axes, parts = stack->size.parts;
    SCOPED(free_array) uint64_t *dimensions = allocate(axes, sizeof *dimensions);
    dimensions[0] = stack->size.m;
    dimensions[1] = stack->size.n;
    for (int axis = 2; axis < axes; axis++)
        dimensions[axis] = stack->stack[axes - 1 - axis];
    mat_array array = {MX_DOUBLE | (parts == 2 ? MX_COMPLEX : 0), stack->variable, dimensions,
                       axes};
    mat_append_header(out);
    mat_open_array(out, &array, parts * (MAT_TAG_BYTES + mat_part_bytes(writer)));
    mat_append_tag(out, MI_DOUBLE, mat_part_bytes(writer));
}

static void append_mat_matrix(buffer *out, matrix_writer *writer, const double *matrix)
{
    shape size = writer->size;
    for (size_t i = 0; i < basis_doubles(size); i++)
        append_double(i % size.parts ? &writer->imaginary : out, matrix[i]);
}

static void append_text_matrix(buffer *out, const double *matrix, shape size, const char *separator)
{
    for (ptrdiff_t row = 0; row < size.m; row++) {
        for (ptrdiff_t k = 0; k < size.n; k++) {
            const double *entry = matrix + (k * size.m + row) * size.parts;
            buffer_format(out, "%s%s", k ? separator : "", shortest(entry[0] + 0.0).text);
            if (size.parts == 2)
                buffer_format(out, "%c%sj", entry[1] < 0 ? '-' : '+',
                              shortest(fabs(entry[1])).text);
        }
        buffer_text(out, "\n");
    }
}

static bool choose_format(matrix_format *format, const char *path, fault *why)
{
    static const char *const suffixes[] = {[MATRICES_NPY] = ".npy",
                                           [MATRICES_MAT] = ".mat",
                                           [MATRICES_JSON] = ".json",
                                           [MATRICES_CSV] = ".csv",
                                           [MATRICES_TEXT] = ".txt"};
    for (int i = 0; i < LENGTH(suffixes); i++) {
        if (has_suffix(path, suffixes[i])) {
            *format = i;
            return true;
        }
    }
    return !names_a_format(path) ||
           FAIL(why, "cannot write %s: matrices are written as .npy, .mat, .json, .csv or .txt",
                path);
}

bool matrix_writer_open(matrix_writer *writer, const char *path, const matrix_stack *stack,
                        fault *why)
{
    *writer = (matrix_writer){
        .format = stack->fallback, .size = stack->size, .listed = stack->stack_axes, .count = 1};
    if (!path)
        return true;
    for (int axis = 0; axis < stack->stack_axes; axis++)
        writer->count *= stack->stack[axis];
    if (!choose_format(&writer->format, path, why))
        return false;
    if (writer->format == MATRICES_MAT &&
        writer->count > INT32_MAX / (basis_doubles(stack->size) * sizeof(double)))
        return FAIL(why, "cannot write %s: a variable of a .mat file holds under 2 GiB; use .npy",
                    path);
    buffer head SCOPED(buffer_clear) = {0};
    if (writer->format == MATRICES_NPY)
        append_npy_header(&head, stack);
    else if (writer->format == MATRICES_MAT)
        append_mat_header(&head, writer, stack);
    return output_open(&writer->file, path, why) &&
           output_write(&writer->file, head.data, head.length, why);
}

static void append_matrix(buffer *out, matrix_writer *writer, const double *matrix)
{
    bool first = writer->added == 0, last = ++writer->added == writer->count;
    switch (writer->format) {
    case MATRICES_NPY:
        append_npy_matrix(out, matrix, writer->size);
        break;
    case MATRICES_MAT:
        append_mat_matrix(out, writer, matrix);
        if (last && writer->size.parts == 2)
            mat_append_tag(out, MI_DOUBLE, mat_part_bytes(writer));
        break;
    case MATRICES_JSON:
        if (writer->listed && first)
            json_open(out, NULL, '[');
        json_write_matrix(out, NULL, matrix, writer->size);
        if (writer->listed && last)
            json_close(out, ']');
        buffer_text(out, last ? "\n" : ",\n");
        break;
    default:
        buffer_text(out, first ? "" : "\n");
        append_text_matrix(out, matrix, writer->size, writer->format == MATRICES_CSV ? "," : " ");
    }
}

bool matrix_writer_add(matrix_writer *writer, const double *matrices, size_t count, fault *why)
{
    if (!writer->file.name || count == 0)
        return true;
    buffer bytes SCOPED(buffer_clear) = {0};
    for (size_t i = 0; i < count; i++)
        append_matrix(&bytes, writer, matrices + i * basis_doubles(writer->size));
    return output_write(&writer->file, bytes.data, bytes.length, why) &&
           (writer->added < writer->count ||
            output_write(&writer->file, writer->imaginary.data, writer->imaginary.length, why));
}

void matrix_writer_clear(matrix_writer *writer)
{
    output_clear(&writer->file);
    buffer_clear(&writer->imaginary);
}
