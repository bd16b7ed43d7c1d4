/* What the fuzz targets share. Each parser of ours is behind one; `make fuzz` runs them. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "harness/channels/files/matrix_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline input input_of(const uint8_t *data, size_t size)
{
    static FILE *file;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), 0) != 0 ||
        pwrite(fileno(file), data, size, 0) != (ssize_t)size)
        abort();
    return (input){.stream = file, .size = size};
}

static inline char *text_of(const uint8_t *data, size_t size)
{
    char *text = malloc(size + 1);
    text[size] = '\0';
    return memcpy(text, data, size);
}

/* What follows the last `mark` is the value of an option, and is cut from the data. */
static inline char *take_option(const uint8_t *data, size_t *size, char mark)
{
    const uint8_t *at = memrchr(data, mark, *size);
    if (!at || data + *size - at > LONGEST_NAME / 4)
        return NULL;
    char *value = text_of(at + 1, data + *size - at - 1);
    *size = at - data;
    return value;
}

/* A file that was accepted must be readable to its end; one that was refused must say why. */
static inline int fuzz_file(const uint8_t *data, size_t size)
{
    char *shape = take_option(data, &size, '&');
    char *axes = take_option(data, &size, '@'), *variable = take_option(data, &size, '$');
    read_options options = {.variable = variable,
                            .shape = shape,
                            .axes = axes,
                            .transpose = size % 2,
                            .decimal = size % 3};
    char *path = format_text("/dev/fd/%d", fileno(input_of(data, size).stream));
    fault why = {""};
    matrix_file file;
    bool accepted = matrix_file_open(&file, path, &options, &why);
    if (accepted ? file.count == 0 : strlen(why.text) <= strlen(path) + strlen(": "))
        abort();
    for (uint64_t first = 0, end; accepted && first < file.count; first = end) {
        int rows, n;
        end = matrix_file_run_end(&file, first);
        matrix_file_shape(&file, first, &rows, &n);
        number *values = malloc((end - first) * rows * n * sizeof *values);
        accepted = matrix_file_read(&file, first, (int)(end - first), values, &why);
        free(values);
    }
    matrix_file_clear(&file);
    free(path);
    free(variable);
    free(axes);
    free(shape);
    return 0;
}

#endif
