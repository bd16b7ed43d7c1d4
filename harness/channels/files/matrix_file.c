#include "harness/channels/files/matrix_file.h"

#include "harness/channels/files/binary/npy.h"
#include "harness/channels/files/formats.h"
#include "support/output.h"
#include "support/scoped.h"

#include <string.h>

enum {
    HEAD = 128,
    MAT_VERSION_AT = 124,
    FIRST_USER_BLOCK = 512
};

static bool read_npy(matrix_file *file, fault *why)
{
    const input *in = &file->source;
    unsigned char preamble[NPY_PREAMBLE];
    buffer head SCOPED(buffer_clear) = {0};
    uint64_t offset, entry_bytes;
    file->format = "npy";
    if (!input_read(in, 0, preamble, sizeof preamble, why) ||
        !npy_data_offset(preamble, in->size, &offset, why))
        return false;
    file->array.offset = offset;
    return input_read(in, 0, buffer_extend(&head, offset), offset, why) &&
           npy_parse(&head, &file->array, &entry_bytes, why) &&
           npy_check_length(&file->array.form, entry_bytes, in->size - offset, why);
}

/* The signature is at the start, or after a block of the user's whose size is a power of two. */
static bool is_hdf5(const input *in)
{
    static const char signature[8] = "\x89HDF\r\n\x1a\n";
    char found[sizeof signature];
    fault ignored;
    for (uint64_t at = 0; input_read(in, at, found, sizeof found, &ignored);
         at = at ? 2 * at : FIRST_USER_BLOCK)
        if (memcmp(found, signature, sizeof found) == 0)
            return true;
    return false;
}

static const container_reader *container_for(const input *in, const char *head)
{
    const char *version = head + MAT_VERSION_AT;
    if (memcmp(version, "\0\1IM", 4) == 0 || memcmp(version, "\1\0MI", 4) == 0)
        return &mat5_reader;
    if (memcmp(head, "PK\3\4", 4) == 0)
        return &npz_reader;
    return memcmp(version, "\0\2IM", 4) == 0 || is_hdf5(in) ? &hdf5_reader : NULL;
}

static bool read_any(matrix_file *file, const char *path, const read_options *options, fault *why)
{
    char head[HEAD] = {0};
    const input *in = &file->source;
    if (in->size == 0)
        return FAIL(why, "the file is empty");
    if (!input_read(in, 0, head, in->size < sizeof head ? in->size : sizeof head, why))
        return false;
    if (memcmp(head, NPY_MAGIC, strlen(NPY_MAGIC)) == 0)
        return options->variable ? FAIL(why, NO_VARIABLES) : read_npy(file, why);
    const container_reader *reader = container_for(in, head);
    if (reader)
        return read_container(file, reader, path, options, why);
    if (memcmp(head, "\x1f\x8b", 2) == 0)
        return FAIL(why, OTHER_ARCHIVE);
    buffer bytes SCOPED(buffer_clear) = {0};
    if (!input_read_all(in, &bytes, why) || !read_text(file, &bytes, options, why))
        return false;
    settle_held(file);
    return true;
}

static bool arrange_mixed(matrix_file *file, const read_options *options, fault *why)
{
    if (options->axes || options->shape)
        return FAIL(why,
                    "the matrices differ in shape, so they have no %s; --transpose turns each of "
                    "them",
                    options->axes ? "--axes" : "--shape");
    file->transposed ^= options->transpose;
    for (uint64_t i = 0; i < file->count; i++)
        if (!check_size(held_at(file, i).rows, held_at(file, i).columns, why))
            return false;
    return true;
}

static void doubt_orientation(matrix_file *file)
{
    fault doubt;
    fault_set(&doubt,
              "%s; the vectors were taken as the %s, so give --transpose if they are the %s%s%s",
              file->lookalikes, file->transposed ? "rows" : "columns",
              file->transposed ? "columns" : "rows",
              file->mixed ? "" : ", or confirm this reading with --axes ", file->axes);
    add_doubt(file, doubt.text);
}

bool matrix_file_open(matrix_file *file, const char *path, const read_options *options, fault *why)
{
    *file = (matrix_file){0};
    if (!input_open(&file->source, path, why) || !read_any(file, path, options, why) ||
        !(file->mixed ? arrange_mixed : arrange_axes)(file, options, why))
        return FAIL_AT(why, "%s", is_standard_stream(path) ? "standard input" : path);
    if (file->lookalikes && !options->axes && !options->transpose)
        doubt_orientation(file);
    return true;
}

/* A view in which matrix `index` is the first, and those of its shape follow. */
static matrix_view mixed_view(const matrix_file *file, uint64_t index)
{
    held_matrix held = held_at(file, index);
    strided_run down = {.length = held.rows, .stride = held.columns * sizeof(number)};
    strided_run across = {.length = held.columns, .stride = sizeof(number)};
    strided_run rows = file->transposed ? across : down, columns = file->transposed ? down : across;
    rows.step = 2;
    columns.step = 2 * rows.length;
    return (matrix_view){.element = NATIVE_DOUBLE,
                         .offset = held.start * sizeof(number),
                         .rows = rows.length,
                         .columns = columns.length,
                         .inner_runs = 3,
                         .inner = {{2, sizeof(double), 1}, rows, columns},
                         .stack_runs = 1,
                         .stack = {{.length = file->count, .stride = down.length * down.stride}}};
}

void matrix_file_shape(const matrix_file *file, uint64_t index, int *rows, int *n)
{
    held_matrix held = file->mixed ? held_at(file, index) : (held_matrix){0};
    *rows = !file->mixed ? (int)file->view.rows : file->transposed ? held.columns : held.rows;
    *n = !file->mixed ? (int)file->view.columns : file->transposed ? held.rows : held.columns;
}

uint64_t matrix_file_run_end(const matrix_file *file, uint64_t first)
{
    uint64_t end = file->mixed ? first : file->count;
    while (end < file->count && held_at(file, end).rows == held_at(file, first).rows &&
           held_at(file, end).columns == held_at(file, first).columns)
        end++;
    return end;
}

bool matrix_file_read(const matrix_file *file, uint64_t first, int count, number *out, fault *why)
{
    matrix_view view = file->mixed ? mixed_view(file, first) : file->view;
    bool read = array_read(&view, &file->source, file->values.data, file->mixed ? 0 : first, count,
                           out, why);
    return (file->values.data || input_is_unchanged(&file->source, why)) && read;
}
