/* The .npy header and the array behind it. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fault why = {""};
    matrix_file file = {.source = input_of(data, size), .transposed = size % 2};
    return finish_file(&file, read_npy(&file, &why), &why);
}
